#include "screens.h"

#include "findings.h"
#include "pane.h"
#include "value_table.h"
#include "verdict.h"
#include "widgets.h"

static const GuiScreen summaries[] = {
    {"overview", "Overview", "Waveform, vectorscope, picture and the verdict together", NULL},
    {"results", "Results", "Every value with its uncertainty and verdict, and the findings", NULL},
};

GuiScreen gui_screen(int index)
{
    const int first_view = G_N_ELEMENTS(summaries);
    if (index < first_view)
        return summaries[index];
    const BlView *view = bl_view((BlViewId)(index - first_view));
    return (GuiScreen){view->name, view->label, view->summary, view};
}

int gui_screen_index(const char *name)
{
    for (int i = 0; i < GUI_SCREEN_COUNT; i++)
        if (g_str_equal(gui_screen(i).name, name))
            return i;
    return -1;
}

static void fill(GtkBuilder *builder, const char *slot, GtkWidget *widget)
{
    gtk_container_add(GTK_CONTAINER(gtk_builder_get_object(builder, slot)), widget);
}

GtkWidget *gui_screens_new(GuiBench *bench, GuiControls *controls)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(GUI_RESOURCE("screens.ui"));
    fill(builder, "waveform", gui_pane_new(bl_view(BL_VIEW_WAVEFORM), bench, controls));
    fill(builder, "vectorscope", gui_pane_new(bl_view(BL_VIEW_VECTORSCOPE), bench, controls));
    fill(builder, "picture", gui_pane_new(bl_view(BL_VIEW_PICTURE), bench, controls));
    fill(builder, "overview_verdict", gui_verdict_new(bench));
    fill(builder, "overview_values", gui_value_table_new_brief(bench));
    fill(builder, "overview_findings", gui_findings_new(bench));
    fill(builder, "results_verdict", gui_verdict_new(bench));
    fill(builder, "results_values", gui_value_table_new(bench));
    fill(builder, "results_findings", gui_findings_new(bench));

    GtkStack *stack = g_object_new(GTK_TYPE_STACK, "visible", TRUE, "homogeneous", FALSE, NULL);
    for (int i = 0; i < GUI_SCREEN_COUNT; i++) {
        const GuiScreen screen = gui_screen(i);
        gtk_stack_add_named(stack,
                            screen.view ? gui_pane_new(screen.view, bench, controls)
                                        : GTK_WIDGET(gtk_builder_get_object(builder, screen.name)),
                            screen.name);
    }
    return GTK_WIDGET(stack);
}
