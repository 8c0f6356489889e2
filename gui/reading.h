/* What the window shows at one moment: a judged snapshot, perhaps with a later frame. It never changes once
 * made, so threads may share it. */
#pragma once

#include "criteria.h"
#include "engine/engine.h"

typedef struct GuiReading GuiReading;

struct GuiReading {
    BlObservation observation; /* a view of the snapshot's */
    const BlResult *result;
    GuiCriteria *criteria; /* what it was judged by */
    double fields;         /* the length of video that was averaged */
    double time_s;         /* on the monotonic clock */

    /* A reading owns what is new in it, and borrows the rest from its origin. */
    GuiReading *origin;
    BlSnapshot *snapshot;
    BlResult *judged;
    BlFrame *frame;
};

/* Takes the snapshot. */
GuiReading *gui_reading_new(BlSnapshot *snapshot, double fields, GuiCriteria *criteria);
/* The same values under other criteria. */
GuiReading *gui_reading_rejudge(GuiReading *reading, GuiCriteria *criteria);
/* The same values with a later frame, which it takes; or with their own if that is NULL. */
GuiReading *gui_reading_with_frame(GuiReading *reading, BlFrame *frame);

GuiReading *gui_reading_ref(GuiReading *reading);
void gui_reading_unref(GuiReading *reading);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(GuiReading, gui_reading_unref)
/* Makes `*holder` refer to `reading`. Either may be NULL. */
void gui_reading_set(GuiReading **holder, GuiReading *reading);
