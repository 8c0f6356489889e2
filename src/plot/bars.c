/* Colour bars: luma, chroma and phase, each against its nominal value. */
#include "plot/steps.h"

static BlColour colour_of(const BlBar *bar)
{
    return (BlColour){bar->red ? 0.78 : 0.24, bar->green ? 0.78 : 0.24, bar->blue ? 0.78 : 0.24};
}

static const char *name_of(const BlStage *stage, size_t bar)
{
    return stage->body.width > 44 * stage->canvas->em ? bl_bars[bar].name : bl_bar_symbol(bar);
}

static void draw_levels(const BlStage *stage, BlRect box, const char *part, const char *caption)
{
    BlSteps steps = {caption, "mV", .least_span = 50};
    BlColour colours[BL_BAR_COUNT];
    for (size_t i = 0; i < BL_BAR_COUNT; i++) {
        const BlMeasurement *level = bl_measured(stage->result, "bars.%s.%s", bl_bars[i].name, part);
        BlStep *step = bl_steps_add(&steps, name_of(stage, i), level ? level->value : NAN, level);
        colours[i] = colour_of(&bl_bars[i]);
        step->colour = &colours[i];
        step->nominal = level ? level->nominal : NAN;
    }
    bl_steps_draw(&steps, stage->canvas, box);
}

static void draw_phases(const BlStage *stage, BlRect box)
{
    BlSteps steps = {"Phase, plotted as its error", "deg", .least_span = 4, .about_zero = true};
    for (size_t i = 0; i < BL_BAR_COUNT; i++) {
        const BlMeasurement *phase = bl_measured(stage->result, "bars.%s.phase", bl_bars[i].name);
        const double nominal = phase ? phase->nominal : NAN;
        BlStep *step = bl_steps_add(&steps, name_of(stage, i),
                                    phase ? remainder(phase->value - nominal, 360) : NAN, phase);
        step->shown = phase && isfinite(nominal) ? phase->value : NAN;
        step->allowed = (BlRange){remainder(step->allowed.low - nominal, 360),
                                  remainder(step->allowed.high - nominal, 360)};
    }
    bl_steps_draw(&steps, stage->canvas, box);
}

static bool has_part(const BlResult *result, const char *part)
{
    for (size_t i = 0; i < BL_BAR_COUNT; i++)
        if (bl_measured(result, "bars.%s.%s", bl_bars[i].name, part))
            return true;
    return false;
}

static void draw(BlStage *stage)
{
    const BlBarKind kind = bl_bar_kind(stage, BL_TARGETS_AUTO);
    bl_stage_remark(stage, "%ld %% bars%s", lround(100 * kind.amplitude),
                    kind.black_mv > 0 ? " with setup" : "");
    bl_stage_footnote(stage,
                      (const char *const[]){"bars.yellow.luma", "bars.green.luma", "bars.yellow.chroma",
                                            "bars.green.chroma", "bars.green.phase", NULL});
    const bool luma = has_part(stage->result, "luma"), chroma = has_part(stage->result, "chroma"),
               phase = has_part(stage->result, "phase");
    const int rows = luma + chroma + phase;
    if (luma)
        draw_levels(stage, bl_stage_row(stage, 0, rows), "luma", "Luma");
    if (chroma)
        draw_levels(stage, bl_stage_row(stage, luma, rows), "chroma", "Chroma, peak to peak");
    if (phase)
        draw_phases(stage, bl_stage_row(stage, rows - 1, rows));
}

static const char *lack(const BlObservation *observation, const BlResult *result)
{
    (void)observation;
    if (has_part(result, "luma") || has_part(result, "phase"))
        return NULL;
    return bl_lack_of_value(result, "bars.green.luma", "no colour bars were found");
}

const BlScreen bl_screen_bars = {lack, draw};
