/* Text and numbers as each format needs them. Whatever the text holds, it stays text. */
#pragma once

#include "core/digits.h"

/* Twelve significant digits, for programs to read; empty if it is not finite. */
BlDigits bl_exact(double value);

/* For the content of an XML or HTML element, or an attribute in double quotes. */
void bl_append_markup(GString *out, const char *text);
/* <TAG class="CLASS">TEXT</TAG>. `class_name` may be NULL. */
void bl_append_element(GString *out, const char *tag, const char *class_name, const char *text);

/* Each adds a cell to the row at the end of `out`. NULL and NaN give an empty one. Text that a spreadsheet
 * would run as a formula gets an apostrophe before it. */
void bl_csv_text(GString *out, const char *text);
void bl_csv_number(GString *out, double value);
void bl_csv_end_row(GString *out);
