/* The lists of wording.h: where a result came from, and what it lacks. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "config.h"
#include "core/number.h"
#include "report/escape.h"
#include "report/wording.h"

static void clear_fact(void *data)
{
    g_free(((BlFact *)data)->text);
}

static GArray *new_facts(void)
{
    GArray *facts = g_array_new(false, false, sizeof(BlFact));
    g_array_set_clear_func(facts, clear_fact);
    return facts;
}

/* Takes the text. Without any there is no fact. */
static void add(GArray *facts, const char *key, const char *title, char *text)
{
    const BlFact fact = {key, title, text};
    if (text && *text)
        g_array_append_val(facts, fact);
    else
        g_free(text);
}

static char *capture_text(const BlResult *result)
{
    const BlResultSource *source = &result->source;
    g_autofree char *rate = bl_format_si(source->rate_hz, "S/s");
    g_autofree char *length = bl_format_si((double)source->samples / source->rate_hz, "s");
    GString *text = g_string_new(source->channel);
    g_string_append_printf(text, "%s%" PRIu64 " samples at %s (%s)", text->len ? ", " : "", source->samples,
                           rate, length);
    if (!result->signal.calibrated && !result->signal.logic)
        g_string_append(text, "; volts unknown, so levels take sync as nominal");
    return g_string_free(text, false);
}

static char *averaged_text(const BlSignal *signal)
{
    GString *text = g_string_new(NULL);
    bl_append_count(text, ", ", signal->fields, "field", "fields");
    bl_append_count(text, ", ", signal->lines, "line", "lines");
    if (signal->records > 1)
        bl_append_count(text, ", in ", signal->records, "record", "records");
    return g_string_free(text, false);
}

static char *test_signal_text(const BlTestSignal *signal)
{
    g_autofree char *lines = bl_lineset_format(&signal->where);
    if (!*lines)
        return g_strdup_printf("%s, on unnumbered lines", signal->label);
    return g_strdup_printf("%s, on line%s %s", signal->label, bl_lineset_count(&signal->where) > 1 ? "s" : "",
                           lines);
}

static char *accuracy_text(const BlTrace *trace)
{
    GString *text = g_string_new(NULL);
    const double gain = trace->gain_accuracy_percent, timebase = trace->timebase_accuracy_ppm;
    if (isfinite(gain))
        g_string_append_printf(text, "gain ±%s %%", bl_digits(round(gain * 1e3) / 1e3, 0).text);
    if (isfinite(timebase))
        g_string_append_printf(text, "%stimebase ±%s ppm", text->len ? ", " : "",
                               bl_digits(round(timebase * 1e3) / 1e3, 0).text);
    return g_string_free(text, false);
}

GArray *bl_trace_facts(const BlResult *result)
{
    const BlTrace *trace = &result->trace;
    GArray *facts = new_facts();
    add(facts, "source", "Source", g_strdup(result->source.address));
    add(facts, "description", "Kind", g_strdup(result->source.description));
    add(facts, "capture", "Capture", capture_text(result));
    add(facts, "averaged", "Averaged", averaged_text(&result->signal));
    for (size_t i = 0; i < result->test_signals->len; i++)
        add(facts, "test_signal", i ? "" : "Found",
            test_signal_text(&g_array_index(result->test_signals, BlTestSignal, i)));
    add(facts, "settings", "Settings", bl_pairs_text(trace->settings));
    add(facts, "limits", "Limits", g_strdup(trace->limits));
    add(facts, "calibration", "Calibration", g_strdup(trace->calibration ? trace->calibration : "none"));
    add(facts, "accuracy", "Accuracy", accuracy_text(trace));
    add(facts, "reference", "Reference", g_strdup(trace->reference));
    add(facts, "checksum", "Checksum", g_strdup(trace->checksum));
    add(facts, "time", "Time", g_strdup(trace->time));
    add(facts, "version", "Burstlock", g_strdup(BL_VERSION));
    return facts;
}

static bool lacks_for(const BlMeasurement *measurement, const char *reason)
{
    return g_strcmp0(measurement->reason, reason) == 0;
}

/* Names what `reason` covers: a whole group by its title, and otherwise each measurement. */
static char *covered_by(const BlResult *result, const char *reason)
{
    GString *text = g_string_new(NULL);
    for (BlGroup group = 0; group < BL_GROUP_COUNT; group++) {
        g_autoptr(GString) labels = g_string_new(NULL);
        size_t members = 0, covered = 0;
        for (size_t i = 0; i < result->measurements->len; i++) {
            const BlMeasurement *measurement = result->measurements->pdata[i];
            if (measurement->quantity.group != group)
                continue;
            members++;
            if (lacks_for(measurement, reason))
                g_string_append_printf(labels, "%s%s", covered++ ? "; " : "", measurement->quantity.label);
        }
        if (covered > 0)
            g_string_append_printf(text, "%s%s", text->len ? "; " : "",
                                   covered == members && members > 1 ? bl_group_title(group) : labels->str);
    }
    return g_string_free(text, false);
}

GArray *bl_missing_facts(const BlResult *result)
{
    GArray *facts = new_facts();
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < result->measurements->len; i++) {
        const BlMeasurement *measurement = result->measurements->pdata[i];
        if (measurement->reason && g_hash_table_add(seen, (char *)measurement->reason))
            add(facts, measurement->quantity.id, measurement->reason,
                covered_by(result, measurement->reason));
    }
    return facts;
}
