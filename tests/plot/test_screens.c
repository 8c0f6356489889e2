/* The measurement screens, and what every view must bear. */
#include "shot.h"
#include "support/analyse.h"
#include "support/check.h"
#include "support/run.h"

#define FAIL_COLOUR 0xff7a45
#define LIMIT_COLOUR 0xf2c14e

static const BlPlotSettings DEFAULTS = {0};

typedef struct {
    BlObservation *observation;
    BlResult *result;
    BlScene scene;
} Capture;

static Capture capture_new(const Synth *synth)
{
    g_autofree float *samples_mv = synth_render(synth);
    Capture capture = {0};
    capture.observation = observe_samples(samples_mv, NULL, synth_count(synth), synth->rate_hz,
                                          &(BlAnalysisOptions){.keep_frame = true});
    assert_non_null(capture.observation);
    capture.result = bl_result_new();
    bl_measure(capture.observation, capture.result);
    capture.scene = (BlScene){.observation = capture.observation, .result = capture.result};
    return capture;
}

static void capture_clear(Capture *capture)
{
    bl_observation_free(capture->observation);
    bl_result_free(capture->result);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Capture, capture_clear)

static Capture capture_bars(BlStandardId standard, double lines)
{
    const SynthLine bars = synth_bars(bl_standard(standard)->system, 0.75);
    Synth synth = synth_standard(standard);
    synth.rate_hz = 20e6;
    synth.lines = lines;
    synth.noise_mv = 1;
    synth.bands[0] = &bars;
    return capture_new(&synth);
}

static BlMeasurement *limit(BlResult *result, const char *id, double min, double max, BlVerdict verdict)
{
    BlMeasurement *measurement = bl_result_find(result, id);
    measurement->limit = (BlLimit){.min = min, .max = max, .typical = NAN, .origin = "test"};
    measurement->verdict = verdict;
    return measurement;
}

static int count_colour(const Shot *shot, uint32_t colour)
{
    int count = 0;
    for (int y = 0; y < shot->height; y++)
        for (int x = 0; x < shot->width; x++)
            count += shot_pixel(shot, x, y) == colour;
    return count;
}

static void test_the_list_of_views(void **state)
{
    (void)state;
    for (BlViewId id = 0; id < BL_VIEW_COUNT; id++) {
        assert_int_equal(bl_view(id)->id, id);
        assert_ptr_equal(bl_view_named(bl_view(id)->name), bl_view(id));
    }
    assert_null(bl_view_named("wave"));
    assert_int_equal(bl_view_of_quantity(&(BlQuantity){.id = "dp.step3", .group = BL_GROUP_DGDP})->id,
                     BL_VIEW_DGDP);
    assert_int_equal(bl_view_of_quantity(&(BlQuantity){.id = "trap.depth", .group = BL_GROUP_RESPONSE})->id,
                     BL_VIEW_SWEEP);
    assert_int_equal(bl_view_of_quantity(&(BlQuantity){.id = "hsync.width", .group = BL_GROUP_LOGIC})->id,
                     BL_VIEW_TIMING);
}

static void test_timing_is_dimensioned_and_judged(void **state)
{
    (void)state;
    g_auto(Capture) capture = capture_bars(BL_STANDARD_PAL, 100);
    g_autoptr(Shot) shot = shot_new(BL_VIEW_TIMING, 1100, 700, 1);
    shot_draw(shot, &capture.scene, &DEFAULTS);
    assert_contains(bl_display_text(shot->display), "sync 4.70");
    assert_lacks(bl_display_text(shot->display), "fail");
    assert_int_equal(count_colour(shot, FAIL_COLOUR) + count_colour(shot, LIMIT_COLOUR), 0);

    limit(capture.result, "sync.width", 4.8, 5.2, BL_VERDICT_FAIL);
    shot_draw(shot, &capture.scene, &DEFAULTS);
    assert_contains(bl_display_text(shot->display), "4.8…5.2");
    assert_contains(bl_display_text(shot->display), "fail");
    assert_true(count_colour(shot, FAIL_COLOUR) > 100);
    assert_true(count_colour(shot, LIMIT_COLOUR) > 0);
}

/* The mean height of the trace in one column. */
static double trace_y(const Shot *shot, double x, double from_y, double to_y)
{
    double sum = 0, weight = 0;
    for (int y = (int)from_y; y < to_y; y++) {
        sum += y * shot_trace(shot, x, y);
        weight += shot_trace(shot, x, y);
    }
    return sum / weight;
}

