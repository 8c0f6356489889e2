#include "status_line.h"

#include <math.h>

#include "core/number.h"
#include "marks.h"
#include "report/wording.h"
#include "widgets.h"

/* Anything shorter is told in lines. */
#define LEAST_FIELD 0.75

#define GUI_TYPE_STATUS_LINE gui_status_line_get_type()
G_DECLARE_FINAL_TYPE(GuiStatusLine, gui_status_line, GUI, STATUS_LINE, GtkBox)

struct _GuiStatusLine {
    GtkBox parent;
    GtkLabel *activity, *source, *rate, *standard, *lock, *averaged, *corrections;
    GuiBench *bench;
};

G_DEFINE_TYPE(GuiStatusLine, gui_status_line, GTK_TYPE_BOX)

static void show_activity(GuiStatusLine *line)
{
    const GuiStatus *status = gui_bench_status(line->bench);
    const bool file = gui_bench_source_is(line->bench, GUI_SOURCE_FILE);
    if (!status->running)
        gui_label_set(line->activity,
                      status->fraction == 1 && status->field == 0 ? "■ Finished" : "■ Stopped");
    else if (file && status->field == 0 && status->fraction >= 0)
        gui_label_printf(line->activity, "▶ Reading %.0f %%", floor(100 * status->fraction));
    else
        gui_label_set(line->activity, file ? "▶ Reading" : "▶ Running");
}

static void show_lock(GuiStatusLine *line, const BlResult *result)
{
    const char *condition = gui_bench_condition(line->bench);
    const bool trouble = gui_bench_status(line->bench)->trouble != GUI_TROUBLE_NONE;
    if (condition || !result)
        gui_label_printf(line->lock, "○ No lock%s%s", trouble ? ": " : "", trouble ? condition : "");
    else
        gui_label_set(line->lock,
                      result->signal.has_burst ? "● Locked to sync and burst" : "● Locked to sync");
    gui_set_tone(GTK_WIDGET(line->lock), trouble ? BL_TONE_BAD : condition ? BL_TONE_QUIET : BL_TONE_GOOD);
}

static void show_averaged(GuiStatusLine *line, const GuiReading *reading)
{
    const char *stale = gui_bench_is_stale(line->bench) ? " (stale)" : "";
    g_autoptr(GString) text = g_string_new(NULL);
    if (reading->fields > LEAST_FIELD)
        bl_append_count(text, "", llround(reading->fields), "field", "fields");
    else
        bl_append_count(text, "", reading->result->signal.lines, "line", "lines");
    gui_label_printf(line->averaged, "%s averaged%s", text->str, stale);
}

static void show_status(GuiStatusLine *line)
{
    const GuiReading *reading = gui_bench_measured(line->bench);
    const BlResult *result = reading ? reading->result : NULL;
    const double rate_hz = gui_bench_status(line->bench)->rate_hz;
    g_autofree char *rate = rate_hz > 0 ? bl_format_si(rate_hz, "S/s") : NULL;
    g_autofree char *signal = reading ? bl_signal_text(result) : NULL;
    gui_label_set(line->rate, rate ? rate : "No rate");
    gui_label_set(line->standard, signal ? signal : "No standard");
    show_activity(line);
    show_lock(line, result);
    if (reading)
        show_averaged(line, reading);
    else
        gui_label_set(line->averaged, "Nothing averaged");
}

static void show_source(GuiStatusLine *line)
{
    const GuiSource *source = gui_bench_source(line->bench);
    gui_label_set(line->source, source ? source->title : "No source");
    gui_tooltip_set(GTK_WIDGET(line->source), source ? source->address : NULL);
}

static void add_correction(GString *text, const char *what, const char *path)
{
    g_autofree char *name = path ? g_filename_display_basename(path) : NULL;
    if (name)
        g_string_append_printf(text, "%s%s: %s", text->len ? ", " : "", what, name);
}

static void show_corrections(GuiStatusLine *line)
{
    const GuiCriteriaNames *names = &gui_bench_criteria(line->bench)->names;
    g_autoptr(GString) text = g_string_new(NULL);
    add_correction(text, "Calibration", names->calibration);
    add_correction(text, "Reference", names->reference);
    add_correction(text, "Test lines", names->lines);
    gui_label_set(line->corrections, text->str);
    gui_tooltip_set(GTK_WIDGET(line->corrections), text->str);
    gtk_widget_set_visible(GTK_WIDGET(line->corrections), text->len > 0);
}

static void gui_status_line_class_init(GuiStatusLineClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget, GUI_RESOURCE("status_line.ui"));
    gtk_widget_class_set_accessible_role(widget, ATK_ROLE_STATUSBAR);
    gtk_widget_class_bind_template_child(widget, GuiStatusLine, activity);
    gtk_widget_class_bind_template_child(widget, GuiStatusLine, source);
    gtk_widget_class_bind_template_child(widget, GuiStatusLine, rate);
    gtk_widget_class_bind_template_child(widget, GuiStatusLine, standard);
    gtk_widget_class_bind_template_child(widget, GuiStatusLine, lock);
    gtk_widget_class_bind_template_child(widget, GuiStatusLine, averaged);
    gtk_widget_class_bind_template_child(widget, GuiStatusLine, corrections);
}

static void gui_status_line_init(GuiStatusLine *line)
{
    gtk_widget_init_template(GTK_WIDGET(line));
}

GtkWidget *gui_status_line_new(GuiBench *bench)
{
    GuiStatusLine *line = g_object_new(GUI_TYPE_STATUS_LINE, NULL);
    line->bench = bench;
    gui_bench_watch(bench, "opened", G_CALLBACK(show_source), line);
    gui_bench_watch(bench, "status", G_CALLBACK(show_status), line);
    gui_bench_watch(bench, "criteria", G_CALLBACK(show_corrections), line);
    return GTK_WIDGET(line);
}
