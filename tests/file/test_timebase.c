/* Rates from rounded times, gaps, uneven steps, and lists of edges. */
#include <string.h>

#include "file/load.h"

#define ODD_RATE_HZ 17734475.0

typedef struct {
    const char *header, *format;
    double rate_hz, start_s;
    size_t rows;
    size_t gap_row; /* before which `gap` steps are missing; 0 for none */
    double gap;
    bool single; /* the times passed through floats */
} Times;

static Loaded *load_times(Times times)
{
    g_autoptr(GString) text = g_string_new(times.header ? times.header : "Time,CH1\n");
    for (size_t i = 0; i < times.rows; i++) {
        const double time_s =
            times.start_s +
            ((double)i + (times.gap_row && i >= times.gap_row ? times.gap : 0)) / times.rate_hz;
        g_string_append_printf(text, times.format, times.single ? (float)time_s : time_s);
        g_string_append(text, i % 2 ? ",0.5\n" : ",0.25\n");
    }
    return load_text(text->str);
}

static void rounded_times_give_a_precise_rate(void **state G_GNUC_UNUSED)
{
    static const char *const FORMATS[] = {"%.3e", "%.4g", "%.2E", "%.6f", "%.7e", "%.12f", "%.18e"};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (size_t i = 0; i < 4 * G_N_ELEMENTS(FORMATS); i++) {
        const Times times = {.format = FORMATS[i % G_N_ELEMENTS(FORMATS)],
                             .rate_hz = g_rand_double_range(random, 14e6, 100e6),
                             .rows = 20000,
                             .start_s = g_rand_double_range(random, -2e-4, 0),
                             .single = i % 2};
        g_autoptr(Loaded) loaded = load_times(times);
        assert_string_equal(loaded->records->str, "0");
        const bool warned = strstr(loaded->warnings->str, "rate-imprecise");
        assert_near(loaded->info->rate_hz / times.rate_hz, 1, warned ? 2e-4 : 2e-5);
        assert_true(!warned || strcmp(times.format, "%.2E") == 0 || strcmp(times.format, "%.6f") == 0);
    }
    g_autoptr(Loaded) fine = load_times((Times){.format = "%.9e", ODD_RATE_HZ, -0.02, 20000});
    assert_near(fine->info->rate_hz, ODD_RATE_HZ, 0.05);
    g_autoptr(Loaded) round = load_times((Times){.format = "%.3e", 62.5e6, -6.1e-4, 20000});
    assert_near(round->info->rate_hz, 62.5e6, 0);
}

static void zeros_that_pad_a_time_are_not_precision(void **state G_GNUC_UNUSED)
{
    static const char *const FORMATS[] = {"%.6f000", "%.7f000", "%.8f0"};
    for (size_t i = 0; i < G_N_ELEMENTS(FORMATS); i++) {
        g_autoptr(Loaded) loaded = load_times((Times){.format = FORMATS[i], 61.7e6, -1e-4, 30000});
        assert_string_equal(loaded->records->str, "0");
        assert_near(loaded->info->rate_hz, 61.7e6, 1e3);
    }
}

static void the_header_helps_and_is_checked(void **state G_GNUC_UNUSED)
{
    g_autoptr(Loaded) flat =
        load_times((Times){"Sample Interval,1e-9\nTime,CH1\n", "%.2e", 1e9, -0.02, .rows = 500});
    assert_near(flat->info->rate_hz, 1e9, 0);
    g_autoptr(Loaded) hopeless = load_times((Times){.format = "%.2e", 1e9, -0.02, 500});
    assert_near(hopeless->info->rate_hz, 0, 0);
    g_autoptr(Loaded) coarse =
        load_times((Times){"Sample Interval,5.64e-8\nTime,CH1\n", "%.9e", ODD_RATE_HZ, .rows = 500});
    assert_near(coarse->info->rate_hz, ODD_RATE_HZ, 0.1);
    assert_string_equal(coarse->warnings->str, "");
    g_autoptr(Loaded) thinned =
        load_times((Times){"Sample Rate,1GSa/s\nTime,CH1\n", "%.9e", 50e6, .rows = 500});
    assert_near(thinned->info->rate_hz, 50e6, 0);
    assert_contains(thinned->warnings->str, "rate-conflict");

    g_autoptr(Loaded) summed =
        load_text("; Samplerate: 12 MHz\nnanoseconds,V DC\n83,0.5\n166,0.25\n249,0.5\n332,0.25\n");
    assert_near(summed->info->rate_hz, 12e6, 0);
    g_autoptr(Loaded) digits =
        load_text("X,CH1,Start,Increment\nSequence,Volt,0,1.666667e-08\n0,0.5\n1,0.25\n");
    assert_near(digits->info->rate_hz, 60e6, 0);
    g_autoptr(Loaded) resaved = load_text("X,CH1,Start,Increment\nSequence,Volt,0,1.67E-08\n0,0.5\n1,0.25\n");
    assert_contains(resaved->warnings->str, "rate-imprecise");
}

