/* The simulated waveforms against the standards and data sheets, read without the analyser. */
#include "simulate.h"
#include "support/check.h"

#define CLEAN ",noise=0,bits=16,rate=200M"
#define NTSC_HZ 3579545.4545
#define PAL_HZ 4433618.75
/* A capture starts 12 lines before a frame. By this time the picture has begun in every standard. */
#define IN_PICTURE_US 2650

static double next_sync_us(const Recording *recording, double after_us)
{
    return crossing_us(recording, HSYNC, 0.5, false, after_us);
}

static void the_ideal_encoder_is_nominal(G_GNUC_UNUSED void **state)
{
    /* From SMPTE 170M and ITU-R BT.470. */
    static const struct {
        const char *name;
        double subcarrier_hz, line_us, sync_mv, white_mv, burst_mv, edge_us, swing_deg;
    } STANDARDS[] = {
        {"ntsc", NTSC_HZ, 63.5556, 285.7, 714.3, 285.7, 0.14, 0},
        {"pal", PAL_HZ, 64, 300, 700, 300, 0.2, 90},
        {"pal-m", 3575611.888, 63.5556, 285.7, 714.3, 300, 0.14, 90},
        {"pal-n", 3582056.25, 64, 300, 700, 300, 0.2, 90},
        {"ntsc-443", PAL_HZ, 63.5556, 285.7, 714.3, 285.7, 0.14, 0},
        {"pal-60", PAL_HZ, 63.5556, 285.7, 714.3, 300, 0.14, 90},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(STANDARDS); i++) {
        g_autofree char *address =
            g_strconcat("ideal,fields=0.2" CLEAN ",standard=", STANDARDS[i].name, NULL);
        g_autoptr(Recording) recording = simulate(address, 1 << CVBS | 1 << HSYNC);
        const double hz = STANDARDS[i].subcarrier_hz, sync_mv = STANDARDS[i].sync_mv,
                     line_us = STANDARDS[i].line_us;
        const double logic = next_sync_us(recording, IN_PICTURE_US);
        const double edge = crossing_us(recording, CVBS, -sync_mv / 2, false, logic - 0.5);
        assert_near(edge, logic, 0.004);
        assert_near(crossing_us(recording, CVBS, -sync_mv / 2, true, edge) - edge, 4.7, 0.001);
        assert_near(crossing_us(recording, CVBS, -sync_mv / 2, false, edge + line_us - 0.5) - edge, line_us,
                    0.001);
        assert_near(crossing_us(recording, CVBS, -0.9 * sync_mv, false, edge) -
                        crossing_us(recording, CVBS, -0.1 * sync_mv, false, edge - 0.5),
                    STANDARDS[i].edge_us, 0.002);
        assert_near(fit_tone(recording, CVBS, hz, edge + 1, edge + 4).level_mv, -sync_mv, 0.1);
        assert_near(fit_tone(recording, CVBS, hz, edge + 12, edge + 15).level_mv, STANDARDS[i].white_mv, 0.1);

        const Tone burst = fit_tone(recording, CVBS, hz, edge + 6.1, edge + 7.1);
        const Tone next = fit_tone(recording, CVBS, hz, edge + line_us + 6.1, edge + line_us + 7.1);
        assert_near(cabs(burst.wave_mv), STANDARDS[i].burst_mv, 0.2);
        assert_near(fabs(lead_deg(next.wave_mv, burst.wave_mv)), STANDARDS[i].swing_deg, 0.05);
    }
}

static void ideal_bars_match_the_table(G_GNUC_UNUSED void **state)
{
    /* 100 % bars without setup, in IRE. */
    static const double BARS[][3] = {{88.60, 89.47, 167.08}, {70.10, 126.47, 283.46}, {58.70, 118.09, 240.71},
                                     {41.30, 118.09, 60.71}, {29.90, 126.47, 103.46}, {11.40, 89.47, 347.08}};
    g_autoptr(Recording) recording = simulate("ideal,fields=0.2" CLEAN, 1 << CVBS | 1 << HSYNC);
    const double edge = next_sync_us(recording, IN_PICTURE_US);
    const Tone burst = fit_tone(recording, CVBS, NTSC_HZ, edge + 6.1, edge + 7.1);
    for (size_t i = 0; i < G_N_ELEMENTS(BARS); i++) {
        const double centre = edge + 9.2 + 6.607 * (i + 1.5);
        const Tone bar = fit_tone(recording, CVBS, NTSC_HZ, centre - 2, centre + 2);
        assert_near(0.14 * bar.level_mv, BARS[i][0], 0.02);
        assert_near(0.14 * cabs(bar.wave_mv), BARS[i][1], 0.2); /* the table scales U by 0.4921, not 0.493 */
        assert_near(remainder(lead_deg(bar.wave_mv, burst.wave_mv) + 180 - BARS[i][2], 360), 0, 0.1);
    }
    /* Burst crosses zero at the sync's edge. */
    const double exact = crossing_us(recording, CVBS, -1000 / 7.0, false, edge - 0.5);
    assert_near(remainder(lead_deg(burst.wave_mv, cexp(-2 * G_PI * I * NTSC_HZ * exact / 1e6)), 180), 0, 0.5);
}

