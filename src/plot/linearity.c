/* The screens of nonlinearity: differential gain and phase, and three-level chroma. */
#include "plot/steps.h"

/* Those of the charts that have steps share the body. */
static void draw_stack(const BlStage *stage, const BlSteps *const *charts, int count)
{
    int shown = 0, row = 0;
    for (int i = 0; i < count; i++)
        shown += charts[i]->count > 0;
    for (int i = 0; i < count; i++)
        if (charts[i]->count > 0)
            bl_steps_draw(charts[i], stage->canvas, bl_stage_row(stage, row++, shown));
}

static void draw_dgdp(BlStage *stage)
{
    const BlResult *result = stage->result;
    bl_stage_readings(stage,
                      (const char *const[]){"dg.pp", "dp.pp", "luma.nonlinearity", "dg.pp_over_max", NULL});
    BlSteps gain = {"Gain on each step",
                    "%",
                    1,
                    .about_zero = true,
                    .joined = true,
                    .spread = bl_measured(result, "dg.pp")};
    BlSteps phase = {"Phase on each step", "deg",          1,
                     .about_zero = true,   .joined = true, .spread = bl_measured(result, "dp.pp")};
    BlSteps luma = {"Luma: the height of each riser", "mV", 4, .joined = true};
    bl_steps_add_curve(&gain, result, "dg.steps", "dg.step");
    bl_steps_add_curve(&phase, result, "dp.steps", "dp.step");
    if (gain.count + phase.count == 0 || stage->body.height > 36 * stage->canvas->em)
        bl_steps_add_curve(&luma, result, "luma.steps", NULL);
    draw_stack(stage, (const BlSteps *const[]){&gain, &phase, &luma}, 3);
}

static const char *lack_dgdp(const BlObservation *observation, const BlResult *result)
{
    (void)observation;
    if (bl_result_curve(result, "dp.steps") || bl_result_curve(result, "luma.steps"))
        return NULL;
    return bl_lack_of_curve(result, "dg.steps", "dg.pp", "no modulated staircase was found");
}

const BlScreen bl_screen_dgdp = {lack_dgdp, draw_dgdp};

static void draw_chroma(BlStage *stage)
{
    const BlResult *result = stage->result;
    bl_stage_readings(stage, (const char *const[]){"chroma.nonlinear_gain", "chroma.nonlinear_phase",
                                                   "chroma.intermodulation", NULL});
    BlSteps gain = {"Gain of each packet, against the middle one", "%", 1, .about_zero = true,
                    .joined = true};
    BlSteps phase = {
        "Phase of each packet", "deg",          1,
        .about_zero = true,     .joined = true, .spread = bl_measured(result, "chroma.nonlinear_phase")};
    bl_steps_add_curve(&gain, result, "chroma.gain_steps", NULL);
    bl_steps_add_curve(&phase, result, "chroma.phase_steps", NULL);
    const double most = bl_limits_of(bl_measured(result, "chroma.nonlinear_gain")).high;
    for (size_t i = 0; i < gain.count; i++)
        gain.steps[i].allowed = (BlRange){-most, most};
    draw_stack(stage, (const BlSteps *const[]){&gain, &phase}, 2);
}

static const char *lack_chroma(const BlObservation *observation, const BlResult *result)
{
    (void)observation;
    return bl_lack_of_curve(result, "chroma.phase_steps", "chroma.nonlinear_phase",
                            "no three-level chroma was found");
}

const BlScreen bl_screen_chroma = {lack_chroma, draw_chroma};
