/* A source as the user named it: an address and the options that go with it. It never changes once
 * made, so threads may share it. */
#pragma once

#include "core/request.h"

typedef enum {
    GUI_SOURCE_FILE,       /* can be read again from its start */
    GUI_SOURCE_PIPE,       /* can be read once */
    GUI_SOURCE_SIMULATOR,  /* gives samples as fast as it is asked */
    GUI_SOURCE_INSTRUMENT, /* may be lost, and come back */
} GuiSourceKind;

typedef struct {
    const char *address;
    const char *target; /* a file's path, or what follows the scheme */
    const char *title;  /* short, and valid UTF-8 */
    GuiSourceKind kind;
    BlSourceOptions options;
    GStringChunk *strings;
} GuiSource;

/* Copies what it is given. `options` may be NULL. */
GuiSource *gui_source_new(const char *address, const BlSourceOptions *options);
GuiSource *gui_source_ref(GuiSource *source);
void gui_source_unref(GuiSource *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(GuiSource, gui_source_unref)
