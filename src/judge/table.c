#include "judge/table.h"

#include <burstlock/base.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "core/text.h"

#define VERSION "1"

GBytes *bl_table_load(const char *path, const char *what, GError **error)
{
    g_autofree char *bytes = g_malloc(BL_TABLE_MAX_BYTES + 1);
    FILE *file = fopen(path, "rbe");
    const size_t size = file ? fread(bytes, 1, BL_TABLE_MAX_BYTES + 1, file) : 0;
    const bool failed = !file || ferror(file);
    const int cause = errno;
    if (file)
        fclose(file);
    if (failed) {
        g_set_error(error, BL_ERROR, BL_ERROR_INPUT, "cannot read the %s %s: %s. Check the path", what, path,
                    g_strerror(cause));
        return NULL;
    }
    if (size > BL_TABLE_MAX_BYTES) {
        g_set_error(error, BL_ERROR, BL_ERROR_INPUT,
                    "%s is over 1 MiB, so it is no %s. Check the order of the arguments", path, what);
        return NULL;
    }
    return g_bytes_new(bytes, size);
}

/* NULL for 8-bit text. Without a byte-order mark, the zeros of the first character give UTF-16 away. */
static const char *wide_encoding(const char *bytes, size_t size)
{
    if (size < 4)
        return NULL;
    if (memcmp(bytes, "\xff\xfe\0\0", 4) == 0)
        return "UTF-32LE";
    if (memcmp(bytes, "\0\0\xfe\xff", 4) == 0)
        return "UTF-32BE";
    if (memcmp(bytes, "\xff\xfe", 2) == 0 || (bytes[0] && !bytes[1]))
        return "UTF-16LE";
    if (memcmp(bytes, "\xfe\xff", 2) == 0 || (!bytes[0] && bytes[1]))
        return "UTF-16BE";
    return NULL;
}

char *bl_table_decode(const char *file, const char *bytes, size_t size, GError **error)
{
    static const char *const REPLACED[][2] = {{"\r\n", "\n"},  {"\r", "\n"},    {"\ufeff", ""}, {"\x1a", ""},
                                              {"\u00a0", " "}, {"\u2212", "-"}, {"\u2013", "-"}};
    const char *encoding = wide_encoding(bytes, size);
    g_autofree char *converted = NULL;
    if (encoding)
        bytes = converted = g_convert(bytes, (gssize)size, "UTF-8", encoding, NULL, &size, NULL);
    if ((encoding && !converted) || size > BL_TABLE_MAX_BYTES || (size > 0 && memchr(bytes, 0, size))) {
        g_set_error(error, BL_ERROR, BL_ERROR_INPUT,
                    "%s is not a text file of at most 1 MiB. Save it as plain text in UTF-8", file);
        return NULL;
    }
    char *text = g_strndup(size > 0 ? bytes : "", size);
    for (size_t i = 0; i < G_N_ELEMENTS(REPLACED); i++) {
        g_auto(GStrv) parts = g_strsplit(text, REPLACED[i][0], -1);
        g_free(text);
        text = g_strjoinv(REPLACED[i][1], parts);
    }
    return text;
}

bool bl_table_mistake(const BlTableLine *line, GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *shown = bl_printable(message);
    g_set_error(error, BL_ERROR, BL_ERROR_INPUT, "%s: line %u: %s", line->file, line->number, shown);
    return false;
}

const char *bl_table_word(BlTableLine *line)
{
    char *word = line->rest;
    char *end = word + strcspn(word, " \t");
    line->rest = end + strspn(end, " \t");
    *end = '\0';
    return word;
}

bool bl_table_number(BlTableLine *line, const char *column, double *value, GError **error)
{
    const char *word = bl_table_word(line);
    *value = NAN;
    if (strcmp(word, "-") == 0)
        return true;
    if (!*word)
        return bl_table_mistake(line, error, "the row ends before its %s. Write - where there is none",
                                column);
    if (strchr(word, ','))
        return bl_table_mistake(line, error,
                                "the %s \"%s\" has a comma. Write a decimal point, and no thousands mark",
                                column, word);
    char *end;
    *value = g_ascii_strtod(word, &end);
    if (*end || word[strspn(word, "+-.0123456789eE")] || !isfinite(*value))
        return bl_table_mistake(
            line, error, "the %s \"%s\" is not a number. Write a plain number, or - for none", column, word);
    return true;
}

bool bl_table_is_unit(const char *word, BlUnit unit)
{
    if (unit == BL_UNIT_NONE)
        return strcmp(word, "-") == 0;
    /* Folding also makes one letter of the micro sign and the Greek mu. */
    g_autofree char *folded = g_utf8_casefold(word, -1);
    g_autofree char *symbol = g_utf8_casefold(bl_unit_symbol(unit), -1);
    return g_ascii_strcasecmp(word, bl_unit_name(unit)) == 0 || strcmp(folded, symbol) == 0;
}

/* Within a line a comment's # stands alone, so that "board #3" stays text. */
static char *without_comment(char *text)
{
    text = g_strchug(text);
    for (char *mark = strchr(text, '#'); mark; mark = strchr(mark + 1, '#')) {
        if (mark == text || (g_ascii_isspace(mark[-1]) && (!mark[1] || g_ascii_isspace(mark[1])))) {
            *mark = '\0';
            break;
        }
    }
    return g_strchomp(text);
}

static void split_setting(BlTableLine *line)
{
    char *key = line->rest;
    const size_t length = strcspn(key, " \t=");
    char *equals = key + length + strspn(key + length, " \t");
    if (*equals != '=')
        return;
    line->rest = equals + 1 + strspn(equals + 1, " \t");
    key[length] = '\0';
    for (char *letter = key; *letter; letter++)
        *letter = g_ascii_tolower(*letter);
    line->key = key;
}

static bool check_format(BlTableLine *line, const char *format, GError **error)
{
    if (g_strcmp0(line->key, "format") != 0 || g_ascii_strcasecmp(bl_table_word(line), format) != 0)
        return bl_table_mistake(line, error,
                                "this is not a %s file. The first line that is not a comment must be "
                                "\"format = %s " VERSION "\"",
                                format, format);
    if (strcmp(line->rest, VERSION) != 0)
        return bl_table_mistake(line, error,
                                "the format's version is \"%s\", and this Burstlock reads version " VERSION
                                ". Use a newer Burstlock",
                                line->rest);
    return true;
}

bool bl_table_read(const char *file, const char *bytes, size_t size, const char *format, BlTableReader reader,
                   void *data, GError **error)
{
    g_autofree char *text = bl_table_decode(file, bytes, size, error);
    if (!text)
        return false;
    bool begun = false;
    char *next = text;
    for (unsigned number = 1; next; number++) {
        BlTableLine line = {.file = file, .number = number, .rest = without_comment(strsep(&next, "\n"))};
        if (!*line.rest)
            continue;
        if (strlen(line.rest) > BL_TABLE_MAX_LINE)
            return bl_table_mistake(&line, error, "the line is over %d bytes long. Shorten it",
                                    BL_TABLE_MAX_LINE);
        if (!g_utf8_validate(line.rest, -1, NULL))
            return bl_table_mistake(&line, error, "the line is not in UTF-8. Save the file as UTF-8");
        split_setting(&line);
        if (!(begun ? reader(&line, data, error) : check_format(&line, format, error)))
            return false;
        begun = true;
    }
    if (!begun)
        g_set_error(error, BL_ERROR, BL_ERROR_INPUT, "%s is empty. It must start with \"format = %s %s\"",
                    file, format, VERSION);
    return begun;
}
