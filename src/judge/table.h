/* The text form that limits and calibration files share: a format line, then settings (KEY = VALUE) and rows
 * of words. It takes UTF-8, UTF-16 and UTF-32, any line ending and any letter case. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#include "core/result.h"

#define BL_TABLE_MAX_BYTES (1 << 20)
#define BL_TABLE_MAX_LINE 1000

/* One line that is neither blank nor a comment. Reading a word moves `rest` past it. */
typedef struct {
    const char *file;
    unsigned number;
    const char *key; /* of a setting, in lower case; NULL for a row */
    char *rest;      /* the setting's value, or the row */
} BlTableLine;

typedef bool (*BlTableReader)(BlTableLine *line, void *data, GError **error);

/* `what` names the kind of file in errors. NULL if it is missing or too large. */
GBytes *bl_table_load(const char *path, const char *what, GError **error);
/* As UTF-8 with plain newlines; bytes of an unknown code page are left as they are. The caller frees it. */
char *bl_table_decode(const char *file, const char *bytes, size_t size, GError **error);
/* Checks that the first line is "format = FORMAT 1", and gives each later one to `reader`. */
bool bl_table_read(const char *file, const char *bytes, size_t size, const char *format, BlTableReader reader,
                   void *data, GError **error);

/* The next word, or "" at the end. */
const char *bl_table_word(BlTableLine *line);
/* The next word as a plain decimal number, or NaN for "-". `column` names it in errors. */
bool bl_table_number(BlTableLine *line, const char *column, double *value, GError **error);
/* Whether a word is one of the spellings of the unit; a count's is "-". */
bool bl_table_is_unit(const char *word, BlUnit unit);

/* Sets "FILE: line N: ..." and returns false. */
bool bl_table_mistake(const BlTableLine *line, GError **error, const char *format, ...) G_GNUC_PRINTF(3, 4);
