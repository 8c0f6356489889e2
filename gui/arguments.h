/* The command line. */
#pragma once

#include "criteria.h"
#include "source.h"
#include "source_options.h"

typedef struct {
    bool version;
    GuiSource *source; /* NULL when started bare */
    GuiCriteriaNames criteria;
    char *screen;
    char **labels;

    /* As typed. */
    char *source_options[GUI_OPTION_COUNT];
    char *limits, *calibration, *reference, *lines, *gain_accuracy, *timebase_accuracy;
} GuiArguments;

/* Needs no display. --help prints and exits. Clear the arguments even after a failure. */
bool gui_arguments_parse(GuiArguments *arguments, const char *const *argv, GError **error);
void gui_arguments_clear(GuiArguments *arguments);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(GuiArguments, gui_arguments_clear)
