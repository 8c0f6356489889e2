#include "judge/limit_file.h"

#include <burstlock/base.h>
#include <math.h>
#include <string.h>

#include "judge/finding_ids.h"
#include "judge/quantities.h"
#include "judge/table.h"
#include "src/judge/builtin_limits.h"

static const char *const BUILTIN_NAMES[] = {BL_BUILTIN_LIMIT_NAMES NULL};
static const char *const BUILTIN_TEXTS[] = {BL_BUILTIN_LIMIT_TEXTS NULL};

typedef struct {
    const char *id;
    const BlStandard *standard; /* NULL unless the row is for one standard */
    int lines;                  /* 0 unless it is for one scanning system */
    BlLimit limit;
    unsigned line_number;
} Row;

struct BlLimits {
    const char *name, *title, *part;
    unsigned standards; /* a bit for each BlStandardId */
    bool accepted[BL_FINDING_COUNT];
    GArray *rows;       /* of Row */
    GArray *quantities; /* of BlQuantity */
    GStringChunk *strings;
};

const char *const *bl_limits_builtin_names(void)
{
    return BUILTIN_NAMES;
}

const char *bl_limits_builtin_text(const char *name)
{
    for (size_t i = 0; BUILTIN_NAMES[i]; i++)
        if (g_ascii_strcasecmp(BUILTIN_NAMES[i], name) == 0)
            return BUILTIN_TEXTS[i];
    return NULL;
}

static bool read_text(BlLimits *limits, const BlTableLine *line, const char **text, GError **error)
{
    if (*text)
        return bl_table_mistake(line, error, "\"%s\" is set twice. Remove one", line->key);
    *text = g_string_chunk_insert(limits->strings, line->rest);
    return true;
}

static bool read_standards(BlLimits *limits, BlTableLine *line, GError **error)
{
    while (*line->rest) {
        const char *name = bl_table_word(line);
        const BlStandard *standard = bl_standard_named(name);
        if (!standard || standard->subcarrier_hz == 0)
            return bl_table_mistake(line, error,
                                    "\"%s\" is no colour standard. Choose from ntsc, pal, pal-m, pal-n, "
                                    "ntsc-443 and pal-60, with spaces between",
                                    name);
        limits->standards |= 1U << standard->id;
    }
    return true;
}

static bool read_accepted(BlLimits *limits, BlTableLine *line, GError **error)
{
    while (*line->rest) {
        const char *name = bl_table_word(line);
        const BlFindingId id = bl_finding_named(name);
        if (id == BL_FINDING_NONE)
            return bl_table_mistake(
                line, error, "\"%s\" is no finding. Use ids as reports give them, with spaces between", name);
        limits->accepted[id] = true;
    }
    return true;
}

static bool read_setting(BlLimits *limits, BlTableLine *line, GError **error)
{
    if (!*line->rest)
        return bl_table_mistake(line, error, "\"%s\" has no value. Give one, or remove the line", line->key);
    if (strcmp(line->key, "title") == 0)
        return read_text(limits, line, &limits->title, error);
    if (strcmp(line->key, "part") == 0)
        return read_text(limits, line, &limits->part, error);
    if (strcmp(line->key, "standards") == 0)
        return read_standards(limits, line, error);
    if (strcmp(line->key, "accept") == 0)
        return read_accepted(limits, line, error);
    return bl_table_mistake(line, error,
                            "\"%s\" is no setting. Use title, part, standards or accept; a limit is a row "
                            "such as \"sync.amplitude all 252 279 310 mV\"",
                            line->key);
}

static bool read_quantity(BlLimits *limits, BlTableLine *line, BlQuantity *quantity, GError **error)
{
    g_autofree char *id = g_ascii_strdown(bl_table_word(line), -1);
    if (strpbrk(id, ",;|\""))
        return bl_table_mistake(line, error, "\"%s\" is no measurement. Put spaces or tabs between columns",
                                id);
    if (bl_known_quantity(g_string_chunk_insert_const(limits->strings, id), quantity))
        return true;
    g_autofree char *nearest = bl_nearest_quantity(id);
    if (nearest)
        return bl_table_mistake(line, error, "\"%s\" is no measurement. Did you mean %s?", id, nearest);
    return bl_table_mistake(line, error, "\"%s\" is no measurement. Use the ids that --json shows", id);
}

static bool read_signal(BlTableLine *line, Row *row, GError **error)
{
    const char *word = bl_table_word(line);
    row->standard = bl_standard_named(word);
    row->lines = strcmp(word, "525") == 0 ? 525 : strcmp(word, "625") == 0 ? 625 : 0;
    if (row->standard || row->lines || g_ascii_strcasecmp(word, "all") == 0)
        return true;
    return bl_table_mistake(line, error,
                            "the second column is \"%s\". It says which signals the row is for: write all, "
                            "525, 625, or a standard such as ntsc or pal",
                            word);
}

static bool read_values(BlTableLine *line, const BlQuantity *quantity, BlLimit *limit, GError **error)
{
    if (!bl_table_number(line, "minimum", &limit->min, error) ||
        !bl_table_number(line, "typical value", &limit->typical, error) ||
        !bl_table_number(line, "maximum", &limit->max, error))
        return false;
    const char *unit = bl_table_word(line);
    if (!bl_table_is_unit(unit, quantity->unit))
        return bl_table_mistake(line, error,
                                "the unit is \"%s\". Give the minimum, typical value and maximum of %s, "
                                "then its unit: %s",
                                unit, quantity->id,
                                quantity->unit == BL_UNIT_NONE ? "-" : bl_unit_name(quantity->unit));
    if (limit->min > limit->max || limit->min > limit->typical || limit->typical > limit->max)
        return bl_table_mistake(line, error,
                                "the values are out of order. Write the minimum, the typical value (or -), "
                                "then the maximum");
    return true;
}

