#include "source.h"

#include <string.h>

#include "address.h"

static const char *keep(GuiSource *source, const char *text)
{
    return text && *text ? g_string_chunk_insert(source->strings, text) : NULL;
}

static GuiSourceKind kind_of(const char *scheme, const char *target)
{
    if (scheme && strcmp(scheme, "file") != 0)
        return strcmp(scheme, "sim") == 0 ? GUI_SOURCE_SIMULATOR : GUI_SOURCE_INSTRUMENT;
    const bool special = g_file_test(target, G_FILE_TEST_EXISTS) &&
                         !g_file_test(target, G_FILE_TEST_IS_REGULAR | G_FILE_TEST_IS_DIR);
    return special || strcmp(target, "-") == 0 ? GUI_SOURCE_PIPE : GUI_SOURCE_FILE;
}

static char *title_of(const GuiSource *source)
{
    if (source->kind == GUI_SOURCE_FILE)
        return g_filename_display_basename(source->target);
    return g_utf8_make_valid(strcmp(source->address, "-") == 0 ? "Standard input" : source->address, -1);
}

GuiSource *gui_source_new(const char *address, const BlSourceOptions *options)
{
    g_autofree char *scheme = gui_address_scheme(address);
    g_autoptr(BlRequest) request = gui_address_parse(address, NULL);
    GuiSource *source = g_atomic_rc_box_new0(GuiSource);
    source->strings = g_string_chunk_new(256);
    source->address = g_string_chunk_insert(source->strings, address);
    source->target = g_string_chunk_insert(source->strings, request ? bl_request_target(request) : address);
    source->kind = kind_of(scheme, source->target);
    g_autofree char *title = title_of(source);
    source->title = g_string_chunk_insert(source->strings, title);
    if (options) {
        BlSourceOptions *own = &source->options;
        *own = *options;
        const char **const texts[] = {&own->format, &own->channel, &own->chroma_channel,
                                      &own->hsync,  &own->vsync,   &own->clock};
        for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
            *texts[i] = keep(source, *texts[i]);
    }
    return source;
}

GuiSource *gui_source_ref(GuiSource *source)
{
    return g_atomic_rc_box_acquire(source);
}

static void clear(void *data)
{
    const GuiSource *source = data;
    g_string_chunk_free(source->strings);
}

void gui_source_unref(GuiSource *source)
{
    g_atomic_rc_box_release_full(source, clear);
}
