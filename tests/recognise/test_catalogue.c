/* Test signals are found by their shape, named, and chosen between; pictures are not taken for them. */
#include <string.h>

#include "recognise/catalogue.h"
#include "support/analyse.h"
#include "support/check.h"
#include "support/expect.h"
#include "support/synth_channel.h"
#include "support/synth_patterns.h"

static SynthLine composite(const BlSystem *system, bool modulated_pulse, bool modulated_stairs)
{
    SynthLine line = {0};
    SynthPulses pulses = synth_pulses(system);
    SynthStairs stairs = synth_insertion_stairs(system);
    pulses.modulated_width_us *= modulated_pulse;
    stairs.chroma_mv *= modulated_stairs;
    synth_add_pulses(&line, &pulses);
    synth_add_stairs(&line, &stairs);
    return line;
}

static SynthLine fcc_composite(void)
{
    SynthLine line = {0};
    SynthPulses pulses = synth_pulses(&bl_system_525);
    SynthStairs stairs = synth_insertion_stairs(&bl_system_525);
    pulses.pulse_us = 35.5;
    pulses.modulated_us = 39.5;
    pulses.bar_from_us = 43.9;
    pulses.bar_to_us = 62;
    pulses.bar_mv = 680;
    stairs.chroma_from_us = 9.5;
    stairs.first_us = 13;
    stairs.chroma_to_us = 28;
    stairs.end_us = 30;
    synth_add_pulses(&line, &pulses);
    synth_add_stairs(&line, &stairs);
    return line;
}

static SynthLine combination(const BlSystem *system)
{
    SynthLine line = {0};
    const SynthMultiburst multiburst = synth_multiburst(system);
    const SynthThreeLevel chroma = synth_three_level(system);
    synth_add_multiburst(&line, &multiburst);
    if (system->lines == 525)
        synth_add_three_level(&line, &chroma);
    return line;
}

static SynthLine fcc_multiburst(void)
{
    SynthLine line = {0};
    synth_add_multiburst(&line, &(SynthMultiburst){714,
                                                   0,
                                                   286,
                                                   {{18.2, 26.7, 0.5, 429},
                                                    {28.2, 34.2, 1.25, 429},
                                                    {35.2, 40.2, 2, 429},
                                                    {41.2, 46.2, 3, 429},
                                                    {47.2, 52.2, 3.58, 429},
                                                    {53.2, 58.2, 4.1, 429}}});
    return line;
}

static SynthLine line_331(bool three_levels)
{
    SynthLine line = synth_flat(350);
    SynthThreeLevel chroma = synth_three_level(&bl_system_625);
    if (!three_levels)
        chroma.mv[0] = chroma.mv[1] = chroma.mv[2];
    synth_add_three_level(&line, &chroma);
    synth_add(&line, (SynthElement){
                         .from_us = 34, .to_us = 60, .edge_ns = 1000, .chroma_mv = 420, .chroma_deg = 75});
    return line;
}

static SynthLine stairs_line(size_t risers, bool modulated, bool on_pedestal)
{
    SynthLine line = {0};
    SynthStairs stairs = synth_full_stairs(&bl_system_625, risers);
    stairs.pedestal_mv = 105 * on_pedestal;
    stairs.chroma_mv *= modulated * (on_pedestal ? 0.7 : 1);
    for (size_t i = 0; on_pedestal && i < risers; i++)
        stairs.risers_mv[i] *= 0.7;
    synth_add_stairs(&line, &stairs);
    return line;
}

static SynthLine ramp(void)
{
    return (SynthLine){.count = 2,
                       .elements = {{.from_us = 14, .to_us = 60, .rise_mv = 640},
                                    {.from_us = 12, .to_us = 59, .chroma_mv = 280, .chroma_deg = 180}}};
}

/* As generated; through a soft encoder with a trap and feedthrough; at a tenth and ten times; and on two
 * noisy lines at four times the subcarrier. */
static void check_found(BlStandardId standard, SynthLine line, const char *ids)
{
    const double subcarrier_hz = bl_standard(standard)->subcarrier_hz;
    const SynthChannel channels[] = {
        {.gain = 1},
        {.corner_mhz = 4, .delay_ns_per_mhz2 = 6, .trap_mhz = 0.8e-6 * subcarrier_hz, .trap_left = 0.2},
        {.gain = 0.1},
        {.gain = 10},
        {.gain = 1}};
    for (size_t i = 0; i < G_N_ELEMENTS(channels); i++) {
        Synth synth = synth_showing(standard, &line);
        synth.noise_mv = 2 * channels[i].gain;
        synth.feedthrough_mv = i == 1 ? 70 : 15;
        synth.subcarrier_hz += 130;
        if (i == 4) {
            synth.rate_hz = 4 * subcarrier_hz;
            synth.lines = 6;
            synth.noise_mv = 8;
        }
        g_autoptr(BlResult) result = synth_measure_through(&synth, &channels[i]);
        assert_signals(result, ids);
    }
}

