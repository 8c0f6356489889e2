/* Tektronix ISF: the scope's reply to WFMPRE? and CURVE?, once for each channel. Any key may be cut down to
 * the short form that the table below gives. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "planes.h"
#include "unsupported.h"

#define MAX_HEADER_BYTES 4096

typedef enum {
    KEY_BYTES,
    KEY_ENCODING,
    KEY_BINARY_FORMAT,
    KEY_BYTE_ORDER,
    KEY_POINT_FORMAT,
    KEY_IDENTITY,
    KEY_X_UNIT,
    KEY_X_INCREMENT,
    KEY_Y_UNIT,
    KEY_Y_MULTIPLIER,
    KEY_Y_OFFSET,
    KEY_Y_ZERO,
    KEY_COUNT,
} Key;

static const char *const KEYS[KEY_COUNT] = {"BYT_N", "ENC", "BN_F", "BYT_O", "PT_F", "WFI",
                                            "XUN",   "XIN", "YUN",  "YMU",   "YOF",  "YZE"};

typedef struct {
    char values[KEY_COUNT][96]; /* without quotes; empty if absent */
    uint64_t data_offset, data_bytes;
} Preamble;

static bool starts(const char *text, const char *start)
{
    return g_ascii_strncasecmp(text, start, strlen(start)) == 0;
}

static Match isf_probe(const Input *input G_GNUC_UNUSED, Bytes head)
{
    static const char *const STARTS[] = {":WFMP", ":WFMO", ":WFMI", "WFMPRE", "WFMOUT", "BYT_NR "};
    for (size_t i = 0; i < G_N_ELEMENTS(STARTS); i++)
        if (bytes_match(head, 0, STARTS[i]))
            return MATCH_CERTAIN;
    return MATCH_NO;
}

/* Keeps one KEY VALUE, and returns what follows it; or returns NULL at the curve, with `text` at its value.
 */
static const char *take_item(const char **text, Preamble *preamble)
{
    const char *key = *text + strspn(*text, " \r\n");
    const char *value = key + strcspn(key, " #;");
    for (const char *at = key; at < value; at++)
        if (*at == ':')
            key = at + 1;
    value += strspn(value, " ");
    if (starts(key, "CURV")) {
        *text = value;
        return NULL;
    }
    const bool quoted = *value == '"';
    value += quoted;
    const size_t length = strcspn(value, quoted ? "\"" : ";\n");
    for (Key each = 0; each < KEY_COUNT; each++)
        if (starts(key, KEYS[each]))
            g_strlcpy(preamble->values[each], value, MIN(length + 1, sizeof preamble->values[each]));
    const char *end = value + length + strcspn(value + length, ";\n");
    return *end ? end + 1 : end;
}

static bool read_preamble(Input *input, Preamble *preamble, GError **error)
{
    Bytes bytes;
    if (!input_peek(input, MAX_HEADER_BYTES, &bytes, error))
        return false;
    g_autofree char *header = g_strndup((const char *)bytes.data, MIN(bytes.size, MAX_HEADER_BYTES));
    const char *at = header;
    for (const char *next; *at && (next = take_item(&at, preamble));)
        at = next;
    if (starts(preamble->values[KEY_ENCODING], "ASC"))
        return input_fail(input, error,
                          "its curve is in ASCII, which cannot be read; save it in binary, or as CSV");
    const size_t digits = at[0] == '#' && g_ascii_isdigit(at[1]) ? at[1] - '0' : 0;
    if (digits == 0 || strspn(at + 2, "0123456789") < digits) {
        if (strlen(header) == bytes.size && bytes.size < MAX_HEADER_BYTES)
            return input_fail_short(input, input_size(input), "its header", error);
        return input_fail(input, error,
                          "the file is damaged: no CURVE follows within %d bytes of byte %" PRIu64
                          "; save it again",
                          MAX_HEADER_BYTES, input_tell(input));
    }
    g_autofree char *size = g_strndup(at + 2, digits);
    preamble->data_bytes = g_ascii_strtoull(size, NULL, 10);
    preamble->data_offset = input_tell(input) + (at - header) + 2 + digits;
    return true;
}

