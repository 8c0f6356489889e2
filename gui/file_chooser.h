/* Asks for a file to open or to save, without stopping the window behind. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
    const char *label;     /* "PNG image" */
    const char *extension; /* "png" */
} GuiFileType;

typedef struct {
    const char *title;
    const GuiFileType *types; /* ends in a NULL label; may be NULL */
    /* Set to save: the name offered, without extension. The extension follows the type chosen. */
    const char *save_as;
} GuiFileQuestion;

typedef void (*GuiFileChosen)(const char *path, GtkWidget *asker);

/* `chosen` is not called if the user cancels. */
void gui_choose_file(GtkWidget *asker, const GuiFileQuestion *question, GuiFileChosen chosen);
