#include "plugins/scpi/reply.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#include "core/number.h"

#define NO_VALUE 9e37

const char *scpi_reply_value(const char *reply)
{
    const char *space = strchr(reply, ' ');
    return space && (g_ascii_isalpha(*reply) || *reply == '*') ? space + 1 : reply;
}

bool scpi_parse_number(const char *reply, double *value)
{
    static const char *const UNITS[] = {"Sa/s", "pts", "V", "S", "s"};
    g_autofree char *text = g_strstrip(g_strdup(scpi_reply_value(reply)));
    for (size_t i = 0; i < G_N_ELEMENTS(UNITS); i++) {
        if (g_str_has_suffix(text, UNITS[i])) {
            text[strlen(text) - strlen(UNITS[i])] = '\0';
            break;
        }
    }
    char *space = strchr(g_strchomp(text), ' ');
    if (space && g_ascii_isalpha(space[1]))
        memmove(space, space + 1, strlen(space));
    return bl_parse_number(text, value) && fabs(*value) < NO_VALUE;
}

static void copy_printable(char *to, size_t size, char *from)
{
    g_strlcpy(to, g_strstrip(from), size);
    for (; *to; to++)
        if (!g_ascii_isprint(*to))
            *to = '?';
}

bool scpi_parse_identity(const char *reply, ScpiIdentity *identity)
{
    g_auto(GStrv) fields = g_strsplit(*reply == '*' ? scpi_reply_value(reply) : reply, ",", 4);
    if (g_strv_length(fields) != 4)
        return false;
    copy_printable(identity->maker, sizeof identity->maker, fields[0]);
    copy_printable(identity->model, sizeof identity->model, fields[1]);
    copy_printable(identity->serial, sizeof identity->serial, fields[2]);
    copy_printable(identity->firmware, sizeof identity->firmware, fields[3]);
    return true;
}

bool scpi_parse_preamble(const char *reply, ScpiPreamble *preamble)
{
    enum { FORMAT, TYPE, X_INCREMENT = 4, Y_INCREMENT = 7, Y_ORIGIN, Y_REFERENCE, FIELDS };
    enum { FORMAT_BYTE, FORMAT_WORD };
    enum { TYPE_RAW = 2 };
    g_auto(GStrv) fields = g_strsplit(reply, ",", FIELDS + 1);
    double values[FIELDS];
    if (g_strv_length(fields) != FIELDS)
        return false;
    for (size_t i = 0; i < FIELDS; i++)
        if (!scpi_parse_number(fields[i], &values[i]))
            return false;
    if ((values[FORMAT] != FORMAT_BYTE && values[FORMAT] != FORMAT_WORD) || values[X_INCREMENT] < 1e-12 ||
        values[Y_INCREMENT] < 1e-12)
        return false;
    *preamble = (ScpiPreamble){.code_bytes = values[FORMAT] == FORMAT_WORD ? 2 : 1,
                               .from_memory = values[TYPE] == TYPE_RAW,
                               .rate_hz = 1 / values[X_INCREMENT],
                               .volts_per_code = values[Y_INCREMENT],
                               .zero_code = values[Y_ORIGIN] + values[Y_REFERENCE]};
    return true;
}

ptrdiff_t scpi_parse_block_header(const uint8_t *bytes, size_t size, size_t *data_size)
{
    size_t at = 0;
    for (; at < size && bytes[at] != '#'; at++)
        if (at == SCPI_MAX_BLOCK_PREFIX_BYTES || !g_ascii_isprint(bytes[at]))
            return -1;
    if (at + 2 > size)
        return 0;
    const int digits = g_ascii_digit_value((char)bytes[at + 1]);
    if (digits < 1)
        return -1;
    const size_t end = at + 2 + digits;
    *data_size = 0;
    for (at += 2; at < MIN(end, size); at++) {
        if (!g_ascii_isdigit(bytes[at]))
            return -1;
        *data_size = *data_size * 10 + (bytes[at] - '0');
    }
    if (end > size)
        return 0;
    return *data_size <= SCPI_MAX_BLOCK_BYTES ? (ptrdiff_t)end : -1;
}
