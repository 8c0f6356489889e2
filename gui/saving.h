/* Writes what the window shows to a file, whole or not at all. The kind of file follows its extension. */
#pragma once

#include <gtk/gtk.h>

#include "painter.h"
#include "recording.h"
#include "source.h"

typedef struct GuiSave GuiSave;

/* What to save, taken from the window. It owns all but the labels. */
struct GuiSave {
    bool (*write)(const GuiSave *save, GError **error); /* one of the three below */
    char *path;
    GuiSource *source;
    GuiCriteria *criteria;     /* its files, like the source, are never replaced */
    GuiReading *reading;       /* a report's */
    const char *const *labels; /* likewise */
    int field;                 /* likewise: the one field of a file that was measured, or 0 */
    char *trouble;             /* likewise: why the reading is stale, or NULL */
    GuiRecording *recording;   /* a capture's, unless the source is a file */
    GuiPainter *painter;       /* a display's, with the subject */
    GuiSubject subject;
    GBytes *image; /* a screen of widgets, already drawn */
};

void gui_save_free(GuiSave *save);

/* These may take long, and are for any thread. */
bool gui_save_screen(const GuiSave *save, GError **error);
bool gui_save_report(const GuiSave *save, GError **error);
bool gui_save_capture(const GuiSave *save, GError **error);

/* Runs `write`, unless that would replace a file in use. */
bool gui_save_run(const GuiSave *save, GError **error);

/* A widget as it stands, for the UI thread. */
GBytes *gui_widget_image(GtkWidget *widget, BlImageFormat format);
