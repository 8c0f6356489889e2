/* A summary as text, HTML or CSV. */
#include <math.h>

#include "report/escape.h"
#include "report/html_page.h"
#include "report/summary.h"
#include "report/wording.h"

/* Text and HTML show the same titled tables. */
typedef struct {
    BlPage page;
    bool html;
} Document;

static const BlBoard *board_at(const BlSummary *summary, size_t index)
{
    return &g_array_index(summary->boards, BlBoard, index);
}

static double yield_percent(const BlSummary *summary)
{
    const size_t judged = summary->passed + summary->failed;
    return judged ? 100.0 * (double)summary->passed / (double)judged : NAN;
}

/* Enough to show the spread between boards, or the instrument's own if that is larger. */
static int decimals_of(const BlSeries *series)
{
    return bl_decimals(series->mean, fmax(series->deviation, series->uncertainty));
}

static void put_table(const Document *document, const char *title, const BlTable *table)
{
    if (!bl_table_rows(table))
        return;
    if (!document->html) {
        bl_page_table(&document->page, table);
        return;
    }
    bl_append_element(document->page.out, "h2", NULL, title);
    bl_html_table(document->page.out, table);
}

static BlTable *new_table(const Document *document, const char *title, BlColumn *columns, size_t count)
{
    columns[0].heading = document->html ? "" : title;
    return bl_table_new(columns, count);
}

static void write_causes(const Document *document, const BlSummary *summary)
{
    static const char TITLE[] = "Faults and broken limits";
    BlColumn columns[] = {{0}, {0}, {"boards", .right = true}};
    g_autoptr(BlTable) table = new_table(document, TITLE, columns, G_N_ELEMENTS(columns));
    for (size_t i = 0; i < summary->causes->len; i++) {
        const BlCause *cause = &g_array_index(summary->causes, BlCause, i);
        bl_table_add_row(table);
        bl_table_set(table, 0, BL_TONE_PLAIN, "%s", cause->id);
        bl_table_set(table, 1, BL_TONE_QUIET, "%s", cause->is_fault ? "fault" : "limit");
        bl_table_set(table, 2, BL_TONE_BAD, "%zu", cause->boards);
    }
    put_table(document, TITLE, table);
}

static void write_boards(const Document *document, const BlSummary *summary)
{
    static const char TITLE[] = "Boards that failed or have a fault";
    BlColumn columns[] = {{0}, {.heading = "labels"}, {0}};
    g_autoptr(BlTable) table = new_table(document, TITLE, columns, G_N_ELEMENTS(columns));
    for (size_t i = 0; i < summary->boards->len; i++) {
        const BlBoard *board = board_at(summary, i);
        if (board->verdict != BL_VERDICT_FAIL && !*board->causes)
            continue;
        bl_table_add_row(table);
        bl_table_set(table, 0, BL_TONE_PLAIN, "%s", board->name);
        bl_table_set(table, 1, BL_TONE_PLAIN, "%s", board->labels);
        if (board->verdict == BL_VERDICT_FAIL)
            bl_table_set(table, 2, BL_TONE_BAD, "FAIL");
        bl_table_remark(table, board->causes);
    }
    put_table(document, TITLE, table);
}

static void write_outliers(const Document *document, const BlSummary *summary)
{
    static const char TITLE[] = "Outliers";
    BlColumn columns[] = {{0},
                          {"value", .right = true},
                          {.joined = true},
                          {"median", .right = true},
                          {.heading = "report"},
                          {.heading = "labels"}};
    g_autoptr(BlTable) table = new_table(document, TITLE, columns, G_N_ELEMENTS(columns));
    for (size_t s = 0; s < summary->series->len; s++) {
        const BlSeries *series = summary->series->pdata[s];
        for (size_t i = 0; i < series->readings->len; i++) {
            const BlReading *reading = &g_array_index(series->readings, BlReading, i);
            if (!reading->outlier)
                continue;
            const double spread = fmax(reading->uncertainty, series->uncertainty);
            bl_table_add_row(table);
            bl_table_set(table, 0, BL_TONE_PLAIN, "%s", series->quantity.label);
            bl_table_set(table, 1, BL_TONE_DOUBT, "%s", bl_digits(reading->value, spread).text);
            bl_table_set(table, 2, BL_TONE_PLAIN, "%s", bl_unit_symbol(series->quantity.unit));
            bl_table_set(table, 3, BL_TONE_QUIET, "%s", bl_digits(series->median, spread).text);
            bl_table_set(table, 4, BL_TONE_PLAIN, "%s", board_at(summary, reading->board)->name);
            bl_table_set(table, 5, BL_TONE_PLAIN, "%s", board_at(summary, reading->board)->labels);
        }
    }
    put_table(document, TITLE, table);
}