/* NaN if absent or not a number. */
static double number(const Preamble *preamble, Key key)
{
    char *end;
    const double value = g_ascii_strtod(preamble->values[key], &end);
    return end > preamble->values[key] && end[strspn(end, " \r")] == '\0' ? value : NAN;
}

static bool find_coding(const Preamble *preamble, SampleCoding *coding)
{
    static const struct {
        const char *format;
        BlSampleType type;
    } CODINGS[] = {{"RI", BL_SAMPLE_S8}, {"RI", BL_SAMPLE_S16}, {"RI", BL_SAMPLE_S32},
                   {"RP", BL_SAMPLE_U8}, {"RP", BL_SAMPLE_U16}, {"FP", BL_SAMPLE_F32}};
    for (size_t i = 0; i < G_N_ELEMENTS(CODINGS); i++) {
        *coding = (SampleCoding){CODINGS[i].type, !starts(preamble->values[KEY_BYTE_ORDER], "LSB")};
        if (starts(preamble->values[KEY_BINARY_FORMAT], CODINGS[i].format) &&
            number(preamble, KEY_BYTES) == (double)sample_size(*coding))
            return true;
    }
    return false;
}

static bool add_waveform(FormatState *planes, const Opening *opening, const Preamble *preamble,
                         GError **error)
{
    const Input *input = opening->input;
    if (starts(preamble->values[KEY_POINT_FORMAT], "ENV"))
        return refuse_peak_detect(input, "PT_FMT in the header", error);
    const Unit time = unit_named(preamble->values[KEY_X_UNIT]);
    if (time.quantity != QUANTITY_SECONDS && time.quantity != QUANTITY_UNSTATED)
        return refuse_not_waveform(input, "XUNIT in the header", error);
    PlaneChannel channel = {.unit = unit_named(preamble->values[KEY_Y_UNIT]),
                            .gain = number(preamble, KEY_Y_MULTIPLIER)};
    channel.offset = number(preamble, KEY_Y_ZERO) - number(preamble, KEY_Y_OFFSET) * channel.gain;
    if (!find_coding(preamble, &channel.coding) || !isfinite(channel.offset))
        return input_fail(
            input, error,
            "the header lacks a usable BYT_NR, BN_FMT, YMULT, YOFF or YZERO; save it again, or as CSV");
    const double rate_hz = rate_from_interval(number(preamble, KEY_X_INCREMENT) * time.factor);
    if (opening->info->channel_count > 0 && rate_hz != opening->info->rate_hz)
        return input_fail(input, error, "its waveforms differ in sample rate; save one channel at a time");
    bl_info_set_rate(opening->info, rate_hz);
    const char *identity = preamble->values[KEY_IDENTITY];
    g_strlcpy(channel.name, identity, MIN(strcspn(identity, ",") + 1, sizeof channel.name));
    if (!*channel.name)
        g_snprintf(channel.name, sizeof channel.name, "CH%zu", opening->info->channel_count + 1);
    return planes_add_run(planes, planes_add_channel(planes, &channel), preamble->data_offset,
                          preamble->data_bytes / sample_size(channel.coding), error);
}

static bool add_waveforms(FormatState *planes, const Opening *opening, GError **error)
{
    Input *input = opening->input;
    Bytes next;
    do {
        Preamble preamble = {0};
        if (!read_preamble(input, &preamble, error) || !add_waveform(planes, opening, &preamble, error) ||
            !input_seek(input, preamble.data_offset + preamble.data_bytes, error) ||
            !input_peek(input, PROBE_BYTES, &next, error))
            return false;
        for (; next.size > 0 && strchr(";\r\n", *next.data); next.data++, next.size--)
            input_skip(input, 1);
    } while (isf_probe(input, next) != MATCH_NO);
    return true;
}

static FormatState *isf_open(const Opening *opening, GError **error)
{
    bl_info_set_description(opening->info, "Tektronix ISF");
    FormatState *planes = planes_new(opening, error);
    return planes ? planes_finish(planes, add_waveforms(planes, opening, error), error) : NULL;
}

const Format isf_format = {isf_probe, isf_open, planes_read, planes_close};
