#include "report/escape.h"

#include <math.h>
#include <string.h>

#include "core/text.h"

BlDigits bl_exact(double value)
{
    BlDigits digits = {""};
    if (isfinite(value))
        g_ascii_formatd(digits.text, sizeof digits.text, "%.12g", value == 0 ? 0 : value);
    return digits;
}

void bl_append_markup(GString *out, const char *text)
{
    g_autofree char *printable = bl_printable(text);
    g_autofree char *escaped = g_markup_escape_text(printable, -1);
    g_string_append(out, escaped);
}

void bl_append_element(GString *out, const char *tag, const char *class_name, const char *text)
{
    g_string_append_printf(out, "<%s", tag);
    if (class_name)
        g_string_append_printf(out, " class=\"%s\"", class_name);
    g_string_append_c(out, '>');
    bl_append_markup(out, text);
    g_string_append_printf(out, "</%s>", tag);
}

static bool starts_formula(const char *text)
{
    text += strspn(text, " \"");
    return *text && strchr("=+-@", *text);
}

void bl_csv_text(GString *out, const char *text)
{
    g_autofree char *cell = bl_printable(text ? text : "");
    const bool quoted = strpbrk(cell, "\",; ") != NULL;
    if (quoted)
        g_string_append_c(out, '"');
    for (const char *at = cell; *at; at++) {
        /* Where the list separator is a semicolon, a spreadsheet starts a cell after each. */
        if ((at == cell || at[-1] == ';') && starts_formula(at))
            g_string_append_c(out, '\'');
        if (*at == '"')
            g_string_append_c(out, '"');
        g_string_append_c(out, *at);
    }
    g_string_append(out, quoted ? "\"," : ",");
}

void bl_csv_number(GString *out, double value)
{
    g_string_append_printf(out, "%s,", bl_exact(value).text);
}

void bl_csv_end_row(GString *out)
{
    out->str[out->len - 1] = '\n';
}
