#include "report/table.h"

#include <string.h>

#include "core/text.h"
#include "report/escape.h"

#define MAX_COLUMNS 16
#define DEFAULT_WIDTH 100
#define ROW_INDENT 2

typedef struct {
    char *text; /* printable, or NULL */
    BlTone tone;
} Cell;

typedef struct {
    Cell cells[MAX_COLUMNS];
    char *remark;
} Row;

struct BlTable {
    size_t count;
    BlColumn columns[MAX_COLUMNS];
    bool used[MAX_COLUMNS];
    GArray *rows;
};

static const struct {
    const char *class_name, *terminal;
} TONES[] = {{NULL, NULL}, {"quiet", "2"}, {"strong", "1"}, {"good", "32"}, {"doubt", "33"}, {"bad", "1;31"}};

const char *bl_tone_class(BlTone tone)
{
    return TONES[tone].class_name;
}

static int width_of(const char *text)
{
    int width = 0;
    for (; text && *text; text = g_utf8_next_char(text)) {
        const gunichar character = g_utf8_get_char(text);
        width += g_unichar_iszerowidth(character) ? 0 : g_unichar_iswide(character) ? 2 : 1;
    }
    return width;
}

static void clear_row(void *data)
{
    Row *row = data;
    for (size_t i = 0; i < MAX_COLUMNS; i++)
        g_free(row->cells[i].text);
    g_free(row->remark);
}

BlTable *bl_table_new(const BlColumn *columns, size_t count)
{
    g_assert(count <= MAX_COLUMNS);
    BlTable *table = g_new0(BlTable, 1);
    table->count = count;
    for (size_t i = 0; i < count; i++) {
        table->columns[i] = columns[i];
        table->columns[i].heading = columns[i].heading ? columns[i].heading : "";
        table->columns[i].width =
            MAX(columns[i].width, width_of(columns[i].heading) - (i == 0 ? ROW_INDENT : 0));
    }
    table->rows = g_array_new(false, true, sizeof(Row));
    g_array_set_clear_func(table->rows, clear_row);
    return table;
}

void bl_table_free(BlTable *table)
{
    if (table)
        g_array_unref(table->rows);
    g_free(table);
}

void bl_table_add_row(BlTable *table)
{
    g_array_set_size(table->rows, table->rows->len + 1);
}

size_t bl_table_rows(const BlTable *table)
{
    return table->rows->len;
}

static Row *latest_row(BlTable *table)
{
    return &g_array_index(table->rows, Row, table->rows->len - 1);
}

void bl_table_set(BlTable *table, size_t column, BlTone tone, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    Cell *cell = &latest_row(table)->cells[column];
    g_free(cell->text);
    *cell = (Cell){bl_printable(text), tone};
    table->used[column] |= *text != '\0';
    table->columns[column].width = MAX(table->columns[column].width, width_of(cell->text));
}

void bl_table_remark(BlTable *table, const char *remark)
{
    g_free(latest_row(table)->remark);
    latest_row(table)->remark = g_strdup(remark);
}

void bl_page_put(const BlPage *page, BlTone tone, const char *text)
{
    g_autofree char *safe = bl_printable(text);
    if (page->colour && tone != BL_TONE_PLAIN && *safe)
        g_string_append_printf(page->out, "\033[%sm%s\033[0m", TONES[tone].terminal, safe);
    else
        g_string_append(page->out, safe);
}

static void pad(const BlPage *page, int spaces)
{
    g_string_append_printf(page->out, "%*s", MAX(spaces, 0), "");
}

static void end_line(const BlPage *page)
{
    while (page->out->len && page->out->str[page->out->len - 1] == ' ')
        g_string_truncate(page->out, page->out->len - 1);
    g_string_append_c(page->out, '\n');
}

/* The width of the unfinished line, without its colour codes. */
static int cursor_column(const BlPage *page)
{
    const char *newline = memrchr(page->out->str, '\n', page->out->len);
    const char *line = newline ? newline + 1 : page->out->str;
    int column = width_of(line);
    for (const char *code = line; (code = strchr(code, '\033')); code++)
        column -= (int)strcspn(code, "m") + 1;
    return column;
}

