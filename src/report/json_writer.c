#include "report/json_writer.h"

#include <math.h>

#include "report/escape.h"

static void append_string(GString *out, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_string_append_c(out, '"');
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);
        if (character == '"' || character == '\\')
            g_string_append_c(out, '\\');
        if (g_unichar_iscntrl(character))
            g_string_append_printf(out, "\\u%04x", character);
        else
            g_string_append_unichar(out, character);
    }
    g_string_append_c(out, '"');
}

static void new_line(const BlJson *json, int indent)
{
    g_string_append_printf(json->out, "\n%*s", 2 * indent, "");
}

static void begin_member(BlJson *json, const char *key)
{
    if (json->has_members)
        g_string_append_c(json->out, ',');
    if (json->depth > 0 && json->depth <= json->open_levels)
        new_line(json, json->depth);
    else if (json->has_members)
        g_string_append_c(json->out, ' ');
    json->has_members = true;
    if (key) {
        append_string(json->out, key);
        g_string_append(json->out, ": ");
    }
}

void bl_json_open(BlJson *json, const char *key, char bracket)
{
    begin_member(json, key);
    g_string_append_c(json->out, bracket);
    json->depth++;
    json->has_members = false;
}

void bl_json_close(BlJson *json, char bracket)
{
    if (json->has_members && json->depth <= json->open_levels)
        new_line(json, json->depth - 1);
    g_string_append_c(json->out, bracket);
    json->has_members = true;
    if (--json->depth == 0)
        g_string_append_c(json->out, '\n');
}

void bl_json_text(BlJson *json, const char *key, const char *text)
{
    begin_member(json, key);
    if (text)
        append_string(json->out, text);
    else
        g_string_append(json->out, "null");
}

void bl_json_number(BlJson *json, const char *key, double value)
{
    begin_member(json, key);
    const BlDigits digits = bl_exact(value);
    g_string_append(json->out, isfinite(value) ? digits.text : "null");
}

void bl_json_flag(BlJson *json, const char *key, bool value)
{
    begin_member(json, key);
    g_string_append(json->out, value ? "true" : "false");
}

void bl_json_optional_text(BlJson *json, const char *key, const char *text)
{
    if (text)
        bl_json_text(json, key, text);
}

void bl_json_optional_number(BlJson *json, const char *key, double value)
{
    if (isfinite(value))
        bl_json_number(json, key, value);
}
