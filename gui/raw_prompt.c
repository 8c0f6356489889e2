#include "raw_prompt.h"

#include <string.h>

#include "form_dialog.h"
#include "settings.h"
#include "source_options.h"

/* The questions are the source options from this one to the scale. */
static GuiOptionId first_asked(GuiBench *bench)
{
    const bool headerless = g_error_matches(gui_bench_status(bench)->error, BL_ERROR, BL_ERROR_NEEDS_FORMAT);
    return headerless ? GUI_OPTION_FORMAT : GUI_OPTION_RATE;
}

bool gui_raw_prompt_is_needed(GuiBench *bench)
{
    const GError *error = gui_bench_status(bench)->error;
    return g_error_matches(error, BL_ERROR, BL_ERROR_NEEDS_FORMAT) ||
           g_error_matches(error, BL_ERROR, BL_ERROR_NEEDS_RATE);
}

static bool accept(GuiBench *bench, const char *const *values, GError **error)
{
    BlSourceOptions options = gui_bench_source(bench)->options;
    for (GuiOptionId id = first_asked(bench); *values; id++, values++) {
        const char *key = gui_source_options[id].key;
        if (!**values && id != GUI_OPTION_SCALE) {
            g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "the %s is needed to read the samples", key);
            return false;
        }
        if (!gui_source_option_set(&options, id, *values, error))
            return false;
        /* One file's volts must not be taken for the next one's unnoticed. */
        if (id != GUI_OPTION_SCALE)
            gui_settings_set_text("raw", key, *values);
    }
    g_autoptr(GuiSource) source = gui_source_new(gui_bench_source(bench)->address, &options);
    gui_bench_open(bench, source);
    return true;
}

/* What was given, or what the file's name implies, or the last answer. */
static char *suggestion(const GuiSource *source, GuiOptionId id)
{
    const BlOption *option = &gui_source_options[id];
    const char *dot = strrchr(source->title, '.');
    g_autofree char *given = gui_source_option_text(&source->options, id);
    if (*given)
        return g_steal_pointer(&given);
    if (id == GUI_OPTION_FORMAT && dot && g_strv_contains(option->choices, dot + 1))
        return g_strdup(dot + 1);
    return gui_settings_text("raw", option->key);
}

void gui_raw_prompt_show(GtkWindow *parent, GuiBench *bench)
{
    const GuiSource *source = gui_bench_source(bench);
    g_autofree char *text =
        g_strdup_printf("“%s” %s. Volts are optional: without them, sync is taken as nominal.", source->title,
                        first_asked(bench) == GUI_OPTION_FORMAT
                            ? "has no header. If it holds raw samples, give their format and rate"
                            : "does not state its sample rate");
    GuiForm form = {.title = "Describe the Samples", .text = text, .verb = "_Open", .accept = accept};
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
    for (GuiOptionId id = first_asked(bench); id <= GUI_OPTION_SCALE; id++, form.count++) {
        g_ptr_array_add(values, suggestion(source, id));
        form.options[form.count] = &gui_source_options[id];
        form.values[form.count] = values->pdata[form.count];
    }
    gui_form_show(&form, parent, bench);
}
