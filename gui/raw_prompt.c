#include "raw_prompt.h"

#include "form_dialog.h"
#include "settings.h"
#include "source_options.h"

/* The format is last, since it is not always asked for. */
static const GuiOptionId asked[] = {GUI_OPTION_RATE, GUI_OPTION_SCALE, GUI_OPTION_FORMAT};

bool gui_raw_prompt_is_needed(GuiBench *bench)
{
    const GError *error = gui_bench_status(bench)->error;
    return g_error_matches(error, BL_ERROR, BL_ERROR_NEEDS_FORMAT) ||
           g_error_matches(error, BL_ERROR, BL_ERROR_NEEDS_RATE);
}

static bool accept(GuiBench *bench, const char *const *values, GError **error)
{
    BlSourceOptions options = gui_bench_source(bench)->options;
    for (size_t i = 0; i < G_N_ELEMENTS(asked) && values[i]; i++) {
        const BlOption *option = &gui_source_options[asked[i]];
        if (!*values[i] && asked[i] != GUI_OPTION_SCALE) {
            g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "the %s is needed to read the samples", option->key);
            return false;
        }
        if (!gui_source_option_set(&options, asked[i], values[i], error))
            return false;
        /* One file's volts must not be taken for the next one's unnoticed. */
        if (asked[i] != GUI_OPTION_SCALE)
            gui_settings_set_text("raw", option->key, values[i]);
    }
    g_autoptr(GuiSource) source = gui_source_new(gui_bench_source(bench)->address, &options);
    gui_bench_open(bench, source);
    return true;
}

void gui_raw_prompt_show(GtkWindow *parent, GuiBench *bench)
{
    const GuiSource *source = gui_bench_source(bench);
    const bool headerless = g_error_matches(gui_bench_status(bench)->error, BL_ERROR, BL_ERROR_NEEDS_FORMAT);
    g_autofree char *text =
        g_strdup_printf("“%s” %s. Volts are optional: without them, sync is taken as nominal.", source->title,
                        headerless ? "has no header. If it holds raw samples, give their rate and format"
                                   : "does not state its sample rate");
    GuiForm form = {.title = "Describe the Samples",
                    .text = text,
                    .verb = "_Open",
                    .count = G_N_ELEMENTS(asked) - !headerless,
                    .accept = accept};
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < form.count; i++) {
        form.options[i] = &gui_source_options[asked[i]];
        g_autofree char *given = gui_source_option_text(&source->options, asked[i]);
        g_ptr_array_add(values, *given ? g_strdup(given) : gui_settings_text("raw", form.options[i]->key));
        form.values[i] = values->pdata[i];
    }
    gui_form_show(&form, parent, bench);
}
