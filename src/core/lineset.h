/* A set of frame line numbers. All zeros is the empty set. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#define BL_MAX_LINE 1279

typedef struct {
    uint64_t bits[(BL_MAX_LINE + 1) / 64];
} BlLineSet;

/* Numbers outside 1 to BL_MAX_LINE are in no set. */
void bl_lineset_add(BlLineSet *set, int line);
bool bl_lineset_has(const BlLineSet *set, int line);
int bl_lineset_count(const BlLineSet *set);
void bl_lineset_join(BlLineSet *set, const BlLineSet *other);
/* Reads and writes lists such as "17,40-120". The caller frees the text. */
bool bl_lineset_parse(BlLineSet *set, const char *text, GError **error);
char *bl_lineset_format(const BlLineSet *set);
