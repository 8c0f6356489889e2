/* Reading and extending a calibration file. */
#include <burstlock/base.h>
#include <math.h>
#include <string.h>

#include "core/output.h"
#include "core/text.h"
#include "judge/calibration_model.h"
#include "judge/table.h"

#define FORMAT "burstlock-calibration"
#define LONGEST_ORIGIN 200

static const char HEADING[] =
    "# What a digitiser read of known signals. \"burstlock calibrate\" adds rows, and --calibration works\n"
    "# the corrections out from them. A later row replaces an earlier one for the same point.\n"
    "# It holds for one digitiser, on the channel, range and probe that it was made with.\n\n"
    "format = " FORMAT " 1\n\n"
    "# reading       at Hz        applied           read  uncertainty  unit  where it comes from\n";

static const struct {
    const char *name;
    BlUnit unit;
} KINDS[] = {[BL_READING_FREQUENCY] = {"frequency", BL_UNIT_HZ},
             [BL_READING_LEVEL] = {"level", BL_UNIT_MV},
             [BL_READING_AMPLITUDE] = {"amplitude", BL_UNIT_MV}};

static bool read_kind(BlTableLine *line, BlReadingKind *kind, GError **error)
{
    const char *word = line->key ? line->key : bl_table_word(line);
    for (size_t i = 0; i < G_N_ELEMENTS(KINDS) && !line->key; i++) {
        *kind = (BlReadingKind)i;
        if (g_ascii_strcasecmp(word, KINDS[i].name) == 0)
            return true;
    }
    return bl_table_mistake(line, error,
                            "\"%s\" is no reading. A row starts with frequency, level or amplitude, and has "
                            "spaces or tabs between its columns",
                            word);
}

static bool read_line(BlTableLine *line, void *data, GError **error)
{
    GArray *readings = data;
    BlReading reading = {0};
    if (!read_kind(line, &reading.kind, error) ||
        !bl_table_number(line, "frequency", &reading.at_hz, error) ||
        !bl_table_number(line, "applied value", &reading.applied, error) ||
        !bl_table_number(line, "value read", &reading.read, error) ||
        !bl_table_number(line, "uncertainty", &reading.uncertainty, error))
        return false;
    const char *unit = bl_table_word(line);
    if (!bl_table_is_unit(unit, KINDS[reading.kind].unit))
        return bl_table_mistake(line, error, "the unit is \"%s\". After four numbers there must be %s", unit,
                                bl_unit_name(KINDS[reading.kind].unit));
    const char *flaw = bl_reading_flaw(&reading);
    if (flaw)
        return bl_table_mistake(line, error, "%s", flaw);
    if (readings->len == BL_MAX_READINGS)
        return bl_table_mistake(line, error, "there are over %d readings. Start a new file", BL_MAX_READINGS);
    g_array_append_val(readings, reading);
    return true;
}

BlCalibration *bl_calibration_parse(const char *name, const char *bytes, size_t size, GError **error)
{
    g_autoptr(GArray) readings = g_array_new(false, false, sizeof(BlReading));
    if (!bl_table_read(name, bytes, size, FORMAT, read_line, readings, error))
        return NULL;
    if (readings->len == 0) {
        g_set_error(error, BL_ERROR, BL_ERROR_INPUT, "%s holds no reading. Add one with burstlock calibrate",
                    name);
        return NULL;
    }
    return bl_calibration_new(name, &g_array_index(readings, BlReading, 0), readings->len, error);
}

BlCalibration *bl_calibration_load(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = bl_table_load(path, "calibration file", error);
    if (!bytes)
        return NULL;
    return bl_calibration_parse(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

static void append_number(GString *text, int width, const char *format, double value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE] = "-";
    if (!isnan(value))
        g_ascii_formatd(digits, sizeof digits, format, value);
    g_string_append_printf(text, " %*s", width, digits);
}

static void append_row(GString *text, const BlReading *reading, const char *origin)
{
    g_string_append_printf(text, "%-10s", KINDS[reading->kind].name);
    append_number(text, 10, "%.0f", reading->at_hz);
    append_number(text, 14, "%.3f", reading->applied);
    append_number(text, 14, reading->read < 1e5 ? "%.6f" : "%.3f", reading->read);
    append_number(text, 12, "%.3g", reading->uncertainty);
    g_string_append_printf(text, "  %-4s  %s\n", bl_unit_name(KINDS[reading->kind].unit), origin);
}

static char *text_so_far(const char *path, GError **error)
{
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return g_strdup(HEADING);
    g_autoptr(GBytes) bytes = bl_table_load(path, "calibration file", error);
    if (!bytes)
        return NULL;
    if (g_bytes_get_size(bytes) == 0)
        return g_strdup(HEADING);
    return bl_table_decode(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

BlCalibration *bl_calibration_add(const char *path, const BlReading *readings, size_t count,
                                  const char *origin, GError **error)
{
    g_autofree char *earlier = text_so_far(path, error);
    if (!earlier)
        return NULL;
    g_autoptr(GString) text = g_string_new(earlier);
    if (!g_str_has_suffix(earlier, "\n"))
        g_string_append_c(text, '\n');
    g_autofree char *printable = bl_printable(origin);
    g_autofree char *shortened =
        g_utf8_substring(printable, 0, MIN(g_utf8_strlen(printable, -1), LONGEST_ORIGIN));
    for (size_t i = 0; i < count; i++) {
        const char *flaw = bl_reading_flaw(&readings[i]);
        if (flaw) {
            g_set_error(error, BL_ERROR, BL_ERROR_INPUT, "read %.7g %s for %.7g: %s", readings[i].read,
                        bl_unit_name(KINDS[readings[i].kind].unit), readings[i].applied, flaw);
            return NULL;
        }
        append_row(text, &readings[i], shortened);
    }
    g_autoptr(BlCalibration) calibration = bl_calibration_parse(path, text->str, text->len, error);
    if (!calibration || !bl_output_save(path, NULL, text->str, text->len, error))
        return NULL;
    return g_steal_pointer(&calibration);
}
