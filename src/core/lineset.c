#include "core/lineset.h"

#include <burstlock/base.h>

void bl_lineset_add(BlLineSet *set, int line)
{
    if (line >= 1 && line <= BL_MAX_LINE)
        set->bits[line / 64] |= UINT64_C(1) << line % 64;
}

bool bl_lineset_has(const BlLineSet *set, int line)
{
    return line >= 1 && line <= BL_MAX_LINE && set->bits[line / 64] >> line % 64 & 1;
}

int bl_lineset_count(const BlLineSet *set)
{
    int count = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(set->bits); i++)
        count += __builtin_popcountll(set->bits[i]);
    return count;
}

void bl_lineset_join(BlLineSet *set, const BlLineSet *other)
{
    for (size_t i = 0; i < G_N_ELEMENTS(set->bits); i++)
        set->bits[i] |= other->bits[i];
}

static bool add_range(BlLineSet *set, const char *text)
{
    g_auto(GStrv) ends = g_strsplit(text, "-", 2);
    gint64 first, last;
    if (!ends[0] || !g_ascii_string_to_signed(g_strstrip(ends[0]), 10, 1, BL_MAX_LINE, &first, NULL) ||
        !g_ascii_string_to_signed(g_strstrip(ends[ends[1] != NULL]), 10, first, BL_MAX_LINE, &last, NULL))
        return false;
    for (gint64 line = first; line <= last; line++)
        bl_lineset_add(set, (int)line);
    return true;
}

bool bl_lineset_parse(BlLineSet *set, const char *text, GError **error)
{
    g_auto(GStrv) ranges = g_strsplit(text, ",", -1);
    *set = (BlLineSet){0};
    bool good = ranges[0] != NULL;
    for (char **range = ranges; good && *range; range++)
        good = add_range(set, *range);
    if (!good)
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                    "\"%s\" is not a list of lines; give numbers from 1 to %d, as in 17,330 or 40-120", text,
                    BL_MAX_LINE);
    return good;
}

char *bl_lineset_format(const BlLineSet *set)
{
    GString *text = g_string_new(NULL);
    for (int line = 1; line <= BL_MAX_LINE; line++) {
        if (!bl_lineset_has(set, line))
            continue;
        if (!bl_lineset_has(set, line - 1))
            g_string_append_printf(text, "%s%d", text->len ? "," : "", line);
        else if (!bl_lineset_has(set, line + 1))
            g_string_append_printf(text, "-%d", line);
    }
    return g_string_free(text, false);
}