static void test_steps_stand_in_proportion(void **state)
{
    (void)state;
    static const double STEPS[] = {0, 1, -2, 3, 4, 2};
    g_autoptr(BlResult) result = bl_result_new();
    BlCurve *curve =
        bl_result_add_curve(result, "dg.steps", BL_UNIT_NONE, BL_UNIT_PERCENT, G_N_ELEMENTS(STEPS));
    for (size_t i = 0; i < curve->count; i++) {
        curve->x[i] = (double)i;
        curve->y[i] = STEPS[i];
    }
    const BlObservation observation = {
        .signal = {.standard = bl_standard(BL_STANDARD_NTSC), .system = &bl_system_525}};
    g_autoptr(Shot) shot = shot_new(BL_VIEW_DGDP, 1200, 600, 1);
    shot_draw(shot, &(BlScene){.observation = &observation, .result = result}, &DEFAULTS);
    assert_contains(bl_display_text(shot->display), "-2.00");

    const double zero = trace_y(shot, 120, 0, 600), unit = trace_y(shot, 310, 0, 600) - zero;
    assert_true(unit < -20);
    for (size_t i = 2; i < curve->count; i++)
        assert_near(trace_y(shot, 120 + 190 * (double)i, 0, 600), zero + STEPS[i] * unit, 4);
}

static void test_the_counter_follows_a_trimmer(void **state)
{
    (void)state;
    static const BlQuantity FREQUENCY = {"subcarrier.frequency", "Frequency", BL_UNIT_HZ,
                                         BL_GROUP_SUBCARRIER};
    const BlObservation observation = {
        .signal = {.standard = bl_standard(BL_STANDARD_PAL), .system = &bl_system_625}};
    g_autoptr(BlResult) result = bl_result_new();
    g_autoptr(Shot) shot = shot_new(BL_VIEW_SUBCARRIER, 600, 300, 1);
    double needle_before = 0;
    for (int i = 0; i < 700; i++) {
        bl_result_set(result, &FREQUENCY, 4433618.75 + 0.5 * (i - 610), 0.4);
        shot_draw(shot, &(BlScene){.observation = &observation, .result = result, .time_s = 0.11 * i},
                  &DEFAULTS);
        if (i % 100 != 10)
            continue;
        int needle = 0;
        while (shot_trace(shot, needle, 122) < 200)
            needle++;
        assert_true(needle > needle_before);
        needle_before = needle;
    }
    assert_near(needle_before + 1, 300, 1.5);
    assert_contains(bl_display_text(shot->display), "4 433 663.2 Hz");
    assert_contains(bl_display_text(shot->display), "+44.5 ± 0.4 Hz");
    assert_contains(bl_display_text(shot->display), "+10.04 ppm");
    assert_true(trace_y(shot, 550, 165, 290) < trace_y(shot, 100, 165, 290) - 20);

    bl_display_reset(shot->display);
    shot_draw(shot, &(BlScene){.observation = &observation, .result = result, .time_s = 100}, &DEFAULTS);
    assert_lacks(bl_display_text(shot->display), "last minute");
}

static void test_absence_and_staleness_are_told(void **state)
{
    (void)state;
    g_auto(Capture) capture = capture_bars(BL_STANDARD_NTSC, 100);
    g_autoptr(Shot) shot = shot_new(BL_VIEW_DGDP, 600, 400, 1);
    assert_true(bl_view_has_content(bl_view(BL_VIEW_BARS), &capture.scene));
    assert_string_equal(bl_view_lack(bl_view(BL_VIEW_DGDP), &capture.scene),
                        bl_result_find(capture.result, "dg.pp")->reason);
    shot_draw(shot, &capture.scene, &DEFAULTS);
    assert_contains(bl_display_text(shot->display), bl_result_find(capture.result, "dg.pp")->reason + 1);
    assert_lacks(bl_display_text(shot->display), "STALE");
    shot_draw(shot, &(BlScene){.stale = true, .message = "the <b>scope</b> \xff\x1b was lost"}, &DEFAULTS);
    assert_contains(bl_display_text(shot->display), "The <b>scope</b> \\x");
    assert_contains(bl_display_text(shot->display), "STALE");
}

static double awkward(GRand *random)
{
    static const double VALUES[] = {NAN, INFINITY, -INFINITY, 0, -1, 1e300, -1e300, 1e-300, 1e9, 0.5, 3};
    return VALUES[g_rand_int_range(random, 0, G_N_ELEMENTS(VALUES))];
}

