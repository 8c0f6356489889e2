/* One pass through an open source: its engine, how far it has come, and whether video still arrives. For
 * the worker's thread only. */
#pragma once

#include "engine/engine.h"
#include "recording.h"
#include "source.h"

typedef struct {
    BlEngine *engine;
    BlProgress progress;
    double position;   /* fields of video since the start, through every reset */
    gint64 sampled_us; /* when samples last arrived, on the monotonic clock */

    /* Closing a source cancels its read, which must not spoil the caller's cancellable for the next. */
    GCancellable *own, *outer;
    gulong link;
    GuiRecording *recording;
    bool paced, recorded;
    gint64 due_us; /* when a source in real time would have given the samples read so far */
    double unlocked_s;
    int unlocked_records;
} GuiPass;

/* The latest samples go into `recording`, unless the source is a file. */
GuiPass *gui_pass_open(const GuiSource *source, const BlAnalysisOptions *options, GuiRecording *recording,
                       GCancellable *cancellable, GError **error);
void gui_pass_free(GuiPass *pass);

bool gui_pass_step(GuiPass *pass, GError **error);
void gui_pass_reset(GuiPass *pass);

/* Whether video has been missing for longer than it takes to lock. */
bool gui_pass_lost_signal(const GuiPass *pass);
/* The share of the source read so far, or NaN. */
double gui_pass_fraction(const GuiPass *pass);
