/* The options and the steps that the measuring commands share. */
#pragma once

#include "api/session.h"
#include "cli/cli.h"

/* Adds the source's options, --fields and --lines. */
void bl_cli_add_analysis_options(GOptionContext *context, BlSessionOptions *options);
/* Adds --limits, --calibration, --gain-accuracy, --timebase-accuracy and --reference. */
void bl_cli_add_judging_options(GOptionContext *context, BlSessionOptions *options);

/* The whole job in one call, with progress and Ctrl-C: a snapshot whose result is judged and traceable. */
BlSnapshot *bl_cli_measure(const char *address, const BlSessionOptions *options, GError **error);