static void spoil(Capture *capture, GRand *random)
{
    static const char *const CURVES[] = {
        "dg.steps",         "dp.steps",         "luma.steps",          "pulse.shape",
        "bar.shape",        "chroma_luma.luma", "multiburst.waveform", "sweep.response",
        "sinx.group_delay", "noise.spectrum",   "chroma.phase_steps"};
    BlResult *result = capture->result;
    for (size_t i = 0; i < G_N_ELEMENTS(CURVES); i++) {
        if (bl_result_curve(result, CURVES[i]))
            continue;
        BlCurve *curve =
            bl_result_add_curve(result, CURVES[i], BL_UNIT_US, BL_UNIT_MV, g_rand_int_range(random, 0, 30));
        for (size_t k = 0; k < curve->count; k++) {
            curve->x[k] = g_rand_int_range(random, 0, 20) ? (double)k : awkward(random);
            curve->y[k] = g_rand_int_range(random, 0, 9) ? (double)k : awkward(random);
        }
    }
    for (unsigned i = 0; i < result->measurements->len; i++) {
        const BlMeasurement *chosen = result->measurements->pdata[i];
        if (g_rand_int_range(random, 0, 8) > 0)
            continue;
        bl_result_set(
            result,
            &(BlQuantity){chosen->quantity.id, "Spoilt", chosen->quantity.unit, chosen->quantity.group},
            awkward(random), fabs(awkward(random)));
        limit(result, chosen->quantity.id, awkward(random), awkward(random), g_rand_int_range(random, 0, 5));
    }
    BlFrame *frame = capture->observation->frame;
    for (int i = 0; frame && i < 20; i++)
        frame->samples_mv[g_rand_int_range(random, 0, (int)frame->count)] =
            (float)fmin(awkward(random), 1e30) * (i % 2 ? NAN : 1);
}

static BlPlotSettings random_settings(GRand *random)
{
    return (BlPlotSettings){
        .theme = g_rand_int_range(random, 0, 2),
        .line = g_rand_boolean(random) ? 0 : g_rand_int_range(random, -5, 700),
        .persistence_s = awkward(random),
        .sweep = g_rand_int_range(random, 0, 4),
        .filter = g_rand_int_range(random, 0, 3),
        .time_zoom = {awkward(random), awkward(random)},
        .level_zoom = {awkward(random), awkward(random)},
        .cursors = {{true, awkward(random), awkward(random)}, {true, awkward(random), awkward(random)}},
        .vector_gain = awkward(random),
        .pulse_cross = g_rand_boolean(random),
    };
}

/* shot_draw fails if cairo was upset; the sanitizers catch the rest. */
static void test_every_view_bears_anything(void **state)
{
    (void)state;
    static const int SIDES[] = {1, 20, 60, 90, 130, 280, 700};
    const struct {
        BlStandardId standard;
        double lines;
    } signals[] = {{BL_STANDARD_NTSC, 7}, {BL_STANDARD_MONO_625, 60}, {BL_STANDARD_PAL, 330}};
    g_autoptr(GRand) random = g_rand_new_with_seed(6);
    for (size_t i = 0; i < G_N_ELEMENTS(signals); i++) {
        g_auto(Capture) capture = capture_bars(signals[i].standard, signals[i].lines);
        for (int round = 0; round < 12; round++) {
            for (BlViewId view = 0; view < BL_VIEW_COUNT; view++) {
                g_autoptr(Shot) shot = shot_new(view, SIDES[g_rand_int_range(random, 0, G_N_ELEMENTS(SIDES))],
                                                SIDES[g_rand_int_range(random, 0, G_N_ELEMENTS(SIDES))], 1);
                const BlPlotSettings settings = random_settings(random);
                shot_draw(shot, &capture.scene, &settings);
                assert_int_equal(shot->geometry.view, view);
                if (shot->width >= 130 && shot->height >= 60)
                    assert_contains(bl_display_text(shot->display), bl_view(view)->title);
            }
            if (round >= 3)
                spoil(&capture, random);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_list_of_views),
        cmocka_unit_test(test_timing_is_dimensioned_and_judged),
        cmocka_unit_test(test_steps_stand_in_proportion),
        cmocka_unit_test(test_the_counter_follows_a_trimmer),
        cmocka_unit_test(test_absence_and_staleness_are_told),
        cmocka_unit_test(test_every_view_bears_anything),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
