/* The options that every source takes, declared as a plugin declares its own, so that one table serves the
 * command line and the dialogs. */
#pragma once

#include "core/request.h"

typedef enum {
    GUI_OPTION_FORMAT,
    GUI_OPTION_RATE,
    GUI_OPTION_SCALE,
    GUI_OPTION_CHANNEL,
    GUI_OPTION_CHROMA_CHANNEL,
    GUI_OPTION_HSYNC,
    GUI_OPTION_VSYNC,
    GUI_OPTION_CLOCK,
    GUI_OPTION_COUNT,
} GuiOptionId;

extern const BlOption gui_source_options[GUI_OPTION_COUNT];

/* Sets one from what was typed, which it borrows. NULL or empty is "not given". */
bool gui_source_option_set(BlSourceOptions *options, GuiOptionId id, const char *text, GError **error);
/* As it would be typed; empty when not given. The caller frees it. */
char *gui_source_option_text(const BlSourceOptions *options, GuiOptionId id);
