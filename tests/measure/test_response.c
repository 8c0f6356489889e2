/* Multiburst, sweep, sin x/x and the pulses, through networks whose response is known in closed form. */
#include "support/analyse.h"
#include "support/check.h"
#include "support/expect.h"
#include "support/synth_channel.h"
#include "support/synth_patterns.h"

#define PIXEL_MHZ 6.0

static double gain_at(const SynthChannel *channel, double mhz)
{
    return cabs(synth_channel_response(channel, mhz));
}

static double response_db(const SynthChannel *channel, double mhz)
{
    return 20 * log10(gain_at(channel, mhz) / gain_at(channel, 0.5));
}

static BlResult *measure_line(BlStandardId standard, const SynthLine *line, const SynthChannel *channel)
{
    Synth synth = synth_showing(standard, line);
    synth.noise_mv = 0.2;
    synth.feedthrough_mv = 15;
    synth.subcarrier_hz += 130;
    return synth_measure_through(&synth, channel);
}

static void check_curve(const BlResult *result, const char *id, const SynthChannel *channel, double last_mhz,
                        double tolerance_db)
{
    const BlCurve *curve = bl_result_curve(result, id);
    assert_non_null(curve);
    assert_true(curve->x[curve->count - 1] > last_mhz);
    for (size_t i = 0; i < curve->count; i++)
        assert_near(curve->y[i], response_db(channel, curve->x[i]), tolerance_db);
}

static void check_packets(const BlResult *result, const SynthMultiburst *multiburst,
                          const SynthChannel *channel, double tolerance_mv)
{
    for (int i = 0; i < SYNTH_PACKETS; i++) {
        g_autofree char *amplitude = g_strdup_printf("multiburst.%d.amplitude", i + 1);
        g_autofree char *frequency = g_strdup_printf("multiburst.%d.frequency", i + 1);
        const double mhz = multiburst->packets[i].mhz;
        assert_measured(result, amplitude, multiburst->packets[i].mv * gain_at(channel, mhz), tolerance_mv);
        assert_measured(result, frequency, mhz, tolerance_mv / 200);
    }
}

static void test_multiburst_follows_a_low_pass(void **state)
{
    (void)state;
    for (BlStandardId standard = BL_STANDARD_NTSC; standard <= BL_STANDARD_PAL; standard++) {
        const SynthMultiburst multiburst = synth_multiburst(bl_standard(standard)->system);
        SynthLine line = {0};
        synth_add_multiburst(&line, &multiburst);
        for (int corner_mhz = 3; corner_mhz <= 6; corner_mhz += 3) {
            const SynthChannel channel = {.corner_mhz = corner_mhz, .delay_ns_per_mhz2 = 2};
            g_autoptr(BlResult) result = measure_line(standard, &line, &channel);
            check_packets(result, &multiburst, &channel, 0.3);
            assert_measured(result, "multiburst.flag", multiburst.flag_mv - multiburst.low_flag_mv, 0.2);
            assert_measured(result, "multiburst.4.response", response_db(&channel, multiburst.packets[3].mhz),
                            0.01);
            assert_near(bl_result_find(result, "multiburst.4.amplitude")->nominal, multiburst.packets[3].mv,
                        0.01);
            check_curve(result, "multiburst.response", &channel, 4, 0.02);
        }
    }
}

static void test_packets_that_touch(void **state)
{
    (void)state;
    SynthMultiburst multiburst = synth_multiburst(&bl_system_525);
    for (int i = 0; i < SYNTH_PACKETS; i++)
        multiburst.packets[i].to_us += 1;
    SynthLine line = {0};
    synth_add_multiburst(&line, &multiburst);
    g_autoptr(BlResult) result = measure_line(BL_STANDARD_NTSC, &line, &(SynthChannel){0});
    check_packets(result, &multiburst, &(SynthChannel){0}, 0.4);
}

