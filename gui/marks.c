#include "marks.h"

#include "widgets.h"

static const struct {
    const char *symbol, *mark;
} verdicts[] = {
    [BL_VERDICT_NONE] = {"", ""},
    [BL_VERDICT_PASS] = {"✓", "✓ pass"},
    [BL_VERDICT_MARGINAL] = {"△", "△ marginal"},
    [BL_VERDICT_FAIL] = {"✕", "✕ FAIL"},
    [BL_VERDICT_UNCHECKED] = {"–", "– unchecked"},
};

/* Each names a class and a colour in style.css. */
static const char *const tones[] = {
    [BL_TONE_PLAIN] = "plain", [BL_TONE_QUIET] = "quiet", [BL_TONE_STRONG] = "strong",
    [BL_TONE_GOOD] = "good",   [BL_TONE_DOUBT] = "doubt", [BL_TONE_BAD] = "bad",
};

const char *gui_verdict_symbol(BlVerdict verdict)
{
    return verdicts[verdict].symbol;
}

const char *gui_verdict_mark(BlVerdict verdict)
{
    return verdicts[verdict].mark;
}

const char *gui_severity_mark(BlSeverity severity)
{
    static const char *const marks[] = {
        [BL_SEVERITY_NOTE] = "Note", [BL_SEVERITY_WARNING] = "! Warning", [BL_SEVERITY_FAULT] = "✕ Fault"};
    return marks[severity];
}

void gui_set_tone(GtkWidget *widget, BlTone tone)
{
    for (size_t i = 0; i < G_N_ELEMENTS(tones); i++)
        gui_set_class(widget, tones[i], i == tone);
}

GdkRGBA gui_tone_colour(GtkWidget *widget, BlTone tone)
{
    GdkRGBA colour = {1, 1, 1, 1};
    gtk_style_context_lookup_color(gtk_widget_get_style_context(widget), tones[tone], &colour);
    return colour;
}