static void rasters_have_their_pulses(G_GNUC_UNUSED void **state)
{
    static const struct {
        const char *options;
        int equalisers, line_syncs, long_pulses; /* in a frame */
    } RASTERS[] = {
        {"standard=ntsc", 24, 525 - 18, 12},     {"standard=pal", 20, 625 - 15, 10},
        {"scan=240p", 24, 524 - 18, 12},         {"scan=288p,vsync=unserrated", 0, 624 - 8, 2},
        {"scan=240p,vsync=xnor", 0, 524 - 8, 6},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(RASTERS); i++) {
        g_autofree char *address =
            g_strconcat("ad725,fields=2,rate=20M,pattern=black,", RASTERS[i].options, NULL);
        g_autoptr(Recording) recording = simulate(address, 1 << Y);
        int counts[3] = {0};
        for (double fall = crossing_us(recording, Y, -120, false, 0); !isnan(fall);) {
            const double rise = crossing_us(recording, Y, -120, true, fall), width = rise - fall;
            if (isnan(rise))
                break;
            counts[(width > 3) + (width > 6)]++;
            fall = crossing_us(recording, Y, -120, false, rise);
        }
        assert_int_equal(counts[0], RASTERS[i].equalisers);
        assert_near(counts[1], RASTERS[i].line_syncs - 0.5, 0.5); /* the last may be cut short */
        assert_int_equal(counts[2], RASTERS[i].long_pulses);
    }
}

typedef struct {
    double least, most;
} Spread;

/* Of the delay from HSYNC to the sync on Y, over many lines. */
static Spread delay_ns(const char *address)
{
    g_autofree char *whole = g_strconcat(address, ",pattern=black,fields=0.6" CLEAN, NULL);
    g_autoptr(Recording) recording = simulate(whole, 1 << Y | 1 << HSYNC);
    Spread spread = {INFINITY, -INFINITY};
    double sync = IN_PICTURE_US;
    for (int line = 0; line < 100; line++) {
        sync = next_sync_us(recording, sync + 1);
        const double delay = 1e3 * (crossing_us(recording, Y, -120, false, sync) - sync);
        spread = (Spread){fmin(spread.least, delay), fmax(spread.most, delay)};
    }
    return spread;
}

static void sync_is_latched_where_the_data_sheet_says(G_GNUC_UNUSED void **state)
{
    const Spread steady = delay_ns("ad725"), latched = delay_ns("ad725,timing=asynchronous,ppm=100");
    const Spread unclocked = delay_ns("ad724,clock=crystal,ppm=100");
    assert_near(steady.most, 310, 30);
    assert_near(steady.most - steady.least, 0, 7);
    assert_near(latched.most - latched.least, 140, 10);
    assert_near(unclocked.most - unclocked.least, 0, 7);
}

static double burst_mv(const char *options)
{
    g_autofree char *address = g_strconcat("ad723,fields=0.2" CLEAN ",", options, NULL);
    g_autoptr(Recording) recording = simulate(address, 1 << C | 1 << HSYNC);
    const double sync = next_sync_us(recording, IN_PICTURE_US);
    return cabs(fit_tone(recording, C, NTSC_HZ, sync + 6.5, sync + 7.5).wave_mv);
}

static void only_sync_of_the_right_width_earns_a_burst(G_GNUC_UNUSED void **state)
{
    assert_near(burst_mv("fault=sync-width-outside-burst-window,amount=2.6"), 10.5, 0.2);
    assert_near(burst_mv("fault=sync-width-outside-burst-window,amount=3"), 250, 1);
    assert_near(burst_mv("fault=sync-width-outside-burst-window,amount=5.1"), 250, 1);
    assert_near(burst_mv("fault=sync-width-outside-burst-window,amount=5.5"), 10.5, 0.2);
}

static void corners_lie_just_inside_the_limits(G_GNUC_UNUSED void **state)
{
    assert_near(burst_mv("corner=min"), 187, 2);
    assert_near(burst_mv("corner=max"), 313, 2);
}

static void composite_is_the_sum_of_y_and_c(G_GNUC_UNUSED void **state)
{
    g_autoptr(Recording) recording =
        simulate("ideal,standard=pal,pattern=matrix,fields=1,noise=0,bits=16", 1 << CVBS | 1 << Y | 1 << C);
    for (size_t i = 0; i < recording->count; i++)
        assert_near(recording->samples[CVBS][i], recording->samples[Y][i] + recording->samples[C][i], 0.05);
}

static void the_coupling_capacitor_starts_charged(G_GNUC_UNUSED void **state)
{
    g_autoptr(Recording) coupled = simulate("ad725,pattern=white,fields=2,rate=20M", 1 << CVBS);
    assert_near(fit_tone(coupled, CVBS, NTSC_HZ, 0, 33366).level_mv, 0, 0.5);
    g_autoptr(Recording) direct = simulate("ad723,pattern=black,fields=0.2", 1 << CVBS | 1 << HSYNC);
    const double sync = next_sync_us(direct, IN_PICTURE_US);
    assert_near(fit_tone(direct, CVBS, NTSC_HZ, sync + 20, sync + 50).level_mv, 456, 0.5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ideal_encoder_is_nominal),
        cmocka_unit_test(ideal_bars_match_the_table),
        cmocka_unit_test(rasters_have_their_pulses),
        cmocka_unit_test(sync_is_latched_where_the_data_sheet_says),
        cmocka_unit_test(only_sync_of_the_right_width_earns_a_burst),
        cmocka_unit_test(corners_lie_just_inside_the_limits),
        cmocka_unit_test(composite_is_the_sum_of_y_and_c),
        cmocka_unit_test(the_coupling_capacitor_starts_charged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
