/* The instrument behind the window: its source, what it judges by, and its latest readings. Widgets watch
 * it and give it orders, on the UI thread. */
#pragma once

#include "worker.h"

/* Signals, none with arguments:
 *   "opened"    another source, or none; earlier readings no longer count
 *   "criteria"  other limits, calibration or reference
 *   "status"    GuiStatus has changed
 *   "measured"  new values, a few times a second
 *   "live"      a new frame
 *   "reset"     the user wants to start afresh */
#define GUI_TYPE_BENCH gui_bench_get_type()
G_DECLARE_FINAL_TYPE(GuiBench, gui_bench, GUI, BENCH, GObject)

/* Two words that stand in the place of limits: those of the simulated part, if any; and none at all. */
#define GUI_LIMITS_AUTO "auto"
#define GUI_LIMITS_NONE "none"

GuiBench *gui_bench_new(void);
/* Stops the worker, for good. */
void gui_bench_shut_down(GuiBench *bench);

/* NULL closes the source. The readings are dropped. */
void gui_bench_open(GuiBench *bench, GuiSource *source);
/* The same source at another address: the last frame stays on show until the next replaces it. */
void gui_bench_readdress(GuiBench *bench, const char *address);
/* `names->limits` may be either of the two words. After a failure nothing has changed. */
bool gui_bench_set_criteria(GuiBench *bench, const GuiCriteriaNames *names, GError **error);

void gui_bench_set_running(GuiBench *bench, bool running);
void gui_bench_single(GuiBench *bench);
/* Of a file, from 1; 0 for the whole of it. */
void gui_bench_show_field(GuiBench *bench, int field);
/* Moves from the field last asked for. */
void gui_bench_step_field(GuiBench *bench, int step);
/* 0 averages until a reset. */
void gui_bench_set_average(GuiBench *bench, int fields);
void gui_bench_reset(GuiBench *bench);

/* All of these are borrowed, and the source and the readings may be NULL. */
GuiSource *gui_bench_source(GuiBench *bench);
GuiCriteria *gui_bench_criteria(GuiBench *bench);
/* As last set: the limits may be one of the two words. */
GuiCriteriaNames gui_bench_criteria_names(GuiBench *bench);
const GuiStatus *gui_bench_status(GuiBench *bench);
GuiReading *gui_bench_measured(GuiBench *bench);
GuiReading *gui_bench_live(GuiBench *bench);
GuiRecording *gui_bench_recording(GuiBench *bench);
int gui_bench_average(GuiBench *bench);

/* Whether the readings may no longer describe the signal. */
bool gui_bench_is_stale(GuiBench *bench);
/* A few words on why there are no readings, or why they are stale; NULL when all is well. */
const char *gui_bench_condition(GuiBench *bench);
bool gui_bench_source_is(GuiBench *bench, GuiSourceKind kind);

/* Calls `watcher` with `widget` now, and at each of the signals, for as long as the widget lives.
 * `signals` is a list such as "status measured". */
void gui_bench_watch(GuiBench *bench, const char *signals, GCallback watcher, void *widget);
