#include "option_field.h"

#include <string.h>

#include "core/number.h"
#include "file_chooser.h"
#include "widgets.h"

/* Longer lists open as columns, so that they fit a small screen. */
#define LIST_ROWS 16

struct _GuiOptionField {
    GtkBox parent;
    const BlOption *option;
    GtkWidget *control; /* a combo box, a check button or an entry */
    GtkEntry *entry;    /* NULL unless text is typed */
    bool setting;
};

G_DEFINE_TYPE(GuiOptionField, gui_option_field, GTK_TYPE_BOX)

static void gui_option_field_class_init(GuiOptionFieldClass *class)
{
    gui_signal_new(class, "changed");
}

static void gui_option_field_init(GuiOptionField *field)
{
    gui_set_class(GTK_WIDGET(field), "linked", true);
}

static void on_changed(GuiOptionField *field)
{
    if (field->entry)
        gui_set_class(GTK_WIDGET(field->entry), "error", !gui_option_field_is_valid(field));
    if (!field->setting)
        g_signal_emit_by_name(field, "changed");
}

static void on_file_chosen(const char *path, GtkWidget *field)
{
    gtk_entry_set_text(GUI_OPTION_FIELD(field)->entry, path);
}

static void on_browse(GuiOptionField *field)
{
    gui_choose_file(GTK_WIDGET(field), &(GuiFileQuestion){.title = field->option->label}, on_file_chosen);
}

/* In a form that scrolls, the wheel must move the form and not whichever list passes under the pointer. */
static gboolean on_scroll(GtkWidget *list)
{
    if (gtk_widget_get_ancestor(list, GTK_TYPE_SCROLLED_WINDOW))
        g_signal_stop_emission_by_name(list, "scroll-event");
    return GDK_EVENT_PROPAGATE;
}

static GtkWidget *new_list(const BlOption *option)
{
    const bool closed = option->kind == BL_OPTION_CHOICE;
    GtkWidget *list = closed ? gtk_combo_box_text_new() : gtk_combo_box_text_new_with_entry();
    if (closed && !option->fallback)
        gtk_combo_box_text_append(GTK_COMBO_BOX_TEXT(list), "", "not set");
    int count = 0;
    for (; option->choices[count]; count++)
        gtk_combo_box_text_append(GTK_COMBO_BOX_TEXT(list), option->choices[count], option->choices[count]);
    gtk_combo_box_set_wrap_width(GTK_COMBO_BOX(list), 1 + count / LIST_ROWS);
    g_signal_connect(list, "scroll-event", G_CALLBACK(on_scroll), NULL);
    return list;
}

static void add_control(GuiOptionField *field)
{
    const BlOption *option = field->option;
    if (option->kind == BL_OPTION_FLAG) {
        field->control = gtk_check_button_new();
        g_signal_connect_swapped(field->control, "toggled", G_CALLBACK(on_changed), field);
    } else {
        field->control = option->choices ? new_list(option) : gtk_entry_new();
        g_signal_connect_swapped(field->control, "changed", G_CALLBACK(on_changed), field);
        if (option->kind != BL_OPTION_CHOICE) {
            field->entry =
                GTK_ENTRY(option->choices ? gtk_bin_get_child(GTK_BIN(field->control)) : field->control);
            gtk_entry_set_activates_default(field->entry, true);
            gtk_entry_set_placeholder_text(field->entry, option->fallback ? option->fallback : option->help);
            gui_describe(GTK_WIDGET(field->entry), option->label, option->help);
        }
    }
    gtk_widget_set_name(field->control, option->key);
    gui_describe(field->control, option->label, option->help);
    gtk_box_pack_start(GTK_BOX(field), field->control, true, true, 0);
}

GuiOptionField *gui_option_field_new(const BlOption *option)
{
    GuiOptionField *field = g_object_new(GUI_TYPE_OPTION_FIELD, NULL);
    field->option = option;
    add_control(field);
    if (option->kind == BL_OPTION_FILE) {
        GtkWidget *browse = gtk_button_new_from_icon_name("document-open-symbolic", GTK_ICON_SIZE_BUTTON);
        gui_describe(browse, "Browse", "Choose a file");
        g_signal_connect_swapped(browse, "clicked", G_CALLBACK(on_browse), field);
        gtk_container_add(GTK_CONTAINER(field), browse);
    }
    gui_option_field_set_value(field, option->fallback);
    gtk_widget_show_all(GTK_WIDGET(field));
    return field;
}

GtkWidget *gui_option_field_new_label(GuiOptionField *field)
{
    GtkWidget *label = gui_label_new(field->option->label, "dim-label");
    gtk_label_set_xalign(GTK_LABEL(label), 1);
    gtk_label_set_mnemonic_widget(GTK_LABEL(label), field->control);
    return label;
}

GuiOptionField *gui_option_field_attach(const BlOption *option, GtkGrid *grid, int row)
{
    GuiOptionField *field = gui_option_field_new(option);
    gtk_widget_set_hexpand(GTK_WIDGET(field), true);
    gtk_grid_attach(grid, gui_option_field_new_label(field), 0, row, 1, 1);
    gtk_grid_attach(grid, GTK_WIDGET(field), 1, row, 1, 1);
    return field;
}

const BlOption *gui_option_field_option(GuiOptionField *field)
{
    return field->option;
}

const char *gui_option_field_value(GuiOptionField *field)
{
    if (field->entry)
        return gtk_entry_get_text(field->entry);
    if (field->option->kind == BL_OPTION_FLAG)
        return gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(field->control)) ? "yes" : "no";
    const char *id = gtk_combo_box_get_active_id(GTK_COMBO_BOX(field->control));
    return id ? id : "";
}

void gui_option_field_set_value(GuiOptionField *field, const char *value)
{
    g_autofree char *text = g_utf8_make_valid(value ? value : "", -1);
    field->setting = true;
    if (field->entry)
        gtk_entry_set_text(field->entry, text);
    else if (field->option->kind == BL_OPTION_FLAG)
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(field->control), strcmp(text, "yes") == 0);
    else
        gtk_combo_box_set_active_id(GTK_COMBO_BOX(field->control), text);
    field->setting = false;
}

bool gui_option_field_is_valid(GuiOptionField *field)
{
    const char *text = gui_option_field_value(field);
    double number;
    return field->option->kind != BL_OPTION_NUMBER || !*text || bl_parse_number(text, &number);
}
