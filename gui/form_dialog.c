#include "form_dialog.h"

#include "option_field.h"
#include "widgets.h"

#define GUI_TYPE_FORM_DIALOG gui_form_dialog_get_type()
G_DECLARE_FINAL_TYPE(GuiFormDialog, gui_form_dialog, GUI, FORM_DIALOG, GtkDialog)

struct _GuiFormDialog {
    GtkDialog parent;
    GtkLabel *text, *problem;
    GtkGrid *grid;
    GtkButton *accept_button;
    GuiOptionField *fields[GUI_FORM_MOST_FIELDS];
    bool (*accept)(GuiBench *bench, const char *const *values, GError **error);
    GuiBench *bench;
};

G_DEFINE_TYPE(GuiFormDialog, gui_form_dialog, GTK_TYPE_DIALOG)

static void respond(GtkDialog *widget, int response)
{
    GuiFormDialog *dialog = GUI_FORM_DIALOG(widget);
    const char *values[GUI_FORM_MOST_FIELDS + 1] = {0};
    for (size_t i = 0; i < GUI_FORM_MOST_FIELDS && dialog->fields[i]; i++)
        values[i] = gui_option_field_value(dialog->fields[i]);
    g_autoptr(GError) error = NULL;
    if (response == GTK_RESPONSE_ACCEPT && !dialog->accept(dialog->bench, values, &error))
        gui_label_set_problem(dialog->problem, error);
    else
        gtk_widget_destroy(GTK_WIDGET(dialog));
}

static void gui_form_dialog_class_init(GuiFormDialogClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    GTK_DIALOG_CLASS(class)->response = respond;
    gtk_widget_class_set_template_from_resource(widget, GUI_RESOURCE("form_dialog.ui"));
    gtk_widget_class_bind_template_child(widget, GuiFormDialog, text);
    gtk_widget_class_bind_template_child(widget, GuiFormDialog, problem);
    gtk_widget_class_bind_template_child(widget, GuiFormDialog, grid);
    gtk_widget_class_bind_template_child(widget, GuiFormDialog, accept_button);
}

static void gui_form_dialog_init(GuiFormDialog *dialog)
{
    gtk_widget_init_template(GTK_WIDGET(dialog));
}

void gui_form_show(const GuiForm *form, GtkWindow *parent, GuiBench *bench)
{
    GuiFormDialog *dialog = g_object_new(GUI_TYPE_FORM_DIALOG, "use-header-bar", TRUE, "transient-for",
                                         parent, "title", form->title, NULL);
    dialog->accept = form->accept;
    dialog->bench = bench;
    gui_label_set(dialog->text, form->text);
    gtk_button_set_label(dialog->accept_button, form->verb);
    for (size_t i = 0; i < form->count; i++) {
        dialog->fields[i] = gui_option_field_attach(form->options[i], dialog->grid, (int)i);
        gui_option_field_set_value(dialog->fields[i], form->values[i]);
    }
    gtk_widget_child_focus(GTK_WIDGET(dialog->grid), GTK_DIR_TAB_FORWARD);
    gtk_window_present(GTK_WINDOW(dialog));
}
