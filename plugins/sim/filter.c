#include "filter.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#include "dsp/kernels.h"

#define FAITHFUL_SHARE 0.28
#define MAX_POLES 4
/* Taps below this are dropped from both ends. */
#define NEGLIGIBLE_TAP 5e-5

static double complex low_pass_response(SimLowPass filter, double hz)
{
    static const struct {
        double corner; /* where the polynomial's response is 3 dB down */
        double coefficients[MAX_POLES + 1];
    } BESSEL[MAX_POLES + 1] = {
        [1] = {1, {1, 1}},
        [2] = {1.361654, {3, 3, 1}},
        [3] = {1.755672, {15, 15, 6, 1}},
        [4] = {2.113918, {105, 105, 45, 10, 1}},
    };
    if (filter.mhz == 0)
        return 1;
    const double ratio = hz / (1e6 * filter.mhz);
    if (filter.poles == 0)
        return exp2(-pow(ratio, 4) / 2);
    const double *coefficients = BESSEL[filter.poles].coefficients;
    double complex sum = 0;
    for (int power = filter.poles; power >= 0; power--)
        sum = sum * I * ratio * BESSEL[filter.poles].corner + coefficients[power];
    return coefficients[0] / sum;
}

double complex sim_network_response(const SimNetwork *network, double hz, double tick_hz)
{
    if (hz == 0)
        return 1;
    const double half_turn = G_PI * hz / tick_hz, omega = 2 * G_PI * hz;
    double complex response = cexp(-2 * I * half_turn * network->delay_ticks);
    for (size_t i = 0; i < G_N_ELEMENTS(network->low_pass); i++)
        response *= low_pass_response(network->low_pass[i], hz);
    if (network->holds)
        response *= sin(half_turn) / half_turn;
    if (network->trap_h > 0) {
        const double complex shunt_ohms = I * (omega * network->trap_h - 1 / (omega * network->trap_f));
        response *= shunt_ohms / (network->trap_ohms + shunt_ohms);
    }
    return response;
}

static void impulse_response(const SimNetwork *network, double tick_hz, double impulse[SIM_MAX_TAPS])
{
    for (int bin = 0; bin < SIM_MAX_TAPS; bin++) {
        const double share = bin / (2.0 * SIM_MAX_TAPS);
        const double closing = fmax(0, (share - FAITHFUL_SHARE) / (0.5 - FAITHFUL_SHARE));
        const double complex turn = cexp(2 * G_PI * I * share);
        double complex wave = sim_network_response(network, share * tick_hz, tick_hz) *
                              (0.5 + 0.5 * cos(G_PI * closing)) * (bin ? 1 : 0.5) / SIM_MAX_TAPS *
                              cexp(-2 * G_PI * I * share * SIM_FILTER_LATENCY);
        for (int age = 0; age < SIM_MAX_TAPS; age++, wave *= turn)
            impulse[age] += creal(wave);
    }
}

void sim_filter_init(SimFilter *filter, const SimNetwork *network, double tick_hz)
{
    double impulse[SIM_MAX_TAPS] = {0};
    impulse_response(network, tick_hz, impulse);
    size_t newest = 0, oldest = SIM_MAX_TAPS - 1;
    while (newest < oldest && fabs(impulse[newest]) < NEGLIGIBLE_TAP)
        newest++;
    while (oldest > newest && fabs(impulse[oldest]) < NEGLIGIBLE_TAP)
        oldest--;
    double sum = 0;
    for (size_t age = newest; age <= oldest; age++)
        sum += impulse[age];
    *filter = (SimFilter){.tap_count = oldest - newest + 1, .reach = oldest};
    for (size_t i = 0; i < filter->tap_count; i++)
        filter->taps[i] = (float)(impulse[oldest - i] / sum);
}

void sim_filter_run(SimFilter *filter, const SimTrace *in, SimTrace *out, size_t count)
{
    memcpy(filter->input + filter->reach, in->at, count * sizeof(float));
    bl_kernels()->fir(filter->input, filter->taps, filter->tap_count, 0, out->at, count);
    memmove(filter->input, filter->input + count, filter->reach * sizeof(float));
}
