#include "judge/bar_fit.h"

#include <math.h>
#include <stddef.h>

#include "dsp/fit.h"

#define TERMS (BL_PRIMARIES + 1)
#define ROUNDS 30
/* The rms by which bars may depart from every mix, as a share of the mix. */
#define MOST_NONLINEARITY 0.08
/* Dead inputs leave ties. These costs, as shares of the mix's power, settle them for the plainer story. */
#define COST_OF_CHROMA_ERROR 0.004
#define COST_OF_CROSSING 0.002
/* Below this the chroma says too little of the offsets. */
#define LEAST_CHROMA_GAIN 0.3

static const int ORDERS[][BL_PRIMARIES] = {{0, 1, 2}, {1, 0, 2}, {2, 1, 0}, {0, 2, 1}, {1, 2, 0}, {2, 0, 1}};

typedef struct {
    double luma;
    double complex chroma;
} Colour;

static double power(Colour colour)
{
    return colour.luma * colour.luma + creal(colour.chroma * conj(colour.chroma));
}

static Colour primary(int input)
{
    const BlYuv yuv = bl_yuv(input == 0, input == 1, input == 2);
    return (Colour){yuv.y, yuv.u + I * yuv.v};
}

static void to_rgb(Colour colour, double rgb[BL_PRIMARIES])
{
    const Colour red = primary(0), green = primary(1), blue = primary(2);
    rgb[0] = colour.luma + cimag(colour.chroma) * (1 - red.luma) / cimag(red.chroma);
    rgb[2] = colour.luma + creal(colour.chroma) * (1 - blue.luma) / creal(blue.chroma);
    rgb[1] = (colour.luma - red.luma * rgb[0] - blue.luma * rgb[2]) / green.luma;
}

/* What each source adds to the output, and then what is there with all three off. */
static bool separate_sources(const BlBarReading *bars, Colour parts[TERMS])
{
    BlFit y = {.terms = TERMS}, u = y, v = y;
    for (size_t i = 1; i < BL_BAR_COUNT; i++) {
        const double terms[TERMS] = {bl_bars[i].red, bl_bars[i].green, bl_bars[i].blue, 1};
        if (!bars[i].measured)
            continue;
        bl_fit_add(&y, terms, bars[i].luma);
        bl_fit_add(&u, terms, creal(bars[i].chroma));
        bl_fit_add(&v, terms, cimag(bars[i].chroma));
    }
    BlFitSolution luma, in_phase, quadrature;
    if (y.count <= TERMS || !bl_fit_solve(&y, &luma) || !bl_fit_solve(&u, &in_phase) ||
        !bl_fit_solve(&v, &quadrature))
        return false;
    for (size_t i = 0; i < TERMS; i++)
        parts[i] = (Colour){luma.coefficient[i], in_phase.coefficient[i] + I * quadrature.coefficient[i]};
    const double left = (luma.residual + in_phase.residual + quadrature.residual) / (double)y.count;
    return left <
           MOST_NONLINEARITY * MOST_NONLINEARITY * (power(parts[0]) + power(parts[1]) + power(parts[2]));
}

/* The gains and the chroma's gain in turn, each by least squares with the other held. Returns the cost. */
static double fit_order(const Colour *parts, const int *order, BlBarFit *fit)
{
    double complex chroma_gain = 1;
    for (int round = 0; round < ROUNDS; round++) {
        double complex match = 0;
        double expected = 0;
        for (int input = 0; input < BL_PRIMARIES; input++) {
            const Colour seen = parts[order[input]], ideal = primary(input);
            const Colour turned = {ideal.luma, chroma_gain * ideal.chroma};
            /* Luma alone starts it, so that a large hue error cannot pass for a negative gain. */
            fit->gain[input] =
                round == 0
                    ? seen.luma / ideal.luma
                    : (seen.luma * ideal.luma + creal(seen.chroma * conj(turned.chroma))) / power(turned);
            match += seen.chroma * conj(fit->gain[input] * ideal.chroma);
            expected += power((Colour){0, fit->gain[input] * ideal.chroma});
        }
        chroma_gain = expected > 0 ? match / expected : 1;
    }
    double left = 0, total = 0;
    for (int input = 0; input < BL_PRIMARIES; input++) {
        const Colour seen = parts[order[input]], ideal = primary(input);
        left += power((Colour){seen.luma - fit->gain[input] * ideal.luma,
                               seen.chroma - fit->gain[input] * chroma_gain * ideal.chroma});
        total += power(seen);
        fit->source[input] = order[input];
    }
    fit->chroma_gain = chroma_gain;
    fit->misfit = sqrt(left / total);
    return left / total + COST_OF_CHROMA_ERROR * power((Colour){0, chroma_gain - 1}) +
           (order == ORDERS[0] ? 0 : COST_OF_CROSSING);
}

bool bl_fit_bars(const BlBarReading bars[BL_BAR_COUNT], BlBarFit *fit)
{
    Colour parts[TERMS];
    if (!separate_sources(bars, parts))
        return false;
    double least = fit_order(parts, ORDERS[0], fit);
    for (size_t i = 1; i < sizeof ORDERS / sizeof *ORDERS; i++) {
        BlBarFit other = {0};
        const double cost = fit_order(parts, ORDERS[i], &other);
        if (cost < least) {
            least = cost;
            *fit = other;
        }
    }
    Colour rest = parts[BL_PRIMARIES];
    rest.chroma = cabs(fit->chroma_gain) > LEAST_CHROMA_GAIN ? rest.chroma / fit->chroma_gain : 0;
    to_rgb(rest, fit->offset);
    for (int source = 0; source < BL_PRIMARIES; source++) {
        double rgb[BL_PRIMARIES];
        to_rgb(parts[source], rgb);
        for (int input = 0; input < BL_PRIMARIES; input++)
            fit->mix[input][source] = rgb[input];
    }
    return true;
}
