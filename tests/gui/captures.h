/* Captures of closed-form video for the window to show, so that the tests know what it should read. */
#pragma once

#include "support/run.h"

#define CAPTURE_RATE "14318181.818"
/* The syncs of these captures are not nominal, so that no reading can be right by default. */
#define CAPTURE_SYNC_MV 290.0

/* NTSC 75 % bars as floats in mV, a whole number of fields from the start of one. Each field's sync is
 * `sync_step_mv` deeper than the last one's. With no step, four fields join up into a loop. */
const char *capture_write(Scratch *scratch, const char *name, int fields, double sync_step_mv);
/* Starts the program on such a file, and waits until it has been read. `option` may be NULL. */
void capture_launch(const char *path, const char *option);

/* What the table on screen gives for the sync's amplitude, or NaN. */
double sync_shown_mv(void);