enum { NAME, COUNT, MEAN, UNIT, DEVIATION, LEAST, MOST, LIMIT, FAILED, OUTLIERS };

static void add_series(BlTable *table, const BlSeries *series)
{
    const int decimals = decimals_of(series);
    bl_table_add_row(table);
    bl_table_set(table, NAME, BL_TONE_PLAIN, "%s", series->quantity.label);
    bl_table_set(table, COUNT, BL_TONE_QUIET, "%u", series->readings->len);
    bl_table_set(table, MEAN, BL_TONE_STRONG, "%s", bl_digits_fixed(series->mean, decimals).text);
    bl_table_set(table, UNIT, BL_TONE_PLAIN, "%s", bl_unit_symbol(series->quantity.unit));
    bl_table_set(
        table, DEVIATION, BL_TONE_PLAIN, "%s",
        bl_digits_fixed(series->deviation, MIN(bl_decimals(0, series->deviation), decimals + 1)).text);
    bl_table_set(table, LEAST, BL_TONE_PLAIN, "%s", bl_digits_fixed(series->least, decimals).text);
    bl_table_set(table, MOST, BL_TONE_PLAIN, "%s", bl_digits_fixed(series->most, decimals).text);
    bl_table_set(table, LIMIT, BL_TONE_QUIET, "%s", bl_limit_text(&series->limit).text);
    if (series->failed)
        bl_table_set(table, FAILED, BL_TONE_BAD, "%zu", series->failed);
    if (series->outliers)
        bl_table_set(table, OUTLIERS, BL_TONE_DOUBT, "%zu", series->outliers);
}

static void write_group(const Document *document, const BlSummary *summary, const BlStandard *standard,
                        BlGroup group)
{
    BlColumn columns[] = {
        [NAME] = {.width = 26},
        [COUNT] = {"boards", .right = true},
        [MEAN] = {"mean", .right = true, .width = 11},
        [UNIT] = {.joined = true, .width = 6},
        [DEVIATION] = {"std dev", .right = true},
        [LEAST] = {"lowest", .right = true, .width = 10},
        [MOST] = {"highest", .right = true, .width = 10},
        [LIMIT] = {"limit", .right = true},
        [FAILED] = {"failed", .right = true},
        [OUTLIERS] = {"outliers", .right = true},
    };
    g_autofree char *title = g_strdup_printf("%s (%s)", bl_group_title(group), standard->label);
    g_autoptr(BlTable) table = new_table(document, title, columns, G_N_ELEMENTS(columns));
    for (size_t i = 0; i < summary->series->len; i++) {
        const BlSeries *series = summary->series->pdata[i];
        if (series->standard == standard && series->quantity.group == group)
            add_series(table, series);
    }
    put_table(document, title, table);
}

static void write_series(const Document *document, const BlSummary *summary)
{
    for (BlStandardId id = 0; id < BL_STANDARD_COUNT; id++)
        for (BlGroup group = 0; group < BL_GROUP_COUNT; group++)
            write_group(document, summary, bl_standard(id), group);
}

/* "9 of 10 boards passed against ad725; 2 more were not judged". */
static char *yield_text(const BlSummary *summary)
{
    const size_t judged = summary->passed + summary->failed;
    if (!judged)
        return g_strdup("no report has a verdict; measure with --limits");
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%zu of %zu passed", summary->passed, judged);
    g_autoptr(GHashTable) named = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < summary->boards->len; i++) {
        const char *limits = board_at(summary, i)->limits;
        if (limits && g_hash_table_add(named, (char *)limits))
            g_string_append_printf(text, "%s%s", g_hash_table_size(named) == 1 ? " against " : " or ",
                                   limits);
    }
    bl_append_count(text, "; ", summary->boards->len - judged, "more was not judged", "more were not judged");
    return g_string_free(text, false);
}

static char *scope_text(const BlSummary *summary)
{
    const char *first = NULL, *last = NULL;
    for (size_t i = 0; i < summary->boards->len; i++) {
        const char *time = board_at(summary, i)->time;
        first = time && (!first || g_strcmp0(time, first) < 0) ? time : first;
        last = g_strcmp0(time, last) > 0 ? time : last;
    }
    GString *text = g_string_new(NULL);
    bl_append_count(text, "", summary->boards->len, "report", "reports");
    if (first)
        g_string_append_printf(text, ", from %s to %s", first, last);
    return g_string_free(text, false);
}

