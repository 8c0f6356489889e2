#include "core/text.h"

#include <glib.h>
#include <stdbool.h>

static bool is_printable(gunichar character)
{
    /* XML refuses the last two code points of the basic plane. */
    return g_unichar_validate(character) && !g_unichar_iscntrl(character) && character != 0xfffe &&
           character != 0xffff;
}

char *bl_printable(const char *text)
{
    GString *safe = g_string_new(NULL);
    while (*text) {
        const gunichar character = g_utf8_get_char_validated(text, -1);
        if (is_printable(character)) {
            g_string_append_unichar(safe, character);
            text = g_utf8_next_char(text);
        } else {
            g_string_append_printf(safe, "\\x%02x", (unsigned char)*text++);
        }
    }
    return g_string_free(safe, false);
}
