/* Running, stopping, averaging and stepping through one source, and posting what comes of it. For the
 * worker's thread only. */
#pragma once

#include "mailbox.h"
#include "pass.h"

typedef enum {
    GUI_MODE_STOPPED,
    GUI_MODE_RUN,    /* a file: measure the whole of it. Otherwise: one average after another */
    GUI_MODE_SINGLE, /* one average */
    GUI_MODE_FIELD,  /* one field of a file */
} GuiMode;

/* What lasts from one source to the next. */
typedef struct {
    GuiMailbox *mailbox;
    GuiRecording *recording;
    GuiCriteria *criteria;
    GCancellable *cancellable;
    int average_fields; /* 0 averages until a reset */
} GuiSetup;

typedef struct GuiAcquisition GuiAcquisition;

/* Starts running. `setup` must outlive it. `opening` marks its news. */
GuiAcquisition *gui_acquisition_new(const GuiSetup *setup, GuiSource *source, unsigned opening);
void gui_acquisition_free(GuiAcquisition *self);

/* When `advance` should next be called, on the monotonic clock; -1 for never. */
gint64 gui_acquisition_due_us(const GuiAcquisition *self);
/* Does a little more. Only opening an instrument takes long, and the cancellable ends that. */
void gui_acquisition_advance(GuiAcquisition *self);

/* `field` is for GUI_MODE_FIELD, from 1. */
void gui_acquisition_set_mode(GuiAcquisition *self, GuiMode mode, int field);
void gui_acquisition_reset(GuiAcquisition *self);
/* After the setup's criteria have changed. */
void gui_acquisition_rejudge(GuiAcquisition *self);