static bool add_row(BlLimits *limits, const BlTableLine *line, const BlQuantity *quantity, const Row *row,
                    GError **error)
{
    bool listed = false;
    for (size_t i = 0; i < limits->rows->len; i++) {
        const Row *other = &g_array_index(limits->rows, Row, i);
        if (strcmp(other->id, row->id) != 0)
            continue;
        if (other->standard == row->standard && other->lines == row->lines)
            return bl_table_mistake(line, error, "line %u already limits %s for the same signals. Remove one",
                                    other->line_number, row->id);
        listed = true;
    }
    if (!listed)
        g_array_append_vals(limits->quantities, quantity, 1);
    g_array_append_vals(limits->rows, row, 1);
    return true;
}

static bool read_line(BlTableLine *line, void *data, GError **error)
{
    BlLimits *limits = data;
    if (line->key)
        return read_setting(limits, line, error);
    BlQuantity quantity = {.id = ""};
    Row row = {.line_number = line->number};
    if (!read_quantity(limits, line, &quantity, error) || !read_signal(line, &row, error) ||
        !read_values(line, &quantity, &row.limit, error))
        return false;
    g_autofree char *place = g_strdup_printf("line %u of the limits", line->number);
    row.id = quantity.id;
    row.limit.origin = g_string_chunk_insert(limits->strings, *line->rest ? line->rest : place);
    return add_row(limits, line, &quantity, &row, error);
}

BlLimits *bl_limits_parse(const char *name, const char *bytes, size_t size, GError **error)
{
    g_autoptr(BlLimits) limits = g_new0(BlLimits, 1);
    limits->rows = g_array_new(false, false, sizeof(Row));
    limits->quantities = g_array_new(false, false, sizeof(BlQuantity));
    limits->strings = g_string_chunk_new(1024);
    limits->name = g_string_chunk_insert(limits->strings, name);
    if (!bl_table_read(name, bytes, size, "burstlock-limits", read_line, limits, error))
        return NULL;
    if (limits->rows->len == 0) {
        g_set_error(error, BL_ERROR, BL_ERROR_INPUT,
                    "%s holds no limit. Add rows as \"burstlock limits ad725\" shows them", name);
        return NULL;
    }
    return g_steal_pointer(&limits);
}

BlLimits *bl_limits_load(const char *name_or_path, GError **error)
{
    const char *builtin = bl_limits_builtin_text(name_or_path);
    if (builtin) {
        g_autofree char *name = g_ascii_strdown(name_or_path, -1);
        return bl_limits_parse(name, builtin, strlen(builtin), error);
    }
    if (!g_file_test(name_or_path, G_FILE_TEST_EXISTS)) {
        g_autofree char *names = g_strjoinv(", ", (char **)BUILTIN_NAMES);
        g_set_error(error, BL_ERROR, BL_ERROR_INPUT,
                    "there are no limits called \"%s\", and no such file. Name a limits file, or one of %s",
                    name_or_path, names);
        return NULL;
    }
    g_autoptr(GBytes) bytes = bl_table_load(name_or_path, "limits file", error);
    if (!bytes)
        return NULL;
    return bl_limits_parse(name_or_path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

void bl_limits_free(BlLimits *limits)
{
    if (!limits)
        return;
    g_array_unref(limits->rows);
    g_array_unref(limits->quantities);
    g_string_chunk_free(limits->strings);
    g_free(limits);
}

const char *bl_limits_name(const BlLimits *limits)
{
    return limits->name;
}

const char *bl_limits_title(const BlLimits *limits)
{
    return limits->title ? limits->title : limits->name;
}

const char *bl_limits_part(const BlLimits *limits)
{
    return limits->part;
}

bool bl_limits_allow(const BlLimits *limits, const BlStandard *standard)
{
    return !limits->standards || (limits->standards & 1U << standard->id);
}

bool bl_limits_accept(const BlLimits *limits, const char *finding_id)
{
    return limits->accepted[bl_finding_named(finding_id)];
}

const BlQuantity *bl_limits_quantity(const BlLimits *limits, size_t index)
{
    return index < limits->quantities->len ? &g_array_index(limits->quantities, BlQuantity, index) : NULL;
}

/* 0 when the row is not for this signal. */
static int closeness(const Row *row, const BlSignal *signal)
{
    if (row->standard)
        return row->standard == signal->standard ? 3 : 0;
    if (row->lines)
        return row->lines == signal->system->lines ? 2 : 0;
    return 1;
}

const BlLimit *bl_limits_find(const BlLimits *limits, const char *id, const BlSignal *signal)
{
    const BlLimit *found = NULL;
    int best = 0;
    for (size_t i = 0; limits && i < limits->rows->len; i++) {
        const Row *row = &g_array_index(limits->rows, Row, i);
        if (strcmp(row->id, id) == 0 && closeness(row, signal) > best) {
            best = closeness(row, signal);
            found = &row->limit;
        }
    }
    return found && !(isnan(found->min) && isnan(found->typical) && isnan(found->max)) ? found : NULL;
}
