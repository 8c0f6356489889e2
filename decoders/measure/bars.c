/* Colour bars: the luma, chroma and phase in the middle of each, as a vectorscope shows them. */
#include <math.h>

#include "measure/readings.h"

#define SETUP 0.075
#define LEVEL_METHOD 2e-4 /* as a share of the value */
#define METHOD_MV 0.02
#define METHOD_DEG 0.01
/* Below this share of white, chroma is feedthrough or noise, and has no hue to speak of. */
#define LEAST_CHROMA 0.004

enum { WHITE, YELLOW, CYAN, GREEN, MAGENTA, RED, BLUE, BLACK };
typedef enum { LUMA, CHROMA, PHASE } Part;

/* 75 % or 100 %, as shares of the span from black to white. */
typedef struct {
    double setup, colours, white;
} Form;

typedef struct {
    const BlObservation *observation;
    const BlSighting *sighting;
    BlResult *result;
    Form form;
} Bars;

static BlQuantity quantity_of(BlResult *result, int bar, Part part)
{
    static const char *const PARTS[] = {"luma", "chroma", "phase"};
    const char *name = bl_bars[bar].name;
    return (BlQuantity){bl_result_printf(result, "bars.%s.%s", name, PARTS[part]),
                        bl_result_printf(result, "%c%s %s", g_ascii_toupper(name[0]), name + 1, PARTS[part]),
                        part == PHASE ? BL_UNIT_DEG : BL_UNIT_MV, BL_GROUP_BARS};
}

static void set(const Bars *bars, int bar, Part part, BlReading reading)
{
    const BlQuantity quantity = quantity_of(bars->result, bar, part);
    bl_reading_set(bars->result, &quantity, reading);
}

static BlEstimate luma_of(const BlSighting *sighting, int bar)
{
    const BlAverage *average = sighting->average;
    return bl_estimate_difference(
        bl_stretch_level(average, average->luma_mv, sighting->colour_bars.bars[bar]),
        (BlEstimate){0, average->blanking_noise_mv});
}

/* PAL's -V lines are mirrored onto +V, and count the same. */
static BlVector chroma_of(const BlSighting *sighting, int bar)
{
    const BlAverage *average = sighting->average;
    const int sides = (average->chroma_mv[0] != NULL) + (average->chroma_mv[1] != NULL);
    BlVector mean = {0};
    for (int side = 0; side < 2; side++) {
        if (!average->chroma_mv[side])
            continue;
        const BlVector vector = bl_stretch_chroma(average, side, sighting->colour_bars.bars[bar]);
        mean.mv += (side ? conj(vector.mv) : vector.mv) / sides;
        mean.error_mv = hypot(mean.error_mv, vector.error_mv / sides);
    }
    return mean;
}

/* The standard form nearest to what is seen. Black may be off the line, but red + green - yellow is not;
 * and complementary colours add up to white, even with crossed inputs. */
static Form nearest_form(const BlSighting *sighting, const BlSystem *system)
{
    double levels[BL_BAR_COUNT];
    for (int bar = 0; bar < BL_BAR_COUNT; bar++)
        levels[bar] = sighting->scale / system->white_mv * luma_of(sighting, bar).value;
    const double black = isnan(levels[BLACK]) ? levels[RED] + levels[GREEN] - levels[YELLOW] : levels[BLACK];
    Form form = {.setup = system->lines == 525 && black > SETUP / 2 ? SETUP : 0};
    const double pair = (levels[CYAN] + levels[RED] + levels[GREEN] + levels[MAGENTA]) / 2;
    const double colours = (pair - 2 * form.setup) / (1 - form.setup);
    const double white = (levels[WHITE] - form.setup) / (1 - form.setup);
    const bool full_white = white / colours > 1.16;
    form.colours = full_white || colours < 0.875 ? 0.75 : 1;
    form.white = full_white ? 1 : form.colours;
    return form;
}