static void test_standard_lines_are_named(void **state)
{
    (void)state;
    check_found(BL_STANDARD_NTSC, composite(&bl_system_525, true, true), "ntc7-composite");
    check_found(BL_STANDARD_NTSC, combination(&bl_system_525), "ntc7-combination");
    check_found(BL_STANDARD_NTSC, fcc_composite(), "fcc-composite");
    check_found(BL_STANDARD_NTSC, fcc_multiburst(), "fcc-multiburst");
    check_found(BL_STANDARD_PAL, composite(&bl_system_625, true, false), "j63-17");
    check_found(BL_STANDARD_PAL, combination(&bl_system_625), "j63-18");
    check_found(BL_STANDARD_PAL, composite(&bl_system_625, false, true), "j63-330");
    check_found(BL_STANDARD_PAL, line_331(true), "j63-331");
    check_found(BL_STANDARD_PAL, line_331(false), "j63-331-bar");
}

static void test_full_line_signals_are_named(void **state)
{
    (void)state;
    static const double CUTOFF_MHZ = 4.75;
    for (size_t risers = 5; risers <= 10; risers += 5) {
        check_found(BL_STANDARD_PAL, stairs_line(risers, false, false), "staircase");
        check_found(BL_STANDARD_NTSC, stairs_line(risers, true, false), "modulated-staircase");
        check_found(BL_STANDARD_PAL, stairs_line(risers, true, true), "modulated-staircase");
    }
    check_found(BL_STANDARD_NTSC, ramp(), "modulated-ramp");
    check_found(BL_STANDARD_PAL, synth_sweep(0.3, 6), "sweep");
    check_found(BL_STANDARD_PAL, synth_sweep(0.3, 1.8), "sweep");
    check_found(BL_STANDARD_NTSC, synth_sinx(&CUTOFF_MHZ), "sinx");
    check_found(BL_STANDARD_PAL, synth_sinx(&CUTOFF_MHZ), "sinx");
    check_found(BL_STANDARD_NTSC, synth_bars(&bl_system_525, 0.75), "colour-bars");
    check_found(BL_STANDARD_PAL, synth_flat(350), "flat");
}

static SynthPoint paint_gratings(double t_us, const void *data)
{
    (void)data;
    static const double MHZ[] = {0.5, 0.75, 1, 1.5, 2, 2.5};
    const int packet = (int)floor((t_us - 14) / 7.5);
    const double wave =
        packet >= 0 && packet < 6 ? tanh(8 * sin(2 * G_PI * MHZ[packet] * (t_us - 14 - 7.5 * packet))) : 0;
    return (SynthPoint){.luma_mv = 250 * wave};
}

static void test_look_alikes_are_not(void **state)
{
    (void)state;
    SynthLine lines[] = {stairs_line(4, true, false),
                         stairs_line(7, false, false),
                         stairs_line(8, true, false),
                         stairs_line(6, false, false),
                         stairs_line(5, true, false),
                         composite(&bl_system_625, true, false),
                         synth_flat(350),
                         {0},
                         synth_flat(350)};
    for (size_t i = 0; i < lines[4].count; i++)
        lines[4].elements[i].chroma_deg = 25 * (double)i; /* steps of changing hue */
    lines[5].count = 5; /* a white box and thin lines, beside a coloured box */
    synth_add(&lines[5], (SynthElement){.from_us = 40, .to_us = 50, .luma_mv = 200, .chroma_mv = 400});
    lines[6].paint = paint_gratings;
    for (int i = 0; i < 6; i++) /* a crosshatch, and a scale of saturation */
        synth_add(&lines[7],
                  (SynthElement){
                      .form = SYNTH_PULSE, .from_us = 14 + 8 * i, .to_us = 14.2 + 8 * i, .luma_mv = 700});
    for (int i = 0; i < 5; i++)
        synth_add(&lines[8],
                  (SynthElement){.from_us = 14 + 8 * i, .to_us = 22 + 8 * i, .chroma_mv = 130 * (i + 1)});
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        Synth synth = synth_showing(BL_STANDARD_PAL, &lines[i]);
        synth.noise_mv = 1;
        g_autoptr(BlResult) result = synth_measure(&synth);
        assert_signals(result, "");
        assert_withheld(result, "dg.pp", "put the \"staircase\" pattern on the board");
    }
}

static SynthLine random_picture(GRand *random)
{
    SynthLine line = {0};
    const double longest_us = g_rand_double_range(random, 3, 16), colourful = g_rand_double(random);
    for (double at_us = 10.5; at_us < 61 && line.count < SYNTH_MAX_ELEMENTS;) {
        const double end_us = fmin(at_us + g_rand_double_range(random, 0.2, longest_us), 62);
        synth_add(&line, (SynthElement){.from_us = at_us,
                                        .to_us = end_us,
                                        .luma_mv = g_rand_double_range(random, 0, 700),
                                        .chroma_mv = g_rand_double(random) < colourful
                                                         ? g_rand_double_range(random, 0, 400)
                                                         : 0,
                                        .chroma_deg = g_rand_double_range(random, 0, 360)});
        at_us = end_us;
    }
    return line;
}

