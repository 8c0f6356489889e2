/* The simulator's building blocks against their definitions. */
#include <glib.h>

#include "sim/edge.h"
#include "sim/filter.h"
#include "sim/sampler.h"
#include "support/check.h"

#define TICK_HZ 30e6
#define COUNT 1000

static void resampling_follows_a_sine(G_GNUC_UNUSED void **state)
{
    static SimSincTable table;
    static SimTrace in, out;
    sim_sinc_table_fill(&table);
    const double radians = 2 * G_PI * 0.27, step = 0.7131;
    for (int i = 0; i < COUNT; i++)
        in.at[i] = (float)sin(radians * i);
    const SimSampler samplers[] = {sim_sample_portably, sim_sampler()};
    for (size_t k = 0; k < G_N_ELEMENTS(samplers); k++) {
        samplers[k](in.at, &table, 0, (uint64_t)ldexp(step, SIM_FRACTION_BITS), out.at, COUNT);
        for (int i = 0; i < COUNT; i++)
            assert_near(out.at[i], sin(radians * (SIM_SINC_TAPS / 2.0 - 1 + step * i)), 2e-4);
    }
}

/* What the filter does to a sine, less its fixed latency. It is fed in two uneven parts. */
static double complex measured_response(const SimNetwork *network, double hz)
{
    static SimFilter filter;
    static SimTrace trace;
    sim_filter_init(&filter, network, TICK_HZ);
    const double radians = 2 * G_PI * hz / TICK_HZ;
    const int first = 333, second = 900;
    for (int i = 0; i < first; i++)
        trace.at[i] = (float)cos(radians * i);
    sim_filter_run(&filter, &trace, &trace, first);
    for (int i = 0; i < second; i++)
        trace.at[i] = (float)cos(radians * (first + i));
    sim_filter_run(&filter, &trace, &trace, second);
    double complex sum = 0;
    for (int i = 0; i < second; i++)
        sum += trace.at[i] * cexp(-I * radians * (first + i - SIM_FILTER_LATENCY));
    return 2 * sum / second;
}

static void bessel_filters_have_their_corner_and_delay(G_GNUC_UNUSED void **state)
{
    /* The tabulated delay of a Bessel filter whose corner is 1 rad/s. */
    static const double DELAY[] = {[2] = 1.3617, [3] = 1.7557, [4] = 2.1139};
    for (int poles = 2; poles <= 4; poles++) {
        const SimNetwork network = {.low_pass = {{poles, 4}}};
        assert_near(cabs(measured_response(&network, 4e6)), M_SQRT1_2, 1e-3);
        assert_near(-carg(measured_response(&network, 1e6)), DELAY[poles] / 4, 2e-3);
    }
}

static void the_trap_nulls_its_resonance(G_GNUC_UNUSED void **state)
{
    const SimNetwork network = {.trap_ohms = 1000, .trap_h = 68e-6, .trap_f = 23.28e-12};
    assert_near(cabs(measured_response(&network, 4e6)), 0, 2e-3);
    /* At 3 MHz the reactances are 1282 and 2279 ohms. */
    assert_near(cabs(measured_response(&network, 3e6)), 997 / hypot(997, 1000), 2e-3);
}

static void edges_keep_their_time_between_ticks(G_GNUC_UNUSED void **state)
{
    SimEdge edge;
    for (int rise = 0; rise <= 8; rise += 4) {
        sim_edge_init(&edge, rise);
        for (int tenth = 0; tenth < 10; tenth++) {
            const double from = 30 + tenth / 10.0, to = from + 2.37 + 5 * tenth;
            float samples[128] = {0};
            sim_edge_add_pulse(&edge, from, to, 2, samples, G_N_ELEMENTS(samples));
            double area = 0, moment = 0;
            for (int i = 0; i < (int)G_N_ELEMENTS(samples); i++) {
                area += samples[i];
                moment += (double)i * samples[i];
            }
            assert_near(area, 2 * (to - from), 2e-3);
            assert_near(moment / area, (from + to) / 2, 2e-3);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {

        cmocka_unit_test(resampling_follows_a_sine),
        cmocka_unit_test(bessel_filters_have_their_corner_and_delay),
        cmocka_unit_test(the_trap_nulls_its_resonance),
        cmocka_unit_test(edges_keep_their_time_between_ticks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
