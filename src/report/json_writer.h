/* Writes JSON as it goes. json-glib cannot keep a measurement on one line, nor a number to its digits. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Start with {.out = string, .open_levels = n}. */
typedef struct {
    GString *out;
    int open_levels; /* members this deep or less get a line each; 0 writes one line */
    int depth;
    bool has_members;
} BlJson;

/* `key` is NULL at the top and inside arrays. `bracket` is one of { [ and then } ]. */
void bl_json_open(BlJson *json, const char *key, char bracket);
void bl_json_close(BlJson *json, char bracket);

/* NULL and NaN are written as null. */
void bl_json_text(BlJson *json, const char *key, const char *text);
void bl_json_number(BlJson *json, const char *key, double value);
void bl_json_flag(BlJson *json, const char *key, bool value);
/* These leave the member out instead. */
void bl_json_optional_text(BlJson *json, const char *key, const char *text);
void bl_json_optional_number(BlJson *json, const char *key, double value);
