/* The control for one option that a plugin declares: a list, a tick box, an entry or a file's name. */
#pragma once

#include <burstlock/plugin.h>
#include <gtk/gtk.h>

/* Emits "changed" when the user changes it. */
#define GUI_TYPE_OPTION_FIELD gui_option_field_get_type()
G_DECLARE_FINAL_TYPE(GuiOptionField, gui_option_field, GUI, OPTION_FIELD, GtkBox)

/* `option` must outlive the field, which starts at its default. */
GuiOptionField *gui_option_field_new(const BlOption *option);
/* A label that names the field, for the caller to place. */
GtkWidget *gui_option_field_new_label(GuiOptionField *field);
/* Adds a new field and its label as a row of `grid`. */
GuiOptionField *gui_option_field_attach(const BlOption *option, GtkGrid *grid, int row);

const BlOption *gui_option_field_option(GuiOptionField *field);
/* As an address would give it; empty when not set. */
const char *gui_option_field_value(GuiOptionField *field);
/* Emits nothing. NULL is empty. */
void gui_option_field_set_value(GuiOptionField *field, const char *value);
/* False while a number field holds something else. */
bool gui_option_field_is_valid(GuiOptionField *field);
