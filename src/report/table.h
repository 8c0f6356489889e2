/* A table for people, laid out as aligned text or as HTML. Columns that hold nothing are left out. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Colour only ever repeats what the words say. */
typedef enum {
    BL_TONE_PLAIN,
    BL_TONE_QUIET,
    BL_TONE_STRONG,
    BL_TONE_GOOD,
    BL_TONE_DOUBT,
    BL_TONE_BAD
} BlTone;

/* The HTML class; NULL for plain. */
const char *bl_tone_class(BlTone tone);

typedef struct {
    const char *heading;
    bool right;  /* numbers */
    bool joined; /* it continues the column before: an uncertainty or a unit */
    int width;   /* the least, in text, so that one table lines up with the next */
} BlColumn;

typedef struct BlTable BlTable;

/* Copies the columns, but not their headings. */
BlTable *bl_table_new(const BlColumn *columns, size_t count);
void bl_table_free(BlTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlTable, bl_table_free)

void bl_table_add_row(BlTable *table);
size_t bl_table_rows(const BlTable *table);
/* These fill the latest row. A remark stands under it; NULL is none. */
void bl_table_set(BlTable *table, size_t column, BlTone tone, const char *format, ...) G_GNUC_PRINTF(4, 5);
void bl_table_remark(BlTable *table, const char *remark);

/* Where text goes, and how it looks. */
typedef struct {
    GString *out;
    bool colour;
    int width; /* 0 is 100 */
} BlPage;

/* Each makes its text safe for a terminal. */
void bl_page_put(const BlPage *page, BlTone tone, const char *text);
/* A blank line, then a title. */
void bl_page_heading(const BlPage *page, const char *title);
/* Pads the current line to `indent`, then writes words wrapped to the page, and ends the line. */
void bl_page_wrap(const BlPage *page, int indent, BlTone tone, const char *text);
/* The first heading serves as the table's title. */
void bl_page_table(const BlPage *page, const BlTable *table);

void bl_html_table(GString *out, const BlTable *table);