static void test_weak_and_missing_packets_keep_their_numbers(void **state)
{
    (void)state;
    for (BlStandardId standard = BL_STANDARD_NTSC; standard <= BL_STANDARD_PAL; standard++) {
        SynthMultiburst multiburst = synth_multiburst(bl_standard(standard)->system);
        multiburst.packets[4].mv = 12;
        multiburst.packets[5].mv = standard == BL_STANDARD_PAL ? 0 : 300;
        SynthLine line = {0};
        synth_add_multiburst(&line, &multiburst);
        g_autoptr(BlResult) result = measure_line(standard, &line, &(SynthChannel){0});
        assert_measured(result, "multiburst.5.amplitude", 12, 0.3);
        assert_measured(result, "multiburst.5.frequency", multiburst.packets[4].mhz, 0.02);
        if (standard == BL_STANDARD_PAL)
            assert_withheld(result, "multiburst.6.amplitude", "missing");
        else
            assert_measured(result, "multiburst.6.frequency", 4.2, 0.002);
    }
}

/* Each pixel holds what the line had at its middle. */
static SynthPoint paint_pixels(double t_us, const void *data)
{
    const double pixel = t_us * PIXEL_MHZ, since_us = (pixel - round(pixel)) / PIXEL_MHZ;
    const double before_mv = synth_point(data, (round(pixel) - 0.5) / PIXEL_MHZ).luma_mv;
    const double after_mv = synth_point(data, (round(pixel) + 0.5) / PIXEL_MHZ).luma_mv;
    return (SynthPoint){.luma_mv = before_mv + (after_mv - before_mv) * synth_edge(since_us, 0, 40)};
}

static void test_a_slow_pixel_clock_leaves_images(void **state)
{
    (void)state;
    SynthMultiburst multiburst = synth_multiburst(&bl_system_625);
    multiburst.packets[3].mhz = 2.5;
    multiburst.packets[4].mv = multiburst.packets[5].mv = 0;
    SynthLine smooth = {0};
    synth_add_multiburst(&smooth, &multiburst);
    const SynthLine line = {.paint = paint_pixels, .data = &smooth};
    g_autoptr(BlResult) result = measure_line(BL_STANDARD_PAL, &line, &(SynthChannel){0});
    /* The response of a pixel, and of its Gaussian edges, which take 2.563 σ. */
    const double x = G_PI * 2.5 / PIXEL_MHZ, softening = exp(-pow(2 * G_PI * 2.5 * 0.04 / 2.563, 2) / 2);
    assert_measured(result, "multiburst.4.amplitude", 420 * sin(x) / x * softening, 1.5);
    assert_measured(result, "multiburst.4.frequency", 2.5, 0.005);
    assert_withheld(result, "multiburst.5.frequency", "missing");
}

static void test_a_packet_made_of_subcarrier(void **state)
{
    (void)state;
    SynthMultiburst multiburst = synth_multiburst(&bl_system_525);
    multiburst.packets[4].mv = 0;
    SynthLine line = {0};
    synth_add_multiburst(&line, &multiburst);
    synth_add(&line, (SynthElement){.from_us = 36, .to_us = 39, .chroma_mv = 300});
    g_autoptr(BlResult) result = measure_line(BL_STANDARD_NTSC, &line, &(SynthChannel){0});
    assert_measured(result, "multiburst.5.amplitude", 300, 1);
    assert_measured(result, "multiburst.6.frequency", 4.2, 0.002);
}

/* With the subcarrier at one phase on every line, nothing can comb it from a packet. */
static void test_a_coloured_pedestal_gives_no_multiburst(void **state)
{
    (void)state;
    const SynthMultiburst multiburst = synth_multiburst(&bl_system_525);
    SynthLine line = {0};
    synth_add_multiburst(&line, &multiburst);
    synth_add(&line, (SynthElement){.from_us = 12, .to_us = 61, .chroma_mv = 250});
    Synth synth = synth_showing(BL_STANDARD_NTSC, &line);
    synth.line_hz = synth.subcarrier_hz / 228;
    g_autoptr(BlResult) result = synth_measure(&synth);
    assert_withheld(result, "multiburst.5.amplitude", "no multiburst");
}

