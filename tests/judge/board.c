#include "judge/board.h"

#include <complex.h>

#include "judge/quantities.h"
#include "support/check.h"

#define DEGREE (G_PI / 180)

Board board_typical(BlStandardId standard)
{
    return (Board){.standard = standard,
                   .amplitude = 1,
                   .white = 1,
                   .mix = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                   .chroma_gain = 0.98,
                   .feedthrough_mv = 8,
                   .scale = 1};
}

void put(BlResult *result, const char *id, double value, double uncertainty)
{
    BlQuantity quantity;
    assert_true(bl_known_quantity(id, &quantity));
    bl_result_set(result, &quantity, value, uncertainty);
}

static void put_bar(BlResult *result, size_t bar, const char *what, double value)
{
    put(result, bl_result_printf(result, "bars.%s.%s", bl_bars[bar].name, what), value, 0.2);
}

static BlYuv encode(const Board *board, size_t bar)
{
    const bool on[3] = {bl_bars[bar].red, bl_bars[bar].green, bl_bars[bar].blue};
    double rgb[3];
    for (size_t input = 0; input < 3; input++) {
        rgb[input] = board->offset[input];
        for (size_t source = 0; source < 3; source++)
            rgb[input] +=
                board->mix[input][source] *
                (board->setup + (1 - board->setup) * on[source] * (bar ? board->amplitude : board->white));
    }
    return bl_yuv(700 * rgb[0], 700 * rgb[1], 700 * rgb[2]);
}

BlResult *board_result(const Board *board)
{
    const BlStandard *standard = bl_standard(board->standard);
    const bool pal = standard->alternates;
    BlResult *result = bl_result_new();
    result->source.rate_hz = 40e6;
    result->signal = (BlSignal){.standard = standard,
                                .system = standard->system,
                                .vertical = BL_VERTICAL_STANDARD,
                                .calibrated = true,
                                .has_burst = true,
                                .burst_alternates = pal,
                                .subcarrier_locked = true,
                                .lines = 1500};
    const double complex whole = board->feedthrough_mv * cexp(I * board->feedthrough_deg * DEGREE);
    const double complex leak = pal && !board->feedthrough_switches ? creal(whole) : whole;
    const double complex ideal = pal ? 291 * cexp(I * 135 * DEGREE) : -255, burst = ideal + leak;
    const double complex turn = cexp(I * carg(ideal / burst));
    if (pal)
        put(result, "burst.swing", 90 + 2 * carg(turn) / DEGREE, 0.1);
    put(result, "line.frequency", standard->system->line_hz, 0.01);
    put(result, "sync.width", 4.7, 0.002);
    put(result, "sync.amplitude", board->scale * (pal ? 291 : 279), 0.2 * board->scale);
    put(result, "burst.amplitude", board->scale * cabs(burst), 0.2 * board->scale);
    put(result, "subcarrier.frequency", standard->subcarrier_hz, 0.02);
    put(result, "subcarrier.error", 0, 0.02);
    put(result, "chroma.feedthrough", board->scale * board->feedthrough_mv, 0.2 * board->scale);
    put(result, "chroma.feedthrough_phase", carg(whole * turn) / DEGREE, 1);
    for (size_t bar = 0; bar < BL_BAR_COUNT; bar++) {
        const BlYuv yuv = encode(board, bar);
        const double complex chroma =
            2 * (yuv.u + I * yuv.v) * board->chroma_gain * cexp(I * board->hue_deg * DEGREE) + leak;
        put_bar(result, bar, "luma", board->scale * yuv.y);
        put_bar(result, bar, "chroma", board->scale * cabs(chroma));
        put_bar(result, bar, "phase", cabs(chroma) > 5 ? carg(chroma * turn) / DEGREE : NAN);
    }
    return result;
}

void judge_by(BlResult *result, const char *limits)
{
    g_autoptr(BlLimits) loaded = limits ? bl_limits_load(limits, NULL) : NULL;
    assert_true(loaded || !limits);
    bl_judge(result, &(BlCriteria){.limits = loaded});
}

const char *faults_of(BlResult *result)
{
    const char *ids = "";
    for (size_t i = 0; i < result->findings->len; i++) {
        const BlFinding *finding = &g_array_index(result->findings, BlFinding, i);
        if (finding->severity == BL_SEVERITY_FAULT)
            ids = bl_result_printf(result, "%s%s%s", ids, *ids ? " " : "", finding->id);
    }
    return ids;
}
