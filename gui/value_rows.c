#include "value_rows.h"

#include <math.h>

#include "marks.h"
#include "plot/plot.h"
#include "report/wording.h"
#include "widgets.h"

/* In order of interest; those without a value are passed over. A label here replaces one that is too long,
 * or that needs its group's title. */
static const struct {
    const char *id, *label;
} chief[] = {
    {"sync.amplitude", NULL},
    {"burst.amplitude", NULL},
    {"bars.white.luma", "White level"},
    {"subcarrier.error", "Subcarrier error"},
    {"line.frequency", NULL},
    {"sync.width", NULL},
    {"dg.pp", "Differential gain"},
    {"dp.pp", "Differential phase"},
    {"pulse.k_factor", "2T K factor"},
    {"luma.bandwidth", "Luma bandwidth"},
    {"noise.snr_unweighted", "Signal to noise"},
    {"chroma.feedthrough", "Feedthrough"},
    {"line.jitter_rms", NULL},
    {"field.lines", NULL},
    {"field.frequency", NULL},
};

typedef struct {
    GtkListStore *store;
    GtkTreeIter next;
    bool has_next;
} Writer;

typedef struct {
    const char *texts[GUI_COLUMN_WEIGHT];
    PangoWeight weight;
    BlTone tone;
} Row;

GtkListStore *gui_value_rows_new(void)
{
    GType types[GUI_COLUMN_COUNT];
    for (GuiColumn column = 0; column < GUI_COLUMN_COUNT; column++)
        types[column] = column < GUI_COLUMN_WEIGHT ? G_TYPE_STRING : G_TYPE_INT;
    return gtk_list_store_newv(GUI_COLUMN_COUNT, types);
}

static Writer start_writing(GtkListStore *store)
{
    Writer writer = {.store = store};
    writer.has_next = gtk_tree_model_get_iter_first(GTK_TREE_MODEL(store), &writer.next);
    return writer;
}

static void finish_writing(Writer *writer)
{
    while (writer->has_next)
        writer->has_next = gtk_list_store_remove(writer->store, &writer->next);
}

static void write_row(Writer *writer, const Row *row)
{
    GValue values[GUI_COLUMN_COUNT] = {0};
    int columns[GUI_COLUMN_COUNT];
    for (int i = 0; i < GUI_COLUMN_COUNT; i++) {
        columns[i] = i;
        if (i < GUI_COLUMN_WEIGHT)
            g_value_set_static_string(g_value_init(&values[i], G_TYPE_STRING), row->texts[i]);
        else
            g_value_set_int(g_value_init(&values[i], G_TYPE_INT),
                            i == GUI_COLUMN_WEIGHT ? (int)row->weight : (int)row->tone);
    }
    if (writer->has_next) {
        gtk_list_store_set_valuesv(writer->store, &writer->next, columns, values, GUI_COLUMN_COUNT);
        writer->has_next = gtk_tree_model_iter_next(GTK_TREE_MODEL(writer->store), &writer->next);
    } else {
        gtk_list_store_insert_with_valuesv(writer->store, NULL, -1, columns, values, GUI_COLUMN_COUNT);
    }
}

static char *uncertainty_text(const BlMeasurement *measurement)
{
    const char *unit = bl_unit_symbol(measurement->quantity.unit);
    if (isnan(measurement->value))
        return NULL;
    if (!(measurement->uncertainty > 0))
        return g_strdup(unit);
    return g_strdup_printf("± %s%s%s", bl_digits_uncertainty(measurement->uncertainty).text,
                           measurement->quantity.unit == BL_UNIT_DEG ? "" : " ", unit);
}

static char *change_text(const BlMeasurement *measurement)
{
    const double change = bl_change(measurement), uncertainty = bl_change_uncertainty(measurement);
    if (isnan(change))
        return NULL;
    const BlDigits digits = bl_digits_signed(change, bl_decimals(change, uncertainty));
    return uncertainty > 0 ? g_strdup_printf("%s ± %s", digits.text, bl_digits_uncertainty(uncertainty).text)
                           : g_strdup(digits.text);
}

static const char *remark_of(const BlMeasurement *measurement)
{
    if (measurement->reason)
        return measurement->reason;
    return measurement->limit.unchecked ? measurement->limit.unchecked : measurement->note;
}

