/* The thread on which all acquisition and analysis run. These calls are for the UI thread; each returns at
 * once, and what comes of it arrives through the mailbox. */
#pragma once

#include "acquisition.h"

typedef struct GuiWorker GuiWorker;

/* The mailbox and the recording must outlive it. */
GuiWorker *gui_worker_new(GuiMailbox *mailbox, GuiRecording *recording, GuiCriteria *criteria);
/* Interrupts the thread and waits for it. */
void gui_worker_free(GuiWorker *worker);

/* Closes the source, and runs another unless that is NULL. `opening` marks its news. */
void gui_worker_open(GuiWorker *worker, GuiSource *source, GuiCriteria *criteria, unsigned opening);
/* `interrupt`, with GUI_MODE_STOPPED, also gives up whatever an instrument is being asked. */
void gui_worker_set_mode(GuiWorker *worker, GuiMode mode, int field, bool interrupt);
/* Starts a new average, of so many fields; 0 for no end. */
void gui_worker_average(GuiWorker *worker, int fields);
/* For criteria that analyse as the last did. */
void gui_worker_rejudge(GuiWorker *worker, GuiCriteria *criteria);