static void write_document(const Document *document, const BlSummary *summary)
{
    const BlPage *page = &document->page;
    const double yield = yield_percent(summary);
    /* Rounded down: one failure in thousands is not 100 %. */
    g_autofree char *word =
        isnan(yield) ? g_strdup("No yield")
                     : g_strdup_printf("Yield %s %%", bl_digits(floor(yield * 10 + 1e-9) / 10, 0).text);
    const BlTone tone = isnan(yield) ? BL_TONE_PLAIN : summary->failed ? BL_TONE_DOUBT : BL_TONE_GOOD;
    g_autofree char *detail = yield_text(summary);
    g_autofree char *scope = scope_text(summary);
    if (document->html) {
        bl_html_begin(page->out, "Video test summary", scope);
        bl_html_verdict(page->out, tone, word, detail);
    } else {
        bl_page_wrap(page, 0, BL_TONE_STRONG, scope);
        write_series(document, summary);
        write_outliers(document, summary);
    }
    write_causes(document, summary);
    write_boards(document, summary);
    if (document->html) {
        write_outliers(document, summary);
        write_series(document, summary);
        bl_html_end(page->out, "Means and deviations include the outliers.");
    } else {
        g_string_append_c(page->out, '\n');
        bl_page_put(page, tone, word);
        g_string_append_c(page->out, ':');
        bl_page_wrap(page, 0, BL_TONE_PLAIN, detail);
    }
}

static const char CSV_HEADER[] =
    "kind,standard,id,unit,count,value,std_dev,median,lowest,highest,failed,outliers,report,labels,text\n";

typedef struct {
    const char *kind, *standard, *id, *unit;
    double count, value;
    const BlSeries *series;
    const BlBoard *board;
    const char *text;
} CsvRow;

static void write_row(GString *out, const CsvRow *row)
{
    const BlSeries *series = row->series;
    bl_csv_text(out, row->kind);
    bl_csv_text(out, row->standard);
    bl_csv_text(out, row->id);
    bl_csv_text(out, row->unit);
    bl_csv_number(out, row->count);
    bl_csv_number(out, row->value);
    bl_csv_number(out, series ? series->deviation : NAN);
    bl_csv_number(out, series ? series->median : NAN);
    bl_csv_number(out, series ? series->least : NAN);
    bl_csv_number(out, series ? series->most : NAN);
    bl_csv_number(out, series ? (double)series->failed : NAN);
    bl_csv_number(out, series ? (double)series->outliers : NAN);
    bl_csv_text(out, row->board ? row->board->name : NULL);
    bl_csv_text(out, row->board ? row->board->labels : NULL);
    bl_csv_text(out, row->text);
    bl_csv_end_row(out);
}

static void write_series_rows(GString *out, const BlSummary *summary, const BlSeries *series)
{
    const char *standard = series->standard->name, *id = series->quantity.id;
    const char *unit = bl_unit_name(series->quantity.unit);
    write_row(out, &(CsvRow){"measurement", standard, id, unit, series->readings->len, series->mean, series,
                             NULL, series->quantity.label});
    for (size_t i = 0; i < series->readings->len; i++) {
        const BlReading *reading = &g_array_index(series->readings, BlReading, i);
        if (reading->outlier)
            write_row(out, &(CsvRow){"outlier", standard, id, unit, NAN, reading->value,
                                     .board = board_at(summary, reading->board)});
    }
}

static void write_csv(GString *out, const BlSummary *summary)
{
    g_autofree char *detail = yield_text(summary);
    g_string_append(out, CSV_HEADER);
    write_row(out, &(CsvRow){"summary", .id = "schema", .count = NAN, .value = BL_REPORT_SCHEMA});
    write_row(out, &(CsvRow){"summary", .id = "yield", .unit = "%",
                             .count = (double)(summary->passed + summary->failed),
                             .value = yield_percent(summary), .text = detail});
    for (size_t i = 0; i < summary->causes->len; i++) {
        const BlCause *cause = &g_array_index(summary->causes, BlCause, i);
        write_row(out, &(CsvRow){cause->is_fault ? "fault" : "limit", .id = cause->id,
                                 .count = (double)cause->boards, .value = NAN});
    }
    for (size_t i = 0; i < summary->series->len; i++)
        write_series_rows(out, summary, summary->series->pdata[i]);
    for (size_t i = 0; i < summary->boards->len; i++) {
        const BlBoard *board = board_at(summary, i);
        write_row(out, &(CsvRow){"board", board->standard, bl_verdict_name(board->verdict), .count = NAN,
                                 .value = NAN, .board = board, .text = board->causes});
    }
}

char *bl_summary_render(const BlSummary *summary, BlReportFormat format, const BlReportOptions *options)
{
    GString *out = g_string_new(NULL);
    if (format == BL_REPORT_CSV)
        write_csv(out, summary);
    else
        write_document(&(Document){{out, options->colour, options->width}, format == BL_REPORT_HTML},
                       summary);
    return g_string_free(out, false);
}
