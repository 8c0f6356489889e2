#include "verdict.h"

#include "marks.h"
#include "report/wording.h"
#include "widgets.h"

#define GUI_TYPE_VERDICT gui_verdict_get_type()
G_DECLARE_FINAL_TYPE(GuiVerdict, gui_verdict, GUI, VERDICT, GtkBox)

struct _GuiVerdict {
    GtkBox parent;
    GtkLabel *word, *basis, *tally;
    GuiBench *bench;
};

G_DEFINE_TYPE(GuiVerdict, gui_verdict, GTK_TYPE_BOX)

static void show_reading(GuiVerdict *verdict, const GuiReading *reading)
{
    const BlResult *result = reading->result;
    const BlLimits *limits = reading->criteria->limits;
    g_autofree char *tally = bl_tally_text(result);
    g_autofree char *sentence = gui_sentence(tally);
    if (gui_bench_is_stale(verdict->bench)) {
        gui_label_set(verdict->word, "STALE");
        gui_label_printf(verdict->basis, "%s: these are the last values",
                         gui_bench_condition(verdict->bench));
        gui_set_tone(GTK_WIDGET(verdict->word), BL_TONE_DOUBT);
    } else {
        gui_label_printf(verdict->word, "%s%s%s", gui_verdict_symbol(result->verdict), limits ? " " : "",
                         bl_verdict_word(result->verdict));
        gui_label_set(verdict->basis, limits ? bl_limits_title(limits) : "Choose limits for a verdict");
        gui_set_tone(GTK_WIDGET(verdict->word), bl_verdict_tone(result->verdict));
    }
    gui_label_set(verdict->tally, sentence);
    gui_tooltip_set(GTK_WIDGET(verdict->tally), sentence);
}

static void update(GuiVerdict *verdict)
{
    const GuiReading *reading = gui_bench_measured(verdict->bench);
    if (reading) {
        show_reading(verdict, reading);
        return;
    }
    gui_label_set(verdict->word, "· · ·");
    gui_label_set(verdict->basis, gui_bench_condition(verdict->bench));
    gui_label_set(verdict->tally, "Nothing has been measured.");
    gui_tooltip_set(GTK_WIDGET(verdict->tally), NULL);
    gui_set_tone(GTK_WIDGET(verdict->word), BL_TONE_QUIET);
}

static void gui_verdict_class_init(GuiVerdictClass *class)
{
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget, GUI_RESOURCE("verdict.ui"));
    gtk_widget_class_bind_template_child(widget, GuiVerdict, word);
    gtk_widget_class_bind_template_child(widget, GuiVerdict, basis);
    gtk_widget_class_bind_template_child(widget, GuiVerdict, tally);
}

static void gui_verdict_init(GuiVerdict *verdict)
{
    gtk_widget_init_template(GTK_WIDGET(verdict));
}

GtkWidget *gui_verdict_new(GuiBench *bench)
{
    GuiVerdict *verdict = g_object_new(GUI_TYPE_VERDICT, NULL);
    verdict->bench = bench;
    gui_bench_watch(bench, "status", G_CALLBACK(update), verdict);
    return GTK_WIDGET(verdict);
}