static char *tooltip_markup(const BlMeasurement *measurement, const BlView *view)
{
    const BlLimit *limit = &measurement->limit;
    g_autoptr(GString) text = g_string_new(measurement->quantity.id);
    if (remark_of(measurement))
        g_string_append_printf(text, ": %s", remark_of(measurement));
    if (limit->origin)
        g_string_append_printf(text, "\nLimit from: %s", limit->origin);
    if (!isnan(limit->typical))
        g_string_append_printf(text, "\nTypical: %s",
                               bl_digits_reading(limit->typical, NAN, measurement->quantity.unit).text);
    g_string_append_printf(text, "\nClick to open “%s”", view->title);
    g_autofree char *valid = g_utf8_make_valid(text->str, -1);
    return g_markup_escape_text(valid, -1);
}

static void write_measurement(Writer *writer, const BlMeasurement *measurement)
{
    const BlView *view = bl_view_of_quantity(&measurement->quantity);
    const BlDigits value = bl_digits(measurement->value, measurement->uncertainty);
    const BlDigits nominal =
        bl_digits_fixed(measurement->nominal, MIN(bl_decimals(measurement->nominal, NAN),
                                                  bl_decimals(measurement->value, measurement->uncertainty)));
    const BlDigits limit = bl_limit_text(&measurement->limit);
    g_autofree char *typical = g_strconcat("typ. ", bl_digits(measurement->limit.typical, NAN).text, NULL);
    g_autofree char *uncertainty = uncertainty_text(measurement);
    g_autofree char *change = change_text(measurement);
    g_autofree char *tooltip = tooltip_markup(measurement, view);
    const bool measured = !isnan(measurement->value);
    write_row(
        writer,
        &(Row){{[GUI_COLUMN_LABEL] = measurement->quantity.label,
                [GUI_COLUMN_VALUE] = measured ? value.text : "—",
                [GUI_COLUMN_UNCERTAINTY] = uncertainty,
                [GUI_COLUMN_CHANGE] = change,
                [GUI_COLUMN_VERDICT] = gui_verdict_mark(measurement->verdict),
                [GUI_COLUMN_LIMIT] = *limit.text || isnan(measurement->limit.typical) ? limit.text : typical,
                [GUI_COLUMN_NOMINAL] = measured && !isnan(measurement->nominal) ? nominal.text : NULL,
                [GUI_COLUMN_REMARK] = remark_of(measurement),
                [GUI_COLUMN_TOOLTIP] = tooltip,
                [GUI_COLUMN_SCREEN] = view->name},
               PANGO_WEIGHT_NORMAL,
               bl_verdict_tone(measurement->verdict)});
}

static void write_group(Writer *writer, const BlResult *result, BlGroup group)
{
    bool headed = false;
    for (guint i = 0; i < result->measurements->len; i++) {
        const BlMeasurement *measurement = result->measurements->pdata[i];
        if (measurement->quantity.group != group)
            continue;
        if (!headed)
            write_row(writer,
                      &(Row){{[GUI_COLUMN_LABEL] = bl_group_title(group),
                              [GUI_COLUMN_SCREEN] = bl_view_of_quantity(&measurement->quantity)->name},
                             PANGO_WEIGHT_BOLD,
                             BL_TONE_PLAIN});
        headed = true;
        write_measurement(writer, measurement);
    }
}

void gui_value_rows_show_all(GtkListStore *rows, const BlResult *result)
{
    Writer writer = start_writing(rows);
    for (BlGroup group = 0; result && group < BL_GROUP_COUNT; group++)
        write_group(&writer, result, group);
    finish_writing(&writer);
}

void gui_value_rows_show_chief(GtkListStore *rows, const BlResult *result, int most)
{
    Writer writer = start_writing(rows);
    for (size_t i = 0; result && most > 0 && i < G_N_ELEMENTS(chief); i++) {
        if (isnan(bl_result_value(result, chief[i].id)))
            continue;
        BlMeasurement measurement = *bl_result_find(result, chief[i].id);
        if (chief[i].label)
            measurement.quantity.label = chief[i].label;
        write_measurement(&writer, &measurement);
        most--;
    }
    finish_writing(&writer);
}