static void test_multiburst_through_a_trap(void **state)
{
    (void)state;
    const SynthMultiburst multiburst = synth_multiburst(&bl_system_525);
    SynthLine line = {0};
    synth_add_multiburst(&line, &multiburst);
    const SynthChannel channel = {.trap_mhz = 3.58};
    g_autoptr(BlResult) result = measure_line(BL_STANDARD_NTSC, &line, &channel);
    assert_measured(result, "multiburst.5.amplitude", 0, 1);
    assert_measured(result, "multiburst.6.amplitude", multiburst.packets[5].mv * gain_at(&channel, 4.2), 1);
}

static void test_sweep_gives_bandwidth(void **state)
{
    (void)state;
    for (int i = 0; i < 4; i++) {
        const SynthLine line = synth_sweep(0.1 * (i + 1), 6 + i);
        const SynthChannel channel = {.corner_mhz = 2.5 + i, .delay_ns_per_mhz2 = 1};
        g_autoptr(BlResult) result = measure_line(BL_STANDARD_PAL, &line, &channel);
        assert_measured(result, "luma.bandwidth", hypot(channel.corner_mhz, 0.5), 0.02);
        assert_withheld(result, "trap.frequency", "no notch");
        check_curve(result, "sweep.response", &channel, 5.5, 0.2);
    }
    const SynthLine line = synth_sweep(0.3, 6);
    g_autoptr(BlResult) result = measure_line(BL_STANDARD_PAL, &line, &(SynthChannel){0});
    assert_withheld(result, "luma.bandwidth", "where the sweep ends");
    assert_withheld(result, "multiburst.1.amplitude", "no multiburst");
}

static void test_sweep_gives_the_trap(void **state)
{
    (void)state;
    const SynthLine line = synth_sweep(0.3, 7);
    for (int i = 0; i < 4; i++) {
        const SynthChannel channel = {.trap_mhz = 2.63 + 0.8 * i, .trap_left = 0.02 + 0.1 * i};
        g_autoptr(BlResult) result = measure_line(BL_STANDARD_NTSC, &line, &channel);
        assert_measured(result, "trap.frequency", channel.trap_mhz,
                        bl_result_find(result, "trap.frequency")->uncertainty);
        assert_measured(result, "trap.frequency", channel.trap_mhz, 0.04);
        assert_measured(result, "trap.depth", -response_db(&channel, channel.trap_mhz),
                        bl_result_find(result, "trap.depth")->uncertainty);
    }
}

static void test_sinx_gives_response_and_group_delay(void **state)
{
    (void)state;
    static const double CUTOFF_MHZ[] = {4.75, 6};
    for (int pal = 0; pal <= 1; pal++) {
        const BlStandard *standard = bl_standard(pal ? BL_STANDARD_PAL : BL_STANDARD_NTSC);
        const SynthLine line = synth_sinx(&CUTOFF_MHZ[pal]);
        const SynthChannel channel = {.corner_mhz = 4.4, .delay_ns_per_mhz2 = pal ? -2 : 4};
        const double mhz = standard->subcarrier_hz / 1e6;
        g_autoptr(BlResult) result = measure_line(standard->id, &line, &channel);
        assert_measured(result, "sinx.response", response_db(&channel, mhz), 0.02);
        assert_measured(result, "sinx.group_delay", channel.delay_ns_per_mhz2 * (mhz * mhz - 0.25), 1);
        check_curve(result, "sinx.response", &channel, CUTOFF_MHZ[pal] - 0.7, 0.03);
        const BlCurve *delay = bl_result_curve(result, "sinx.group_delay");
        const double top_mhz = delay->x[delay->count - 1];
        assert_measured(result, "sinx.response_pp", -response_db(&channel, top_mhz), 0.04);
        assert_measured(result, "sinx.group_delay_pp",
                        fabs(channel.delay_ns_per_mhz2) * (top_mhz * top_mhz - 0.25), 3);
    }
}