static void test_random_pictures_hold_no_test_signal(void **state)
{
    (void)state;
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    for (int screen = 0; screen < 25; screen++) {
        SynthLine lines[SYNTH_MAX_BANDS];
        Synth synth = synth_standard(screen % 2 ? BL_STANDARD_PAL : BL_STANDARD_NTSC);
        for (size_t i = 0; i < SYNTH_MAX_BANDS; i++) {
            lines[i] = random_picture(random);
            synth.bands[i] = &lines[i];
        }
        synth.rate_hz = 20e6;
        synth.lines = synth.field_lines;
        synth.noise_mv = 3;
        g_autoptr(BlResult) result = synth_measure(&synth);
        assert_signals(result, "");
    }
}

/* Its frequency rises, but not evenly; and it is no multiburst either. */
static SynthPoint paint_log_sweep(double t_us, const void *data)
{
    (void)data;
    const double gate = synth_edge(t_us, 12, 250) - synth_edge(t_us, 60, 250);
    return (SynthPoint){.luma_mv = 210 * gate * sin(2 * G_PI * 0.4 * 18 * expm1((t_us - 12) / 18))};
}

static void test_a_logarithmic_sweep_gives_no_value(void **state)
{
    (void)state;
    SynthLine line = synth_flat(350);
    line.paint = paint_log_sweep;
    const Synth synth = synth_showing(BL_STANDARD_PAL, &line);
    g_autoptr(BlResult) result = synth_measure(&synth);
    assert_signals(result, "");
}

static const BlTestSignal *signal_named(const BlResult *result, const char *id)
{
    for (size_t i = 0; i < result->test_signals->len; i++)
        if (strcmp(g_array_index(result->test_signals, BlTestSignal, i).id, id) == 0)
            return &g_array_index(result->test_signals, BlTestSignal, i);
    return NULL;
}

static void test_signals_are_never_mixed(void **state)
{
    (void)state;
    const SynthLine ntc7 = composite(&bl_system_525, true, true), fcc = fcc_composite();
    Synth synth = synth_standard(BL_STANDARD_NTSC);
    synth.rate_hz = 27e6;
    synth.insertions[0].number = 281;
    synth.insertions[0].line = &fcc;
    synth.insertions[1].number = 17;
    synth.insertions[1].line = &ntc7;
    synth.lines = 3 * synth.field_lines; /* which holds line 281 twice, and line 17 once */
    g_autoptr(BlResult) tie = synth_measure(&synth);
    assert_measured(tie, "bar.amplitude", 714.29, 0.2);
    g_autofree char *where = bl_lineset_format(&signal_named(tie, "fcc-composite")->where);
    assert_string_equal(where, "281");

    g_autofree float *samples = synth_render(&synth);
    BlAnalysisOptions options = {0};
    bl_lineset_add(&options.lines, 281);
    g_autoptr(BlResult) narrowed =
        measure_samples(samples, NULL, synth_count(&synth), synth.rate_hz, &options);
    assert_signals(narrowed, "fcc-composite");
    assert_measured(narrowed, "bar.amplitude", 680, 0.2);
    assert_withheld(narrowed, "multiburst.1.amplitude", "on the chosen lines");

    synth.insertions[2].number = 18;
    synth.insertions[2].line = &fcc;
    g_autoptr(BlResult) outnumbered = synth_measure(&synth);
    assert_measured(outnumbered, "bar.amplitude", 680, 0.2);
}

static void test_field_square_wave(void **state)
{
    (void)state;
    const SynthLine white = synth_flat(700), black = synth_flat(0), grey = synth_flat(350);
    Synth synth = synth_standard(BL_STANDARD_PAL);
    synth.rate_hz = 20e6;
    synth.bands[0] = synth.bands[3] = &black;
    synth.bands[1] = synth.bands[2] = &white;
    g_autoptr(BlObservation) observation = synth_observe(&synth);
    const BlSquareWave *wave = bl_catalogue_square_wave(observation->catalogue);
    assert_non_null(wave);
    assert_near(wave->from_line, 24 + 284.5 / 4, 1);
    assert_near(wave->to_line, 24 + 284.5 * 3 / 4, 1);
    assert_near(wave->level_mv, 700, 1);
    g_autoptr(BlResult) result = synth_measure(&synth);
    assert_signals(result, "flat field-square-wave");

    synth.bands[3] = &grey;
    g_autoptr(BlResult) other = synth_measure(&synth);
    assert_signals(other, "flat");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_standard_lines_are_named),
        cmocka_unit_test(test_full_line_signals_are_named),
        cmocka_unit_test(test_look_alikes_are_not),
        cmocka_unit_test(test_random_pictures_hold_no_test_signal),
        cmocka_unit_test(test_a_logarithmic_sweep_gives_no_value),
        cmocka_unit_test(test_signals_are_never_mixed),
        cmocka_unit_test(test_field_square_wave),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
