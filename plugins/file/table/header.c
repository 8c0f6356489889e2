/* Makers agree on no layout, but on a small vocabulary: so the header is searched for keys, wherever
 * they stand, and a value is what follows its key or else what stands below it. */
#include "table/header.h"

#include <math.h>
#include <string.h>

#include "table/labels.h"
#include "unsupported.h"

/* Tektronix writes its notes beside this many of the first rows. */
#define SIDE_NOTE_ROWS 32

#define KEY(words) "(?:^|[^a-z0-9 _]|[a-z]{4} )[ _]*(?:" words ")"
#define THEN "[ \t:=]*(?:(?:ch\\d|analog):)?"
#define VALUE                                                                                                \
    " *(?:[(\\[]([^)\\]\n]{1,9})[)\\]])?" THEN "([-+]?\\d*[.,]?\\d+(?:e[-+]?\\d+)?)[ \t]?([^\\s\\d(,;]*)"

static const char INTERVAL[] =
    KEY("sampl(?:e|ing)[ _]?(?:interval|period|time)|time[ _]?(?:interval|step|increment)|"
        "[xt][ _]?inc(?:r|rement)?|increment|delta[ _]?[tx]|dt|(?:signal|h)resolution") VALUE;
static const char RATE[] = KEY("sampl(?:e|ing)[ _]?(?:rate|freq(?:uency)?)|fs") VALUE;
static const char TIME_UNIT[] = KEY("(?:horizontal|[xh]|time)[ _]?units?") THEN "([^\\s,]+)";
static const char VALUE_UNIT[] = "(?:" KEY("(?:vertical|[yv])[ _]?units?") "|^units?)" THEN "\\(?([^\\s,)]+)";
static const char PEAK_DETECT[] =
    KEY("point[ _]?format|pt[ _]?fmt|(?:acqui(?:re|sition)|waveform)[ _]?(?:mode|type)") THEN "(env|peak)";
static const char CHANNEL_LIST[] = "(?:^[;\t ]*channels \\(\\d+/\\d+\\):|^source\t)([^\n]*)";

static void append_cell(GString *text, const Cell *cell)
{
    g_autofree char *piece = span_plain_text(cell->text);
    g_string_append(text, piece);
}

/* The header in UTF-8, with a tab between cells. Rigol's row of keys above a row of values is turned on its
 * side. */
static char *flatten(const Head *head)
{
    GString *text = g_string_new(NULL);
    const char between = head->separator == ' ' ? ' ' : '\t';
    const size_t side_rows = head->first_column > 1 ? SIDE_NOTE_ROWS : 0;
    Cells cells, below;
    for (size_t line = 0; line < MIN(head->first_row + side_rows, head->line_count); line++) {
        cells_split(head->lines[line], head->separator, &cells);
        const size_t count = line < head->first_row ? cells.count : MIN(cells.count, head->first_column);
        for (size_t i = 0; i < count; i++) {
            append_cell(text, &cells.cells[i]);
            g_string_append_c(text, between);
        }
        g_string_append_c(text, '\n');
        if (line + 1 >= head->first_row)
            continue;
        cells_split(head->lines[line + 1], head->separator, &below);
        for (size_t i = 0; i < MIN(cells.count, below.count); i++) {
            if (cells.cells[i].kind != CELL_TEXT || below.cells[i].kind != CELL_NUMBER)
                continue;
            append_cell(text, &cells.cells[i]);
            g_string_append_c(text, '=');
            append_cell(text, &below.cells[i]);
            g_string_append_c(text, '\n');
        }
    }
    return g_string_free(text, false);
}

/* The whole match and its groups, or NULL. */
static GStrv search(const char *pattern, const char *text)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_CASELESS | G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(regex, text, 0, &match) ? g_match_info_fetch_all(match) : NULL;
}

/* A value in its SI unit, or 0. `rounding` is half of its last digit, as a ratio. */
static double find_value(const char *pattern, const char *text, Quantity quantity, double *rounding)
{
    g_auto(GStrv) groups = search(pattern, text);
    Decimal number;
    if (!groups || !decimal_parse(g_strdelimit(groups[2], ",", '.'), '.', &number))
        return 0;
    Unit unit = unit_named(*groups[1] ? groups[1] : groups[3]);
    /* A bare prefix, as in "100M" or "16n". */
    if (unit.quantity == QUANTITY_OTHER && g_utf8_strlen(groups[3], -1) == 1) {
        g_autofree char *whole = g_strconcat(groups[3], quantity == QUANTITY_HERTZ ? "Hz" : "s", NULL);
        unit = unit_named(whole);
    }
    /* After a tab comes the next cell, which need not be a unit. */
    const bool unstated = unit.quantity == QUANTITY_UNSTATED ||
                          (!*groups[1] && groups[0][strlen(groups[0]) - strlen(groups[3]) - 1] == '\t');
    if (!(number.value > 0 && isfinite(number.value)) || (unit.quantity != quantity && !unstated))
        return 0;
    *rounding = decimal_quantum(number) / 2 / number.value;
    return number.value * (unit.quantity == quantity ? unit.factor : 1);
}

static void find_rate(const char *text, Header *header)
{
    double rounding = 0, rate_rounding = 0;
    const double interval_s = find_value(INTERVAL, text, QUANTITY_SECONDS, &rounding);
    const double rate_hz = find_value(RATE, text, QUANTITY_HERTZ, &rate_rounding);
    /* Where the two disagree, the rate is that of the acquisition and the interval that of the export. */
    if (interval_s == 0 || fabs(rate_hz * interval_s - 1) <= rounding) {
        header->rate_hz = rate_rounded(rate_hz, 0);
        return;
    }
    /* 1.6e-08 is exact, since it makes a round rate; 1.666667e-08 stands for one; 1.67e-08 is doubtful. */
    const double exact_hz = rate_rounded(1 / interval_s, 0);
    const double unit_hz = pow(10, floor(log10(exact_hz)) - 5);
    if (fabs(remainder(exact_hz, unit_hz)) < 1e-6 * unit_hz) {
        header->rate_hz = exact_hz;
        return;
    }
    header->rate_hz = rate_rounded(exact_hz, rounding);
    header->rate_tolerance = rounding;
}

static Unit find_unit(const char *pattern, const char *text)
{
    g_auto(GStrv) groups = search(pattern, text);
    return unit_named(groups ? groups[1] : "");
}

bool header_read(const Input *input, const Head *head, Header *header, GError **error)
{
    labels_read(head, header->labels);
    g_autofree char *text = flatten(head);
    g_auto(GStrv) peak = search(PEAK_DETECT, text);
    if (peak)
        return refuse_peak_detect(input, "the header", error);
    header->time_unit = find_unit(TIME_UNIT, text);
    header->value_unit = find_unit(VALUE_UNIT, text);
    if (header->time_unit.quantity == QUANTITY_HERTZ)
        return refuse_not_waveform(input, "the header's horizontal unit", error);
    find_rate(text, header);
    g_auto(GStrv) list = search(CHANNEL_LIST, text);
    if (list)
        header->channel_names = g_strsplit_set(g_strstrip(list[1]), "\t,", -1);
    return true;
}

void header_clear(Header *header)
{
    g_clear_pointer(&header->channel_names, g_strfreev);
}