void bl_page_heading(const BlPage *page, const char *title)
{
    end_line(page);
    bl_page_put(page, BL_TONE_STRONG, title);
    end_line(page);
}

void bl_page_wrap(const BlPage *page, int indent, BlTone tone, const char *text)
{
    const int width = page->width > 0 ? page->width : DEFAULT_WIDTH;
    g_autofree char *safe = bl_printable(text);
    g_auto(GStrv) words = g_strsplit(safe, " ", -1);
    g_autoptr(GString) line = g_string_new(NULL);
    int column = cursor_column(page);
    pad(page, MAX(indent - column, column > 0));
    column = cursor_column(page);
    for (char **word = words; *word; word++) {
        if (line->len && column + width_of(line->str) + 1 + width_of(*word) > width) {
            bl_page_put(page, tone, line->str);
            end_line(page);
            pad(page, column = indent);
            g_string_truncate(line, 0);
        }
        g_string_append_printf(line, "%s%s", line->len ? " " : "", *word);
    }
    bl_page_put(page, tone, line->str);
    end_line(page);
}

static void put_cell(const BlPage *page, const BlTable *table, size_t index, BlTone tone, const char *text,
                     int overhang)
{
    const BlColumn *column = &table->columns[index];
    if (!table->used[index] && !column->joined)
        return;
    const int slack = column->width + overhang - width_of(text);
    pad(page, (column->joined ? column->width > 0 : 2 - overhang) + (column->right ? slack : 0));
    bl_page_put(page, tone, text ? text : "");
    pad(page, column->right ? 0 : slack);
}

void bl_page_table(const BlPage *page, const BlTable *table)
{
    end_line(page);
    put_cell(page, table, 0, BL_TONE_STRONG, table->columns[0].heading, ROW_INDENT);
    for (size_t i = 1; i < table->count; i++)
        put_cell(page, table, i, BL_TONE_QUIET, table->columns[i].heading, 0);
    end_line(page);
    for (size_t r = 0; r < table->rows->len; r++) {
        const Row *row = &g_array_index(table->rows, Row, r);
        for (size_t i = 0; i < table->count; i++)
            put_cell(page, table, i, row->cells[i].tone, row->cells[i].text, 0);
        end_line(page);
        if (row->remark)
            bl_page_wrap(page, 2 * ROW_INDENT, BL_TONE_QUIET, row->remark);
    }
}

static void html_cell(GString *out, const char *tag, const BlColumn *column, BlTone tone, const char *text)
{
    g_autofree char *classes = g_strconcat(column->right ? "number " : "", column->joined ? "joined " : "",
                                           bl_tone_class(tone), NULL);
    bl_append_element(out, tag, *classes ? g_strchomp(classes) : NULL, text ? text : "");
}

void bl_html_table(GString *out, const BlTable *table)
{
    size_t shown = 0;
    g_string_append(out, "<div class=\"table\"><table>\n<thead><tr>");
    for (size_t i = 0; i < table->count; i++) {
        if (table->used[i])
            html_cell(out, "th", &table->columns[i], BL_TONE_PLAIN, table->columns[i].heading);
        shown += table->used[i];
    }
    g_string_append(out, "</tr></thead>\n<tbody>\n");
    for (size_t r = 0; r < table->rows->len; r++) {
        const Row *row = &g_array_index(table->rows, Row, r);
        g_string_append(out, "<tr>");
        for (size_t i = 0; i < table->count; i++)
            if (table->used[i])
                html_cell(out, "td", &table->columns[i], row->cells[i].tone, row->cells[i].text);
        if (row->remark) {
            g_string_append_printf(out, "</tr><tr class=\"remark\"><td colspan=\"%zu\">", shown);
            bl_append_markup(out, row->remark);
            g_string_append(out, "</td>");
        }
        g_string_append(out, "</tr>\n");
    }
    g_string_append(out, "</tbody></table></div>\n");
}
