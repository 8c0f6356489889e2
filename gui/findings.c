#include "findings.h"

#include "marks.h"
#include "report/wording.h"
#include "widgets.h"

#define GUI_TYPE_FINDINGS gui_findings_get_type()
G_DECLARE_FINAL_TYPE(GuiFindings, gui_findings, GUI, FINDINGS, GtkScrolledWindow)

typedef struct {
    GtkWidget *box;
    GtkLabel *heading, *message, *advice;
} Card;

struct _GuiFindings {
    GtkScrolledWindow parent;
    GuiBench *bench;
    GtkWidget *list;
    GArray *cards; /* filled again in place, so that the list does not flicker or lose its scroll */
    guint used;
};

G_DEFINE_TYPE(GuiFindings, gui_findings, GTK_TYPE_SCROLLED_WINDOW)

static void add_card(GuiFindings *findings)
{
    const Card card = {
        gtk_box_new(GTK_ORIENTATION_VERTICAL, 2), GTK_LABEL(gui_paragraph_new(NULL, "heading")),
        GTK_LABEL(gui_paragraph_new(NULL, NULL)), GTK_LABEL(gui_paragraph_new(NULL, "advice"))};
    gui_set_class(card.box, "finding", true);
    gtk_container_add(GTK_CONTAINER(card.box), GTK_WIDGET(card.heading));
    gtk_container_add(GTK_CONTAINER(card.box), GTK_WIDGET(card.message));
    gtk_container_add(GTK_CONTAINER(card.box), GTK_WIDGET(card.advice));
    gtk_container_add(GTK_CONTAINER(findings->list), card.box);
    g_array_append_val(findings->cards, card);
}

static const Card *next_card(GuiFindings *findings, BlTone tone, const char *message, const char *advice)
{
    if (findings->used == findings->cards->len)
        add_card(findings);
    const Card *card = &g_array_index(findings->cards, Card, findings->used++);
    g_autofree char *sentence = gui_sentence(message);
    g_autofree char *remedy = advice ? gui_sentence(advice) : NULL;
    gui_set_tone(card->box, tone);
    gui_set_tone(GTK_WIDGET(card->heading), tone);
    gui_label_set(card->message, sentence);
    gui_label_printf(card->advice, "→ %s", remedy ? remedy : "");
    gtk_widget_set_visible(GTK_WIDGET(card->advice), advice != NULL);
    gtk_widget_set_visible(card->box, TRUE);
    return card;
}

/* This one note is on nearly every reading, and its own advice is for the command line. */
static const char *advice_of(const BlFinding *finding)
{
    return g_str_equal(finding->id, "digitiser-accuracy")
               ? "state its accuracy, or load a calibration, under Setup"
               : finding->advice;
}

static void show_findings(GuiFindings *findings, const BlResult *result, bool notes)
{
    for (guint i = 0; i < result->findings->len; i++) {
        const BlFinding *finding = &g_array_index(result->findings, BlFinding, i);
        if ((finding->severity == BL_SEVERITY_NOTE) != notes)
            continue;
        const Card *card =
            next_card(findings, bl_severity_tone(finding->severity), finding->message, advice_of(finding));
        g_autofree char *name = bl_finding_heading(finding);
        gui_label_printf(card->heading, "%s: %s", gui_severity_mark(finding->severity), name);
        gtk_widget_set_margin_start(card->box, finding->consequence_of ? 18 : 0);
    }
}

static void show_limits(GuiFindings *findings, const BlResult *result)
{
    g_autoptr(GPtrArray) unmet = bl_limits_not_met(result);
    for (guint i = 0; i < unmet->len; i++) {
        const BlMeasurement *measurement = unmet->pdata[i];
        if (measurement->verdict == BL_VERDICT_UNCHECKED)
            continue;
        g_autofree char *text = bl_judgement_text(measurement);
        const Card *card = next_card(findings, bl_verdict_tone(measurement->verdict), text, NULL);
        gui_label_printf(card->heading, "%s: %s", gui_verdict_mark(measurement->verdict),
                         measurement->quantity.label);
        gtk_widget_set_margin_start(card->box, 0);
    }
}

static void update(GuiFindings *findings)
{
    const GuiReading *reading = gui_bench_measured(findings->bench);
    if (!gtk_widget_get_mapped(GTK_WIDGET(findings)))
        return;
    findings->used = 0;
    if (reading) {
        show_findings(findings, reading->result, false);
        show_limits(findings, reading->result);
        if (findings->used == 0) {
            const Card *card = next_card(findings, BL_TONE_GOOD, "no fault or warning was found", NULL);
            gui_label_set(card->heading, "✓ Nothing to fix");
            gtk_widget_set_margin_start(card->box, 0);
        }
        show_findings(findings, reading->result, true);
    }
    for (guint i = findings->used; i < findings->cards->len; i++)
        gtk_widget_hide(g_array_index(findings->cards, Card, i).box);
}

static void mark_stale(GuiFindings *findings)
{
    gui_set_class(findings->list, "stale", gui_bench_is_stale(findings->bench));
}

static void finalize(GObject *object)
{
    g_array_unref(GUI_FINDINGS(object)->cards);
    G_OBJECT_CLASS(gui_findings_parent_class)->finalize(object);
}

static void gui_findings_class_init(GuiFindingsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void gui_findings_init(GuiFindings *findings)
{
    findings->cards = g_array_new(false, false, sizeof(Card));
    findings->list = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);
    gui_set_class(findings->list, "findings", true);
    gtk_widget_show(findings->list);
    g_signal_connect_after(findings, "map", G_CALLBACK(update), NULL);
}

GtkWidget *gui_findings_new(GuiBench *bench)
{
    GuiFindings *findings =
        g_object_new(GUI_TYPE_FINDINGS, "name", "findings", "visible", TRUE, "vexpand", TRUE,
                     "hscrollbar-policy", GTK_POLICY_NEVER, "overlay-scrolling", FALSE, NULL);
    findings->bench = bench;
    gtk_container_add(GTK_CONTAINER(findings), findings->list);
    atk_object_set_name(gtk_widget_get_accessible(GTK_WIDGET(findings)), "Findings");
    gui_bench_watch(bench, "measured", G_CALLBACK(update), findings);
    gui_bench_watch(bench, "status", G_CALLBACK(mark_stale), findings);
    return GTK_WIDGET(findings);
}
