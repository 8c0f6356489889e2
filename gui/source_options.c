#include "source_options.h"

#include "core/number.h"

static const char *const formats[] = {"s8", "u8", "s16", "u16", "f32", NULL};
static const char *const rates[] = {"14318181.818", "17734475", "28636363.636", "40M", "100M", NULL};

const BlOption gui_source_options[GUI_OPTION_COUNT] = {
    [GUI_OPTION_FORMAT] =
        {"format", "Sample format",
         "For headerless samples: signed, unsigned or float, with their bits; little-endian",
         BL_OPTION_CHOICE, formats, NULL},
    [GUI_OPTION_RATE] = {"rate", "Sample rate",
                         "Samples a second, as 40M or 14318181.818; overrides the source's", BL_OPTION_NUMBER,
                         rates, NULL},
    [GUI_OPTION_SCALE] = {"scale", "Volts per unit",
                          "Volts per stored unit, as 7.8m. Without volts, sync is taken as nominal",
                          BL_OPTION_NUMBER, NULL, NULL},
    [GUI_OPTION_CHANNEL] =
        {"channel", "Video channel",
         "The composite or luma channel, by name or number; otherwise the first with video", BL_OPTION_TEXT,
         NULL, NULL},
    [GUI_OPTION_CHROMA_CHANNEL] = {"chroma-channel", "Chroma channel", "The C of an S-video pair",
                                   BL_OPTION_TEXT, NULL, NULL},
    [GUI_OPTION_HSYNC] = {"hsync", "HSYNC channel", "The logic channel with line or composite sync",
                          BL_OPTION_TEXT, NULL, NULL},
    [GUI_OPTION_VSYNC] = {"vsync", "VSYNC channel", "The logic channel with vertical sync", BL_OPTION_TEXT,
                          NULL, NULL},
    [GUI_OPTION_CLOCK] = {"clock", "Clock channel", "The logic channel with the FIN or 4FSC clock",
                          BL_OPTION_TEXT, NULL, NULL},
};

static const char **text_of(BlSourceOptions *options, GuiOptionId id)
{
    const char **const texts[GUI_OPTION_COUNT] = {
        [GUI_OPTION_FORMAT] = &options->format,
        [GUI_OPTION_CHANNEL] = &options->channel,
        [GUI_OPTION_CHROMA_CHANNEL] = &options->chroma_channel,
        [GUI_OPTION_HSYNC] = &options->hsync,
        [GUI_OPTION_VSYNC] = &options->vsync,
        [GUI_OPTION_CLOCK] = &options->clock,
    };
    return texts[id];
}

bool gui_source_option_set(BlSourceOptions *options, GuiOptionId id, const char *text, GError **error)
{
    const bool given = text && *text, rate = id == GUI_OPTION_RATE;
    if (gui_source_options[id].kind != BL_OPTION_NUMBER) {
        *text_of(options, id) = given ? text : NULL;
        return true;
    }
    double number = 0;
    if (given && (!bl_parse_number(text, &number) || number == 0 || (rate && number < 0))) {
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "the %s cannot be \"%s\"; give a number such as %s",
                    gui_source_options[id].key, text, rate ? "40M" : "7.8m");
        return false;
    }
    *(rate ? &options->rate_hz : &options->scale_v) = number;
    return true;
}

char *gui_source_option_text(const BlSourceOptions *options, GuiOptionId id)
{
    BlSourceOptions copy = *options;
    if (gui_source_options[id].kind != BL_OPTION_NUMBER)
        return g_strdup(*text_of(&copy, id) ? *text_of(&copy, id) : "");
    const double number = id == GUI_OPTION_RATE ? options->rate_hz : options->scale_v;
    return number != 0 ? g_strdup_printf("%.14g", number) : g_strdup("");
}