static void measure_chroma(const Bars *bars, int bar, BlYuv nominal, const char *clipped)
{
    const BlObservation *observation = bars->observation;
    const BlAverage *average = bars->sighting->average;
    const bool grey = bar == WHITE || bar == BLACK;
    const char *colourless = average->chroma_mv[0] || average->chroma_mv[1]
                                 ? NULL
                                 : "there is no colour burst to measure chroma against";
    const BlVector chroma = chroma_of(bars->sighting, bar);
    const double size_mv = cabs(chroma.mv);
    set(bars, bar, CHROMA,
        (BlReading){{2 * size_mv, 2 * chroma.error_mv},
                    METHOD_MV + 2 * size_mv * LEVEL_METHOD,
                    grey ? 0 : 2 * hypot(nominal.u, nominal.v),
                    colourless ? colourless : clipped});

    /* Clipping is symmetrical about the crest of each cycle, so it leaves the phase. */
    const bool faint = size_mv < 5 * chroma.error_mv ||
                       size_mv * bars->sighting->scale < LEAST_CHROMA * observation->signal.system->white_mv;
    const double burst_error_deg = observation->burst.phase_noise_deg / sqrt((double)average->lines);
    const BlEstimate phase_deg = {fmod(carg(chroma.mv) * BL_DEG_PER_RADIAN + 360, 360),
                                  hypot(chroma.error_mv / size_mv * BL_DEG_PER_RADIAN, burst_error_deg)};
    set(bars, bar, PHASE,
        (BlReading){phase_deg, clipped ? 0.5 : METHOD_DEG,
                    grey ? NAN : fmod(atan2(nominal.v, nominal.u) * BL_DEG_PER_RADIAN + 360, 360),
                    colourless ? colourless
                    : faint    ? "this bar has next to no chroma"
                               : NULL});
}

static void withhold_bar(BlResult *result, int bar, const char *reason)
{
    for (Part part = LUMA; part <= PHASE; part++) {
        const BlQuantity quantity = quantity_of(result, bar, part);
        bl_result_withhold(result, &quantity, reason);
    }
}

static void measure_bar(const Bars *bars, int bar)
{
    const BlSpan span = bars->sighting->colour_bars.bars[bar];
    if (isnan(span.from_us)) {
        withhold_bar(bars->result, bar, "this bar is not on the line, or too little of it");
        return;
    }
    const double white_mv = bars->observation->signal.system->white_mv;
    const double on_mv =
        white_mv * (1 - bars->form.setup) * (bar == WHITE ? bars->form.white : bars->form.colours);
    const BlYuv nominal =
        bl_yuv(on_mv * bl_bars[bar].red, on_mv * bl_bars[bar].green, on_mv * bl_bars[bar].blue);
    const char *clipped = bl_reason_clipped(bars->sighting->average, span);
    const BlEstimate luma_mv = luma_of(bars->sighting, bar);
    set(bars, bar, LUMA,
        (BlReading){luma_mv, METHOD_MV + fabs(luma_mv.value) * LEVEL_METHOD,
                    nominal.y + white_mv * bars->form.setup, clipped});
    measure_chroma(bars, bar, nominal, clipped);
}

static void measure(const BlObservation *observation, BlResult *result)
{
    const BlSighting *sighting = bl_catalogue_choose(observation->catalogue, BL_ELEMENT_COLOUR_BARS);
    if (!sighting) {
        const char *reason = bl_reason_absent(observation, result, "colour bars", "bars");
        for (int bar = 0; bar < BL_BAR_COUNT; bar++)
            withhold_bar(result, bar, reason);
        return;
    }
    const Bars bars = {observation, sighting, result, nearest_form(sighting, observation->signal.system)};
    for (int bar = 0; bar < BL_BAR_COUNT; bar++)
        measure_bar(&bars, bar);
}

const BlModule bl_module_bars = {"bars", measure};