static void test_modulated_pulse_gives_gain_and_delay(void **state)
{
    (void)state;
    for (BlStandardId id = BL_STANDARD_NTSC; id <= BL_STANDARD_PAL; id++) {
        for (int delay_ns = -300; delay_ns <= 300; delay_ns += 200) {
            SynthPulses pulses = synth_pulses(bl_standard(id)->system);
            pulses.chroma_delay_us = delay_ns / 1e3;
            pulses.chroma_gain = 0.9 + delay_ns / 1e3;
            SynthLine line = {0};
            synth_add_pulses(&line, &pulses);
            g_autoptr(BlResult) result = measure_line(id, &line, &(SynthChannel){0});
            assert_measured(result, "chroma_luma.gain", 100 * pulses.chroma_gain, 0.1);
            assert_measured(result, "chroma_luma.delay", delay_ns, 0.5);
        }
    }
}

static void test_pulse_and_bar_on_a_pedestal(void **state)
{
    (void)state;
    SynthPulses pulses = synth_pulses(&bl_system_525);
    pulses.bar_mv = 600;
    pulses.pulse_ratio = 0.9;
    pulses.echo = -0.04;
    pulses.echo_us = 1.05;
    SynthLine line = synth_flat(54);
    synth_add_pulses(&line, &pulses);
    g_autoptr(BlResult) result = measure_line(BL_STANDARD_NTSC, &line, &(SynthChannel){0});
    assert_measured(result, "bar.amplitude", 654, 0.2);
    assert_measured(result, "pulse.ratio", 90, 0.1);
    assert_measured(result, "pulse.width", 250, 0.5);
    assert_measured(result, "pulse.k_factor", 4, 0.06);
    assert_measured(result, "chroma_luma.gain", 100, 0.1);
}

static void test_a_low_sample_rate_withholds_what_it_spoils(void **state)
{
    (void)state;
    const SynthPulses pulses = synth_pulses(&bl_system_625);
    const SynthMultiburst multiburst = synth_multiburst(&bl_system_625);
    SynthLine lines[2] = {{0}};
    synth_add_pulses(&lines[0], &pulses);
    synth_add_multiburst(&lines[1], &multiburst);
    Synth synth = synth_standard(BL_STANDARD_MONO_625);
    synth.bands[0] = &lines[0];
    synth.bands[1] = &lines[1];
    synth.rate_hz = 13.5e6;
    g_autoptr(BlResult) result = synth_measure(&synth);
    assert_withheld(result, "pulse.ratio", "capture at 17 MS/s or more");
    assert_measured(result, "bar.amplitude", 700, 0.3);
    assert_measured(result, "multiburst.5.amplitude", 420, 1);
    assert_withheld(result, "multiburst.6.amplitude", "capture at 15 MS/s or more");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_multiburst_follows_a_low_pass),
        cmocka_unit_test(test_packets_that_touch),
        cmocka_unit_test(test_weak_and_missing_packets_keep_their_numbers),
        cmocka_unit_test(test_a_slow_pixel_clock_leaves_images),
        cmocka_unit_test(test_a_packet_made_of_subcarrier),
        cmocka_unit_test(test_a_coloured_pedestal_gives_no_multiburst),
        cmocka_unit_test(test_multiburst_through_a_trap),
        cmocka_unit_test(test_sweep_gives_bandwidth),
        cmocka_unit_test(test_sweep_gives_the_trap),
        cmocka_unit_test(test_sinx_gives_response_and_group_delay),
        cmocka_unit_test(test_modulated_pulse_gives_gain_and_delay),
        cmocka_unit_test(test_pulse_and_bar_on_a_pedestal),
        cmocka_unit_test(test_a_low_sample_rate_withholds_what_it_spoils),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
