/* Carries news from the worker to the UI thread. Only the latest of each kind is kept, so a slow window
 * skips frames and never falls behind. */
#pragma once

#include "reading.h"

/* Why the values on show, if there are any, are not those of the signal now. */
typedef enum {
    GUI_TROUBLE_NONE,
    GUI_TROUBLE_NO_SIGNAL, /* samples arrive, without video */
    GUI_TROUBLE_QUIET,     /* no samples arrive */
    GUI_TROUBLE_LOST,      /* the instrument failed, and is being opened again */
    GUI_TROUBLE_FAILED,    /* the user must put something right */
} GuiTrouble;

typedef struct {
    bool running;
    GuiTrouble trouble;
    GError *error;   /* the trouble's cause, or NULL */
    double rate_hz;  /* 0 until the source is open */
    double fraction; /* of a file, read so far; NaN when not known */
    int field;       /* the field of a file on show, from 1; 0 for the whole of it */
    int field_count; /* of a file; an estimate until it has been read to its end */
} GuiStatus;

void gui_status_assign(GuiStatus *status, const GuiStatus *from);

typedef struct {
    unsigned opening; /* which of the sources opened so far it is about */
    GuiStatus status;
    GuiReading *measured, *live; /* NULL when there is no new one */
} GuiNews;

typedef struct GuiMailbox GuiMailbox;

/* `deliver` runs on the UI thread, and borrows the news. */
GuiMailbox *gui_mailbox_new(void (*deliver)(const GuiNews *news, void *data), void *data);
/* On the UI thread, once nothing can post any more. */
void gui_mailbox_free(GuiMailbox *mailbox);
/* From any thread. Copies the news. Readings not yet delivered are dropped if `opening` has moved on. */
void gui_mailbox_post(GuiMailbox *mailbox, const GuiNews *news);