static void a_gap_begins_a_record(void **state G_GNUC_UNUSED)
{
    static const struct {
        const char *format;
        size_t row;
        double gap;
    } CASES[] = {{"%.9e", 700, 1},   {"%.9e", 1, 1},      {"%.9e", 5, 300},
                 {"%.9e", 1999, 2},  {"%.9e", 900, -900}, {"%.9e", 900, -1},
                 {"%.9e", 900, 0.5}, {"%.6g", 1000, 1},   {"%.7f", 1200, 20}};
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(Loaded) loaded =
            load_times((Times){NULL, CASES[i].format, 40e6, -1e-5, 2000, CASES[i].row, CASES[i].gap, false});
        assert_string_equal(loaded_problem(loaded), "");
        /* A gap after the first row shows only when the next step differs. */
        g_autofree char *records = g_strdup_printf("0 %zu", MAX(CASES[i].row, 2));
        g_autofree char *line = g_strdup_printf("line %zu", MAX(CASES[i].row, 2) + 2);
        assert_string_equal(loaded->records->str, records);
        assert_contains(loaded->warnings->str, line);
        assert_near(loaded->info->rate_hz, 40e6, strstr(loaded->warnings->str, "rate-imprecise") ? 2e4 : 0);
    }
}

static void a_break_in_the_index_begins_a_record(void **state G_GNUC_UNUSED)
{
    g_autoptr(GString) text = g_string_new("index,CH1\n");
    for (int i = 0; i < 9000; i++)
        g_string_append_printf(text, "%d,%d.5\n", i < 4096 ? i : i < 5000 ? i + 1 : i - 5000, i % 3);
    g_autoptr(Loaded) loaded = load_text(text->str);
    assert_string_equal(loaded->records->str, "0 4096 5000");
    assert_contains(loaded->warnings->str, "line 4098");
    assert_near(loaded_value(loaded, 0, 8999), 2.5, 0);
}

static void uneven_steps_are_refused(void **state G_GNUC_UNUSED)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    g_autoptr(GString) simulated = g_string_new("time\tV(out)\n");
    g_autoptr(GString) slowing = g_string_new(NULL);
    double time_s = 0;
    for (int i = 0; i < 500; i++) {
        g_string_append_printf(simulated, "%.9e\t%d.5\n", time_s += g_rand_double_range(random, 1e-9, 2e-8),
                               i % 2);
        g_string_append_printf(slowing, "%.9e,%d.5\n", 1e-8 * (i + MAX(i - 300, 0)), i % 2);
    }
    g_autoptr(Loaded) varying = load_text(simulated->str);
    assert_contains(loaded_problem(varying), "even steps");
    g_autoptr(Loaded) changed = load_text(slowing->str);
    assert_contains(loaded_problem(changed), "line 304: the times");
    g_autoptr(Loaded) falling = load_times((Times){.format = "%.9e", -40e6, 0, 500});
    assert_contains(loaded_problem(falling), "in order");
}

static void assert_pulse(const Loaded *loaded, size_t channel, size_t first, size_t after)
{
    assert_int_equal(loaded->info->channels[channel].kind, BL_CHANNEL_LOGIC);
    for (size_t i = 0; i < loaded->count; i++)
        assert_near(loaded_value(loaded, channel, i), i < first || i >= after, 0);
}

static void edges_become_samples(void **state G_GNUC_UNUSED)
{
    const char *saleae =
        "Time [s],Channel 0,Channel 1\n-0.000001000,1,1\n0.000000042,1,0\n0.000004750,1,1\n0.002000000,1,1\n";
    g_autoptr(Loaded) found = load_text(saleae);
    assert_near(found->info->rate_hz, 24e6, 0);
    assert_int_equal(found->count, 48025);
    assert_pulse(found, 0, 0, 0);
    assert_pulse(found, 1, 25, 138);
    g_autoptr(Loaded) given = load_piped(saleae, strlen(saleae), &(BlSourceOptions){.rate_hz = 100e6});
    assert_pulse(given, 1, 104, 575);

    g_autoptr(Loaded) resaved =
        load_text("Time [s]\tChannel 0\n0\t1.0\n1e-6\t0.0\n5.7e-6\t1.0\n6.5e-5\t1.0\n");
    assert_string_equal(resaved->info->channels[0].name, "Channel 0");
    assert_pulse(resaved, 0, 10, 57);

    g_autoptr(Loaded) lettered = load_text("Time [s],H,V\n0,1,1\n1e-6,0,1\n5.7e-6,1,1\n6.5e-5,1,1\n");
    assert_string_equal(lettered->info->channels[1].name, "V");
    assert_pulse(lettered, 1, 0, 0);

    g_autoptr(Loaded) sigrok = load_text("; Samplerate: 12 MHz\nTime,D1\n83,1\n41583,0\n46563,1\n83083,1\n");
    assert_near(sigrok->info->rate_hz, 12e6, 0);
    assert_pulse(sigrok, 0, 500, 560);
    g_autoptr(Loaded) counted = load_text("Sample,HSYNC\n0,1\n100,0\n147,1\n640,1\n");
    assert_near(counted->info->rate_hz, 0, 0);
    assert_pulse(counted, 0, 100, 147);

    g_autoptr(Loaded) backwards = load_text("Time [s],D0\n0,1\n0.002,0\n0.001,1\n0.003,0\n");
    assert_contains(loaded_problem(backwards), "line 4: the time goes back");
    g_autoptr(Loaded) endless = load_text("Time [s],D0\n0,1\n0.002,0\n1e9,1\n");
    assert_contains(loaded_problem(endless), "limit of 2^34");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rounded_times_give_a_precise_rate),
        cmocka_unit_test(zeros_that_pad_a_time_are_not_precision),
        cmocka_unit_test(the_header_helps_and_is_checked),
        cmocka_unit_test(a_gap_begins_a_record),
        cmocka_unit_test(a_break_in_the_index_begins_a_record),
        cmocka_unit_test(uneven_steps_are_refused),
        cmocka_unit_test(edges_become_samples),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
