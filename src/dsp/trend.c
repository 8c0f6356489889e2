#include "dsp/trend.h"

#include <math.h>

double bl_trend_at(const BlTrend *trend, double x)
{
    return trend->mean_y + (trend->xx > 0 ? trend->xy / trend->xx : 0) * (x - trend->mean_x);
}

void bl_trend_add(BlTrend *trend, double x, double y)
{
    const double dx = x - trend->mean_x;
    /* Summing prediction errors avoids the difference of two huge sums on a long capture. */
    if (trend->xx > 0) {
        const double miss = y - bl_trend_at(trend, x);
        trend->residual += miss * miss / (1 + 1 / trend->count + dx * dx / trend->xx);
    }
    if (trend->count > 0) {
        const double step_x = x - trend->last_x, step_y = y - trend->last_y;
        trend->steps++;
        trend->step_xx += step_x * step_x;
        trend->step_xy += step_x * step_y;
        trend->step_yy += step_y * step_y;
    } else {
        trend->runs++;
    }
    trend->count++;
    trend->points++;
    trend->mean_x += dx / trend->count;
    trend->mean_y += (y - trend->mean_y) / trend->count;
    trend->xx += dx * (x - trend->mean_x);
    trend->xy += dx * (y - trend->mean_y);
    trend->last_x = x;
    trend->last_y = y;
}

void bl_trend_break(BlTrend *trend)
{
    if (trend->xx > 0 && trend->done_xx > 0) {
        const double apart = trend->xy / trend->xx - trend->done_xy / trend->done_xx;
        trend->residual += apart * apart * trend->xx * trend->done_xx / (trend->xx + trend->done_xx);
    }
    trend->done_xx += trend->xx;
    trend->done_xy += trend->xy;
    trend->count = trend->mean_x = trend->mean_y = trend->xx = trend->xy = 0;
}

BlTrendFit bl_trend_fit(const BlTrend *trend)
{
    BlTrend all = *trend;
    bl_trend_break(&all);
    const double degrees = all.points - all.runs - 1;
    if (degrees < 1 || !(all.done_xx > 0))
        return (BlTrendFit){NAN, NAN, NAN, NAN, NAN};
    BlTrendFit fit = {
        .slope = all.done_xy / all.done_xx, .variance = all.residual / degrees, .degrees = degrees};
    fit.step_variance =
        fmax(0, all.step_yy - fit.slope * (2 * all.step_xy - fit.slope * all.step_xx)) / (2 * all.steps);
    /* Residuals that follow each other are worth fewer points, as in a first-order process. */
    const double alike = fit.step_variance > 0 ? 2 * fit.variance / fit.step_variance - 1 : 1;
    const double worth = fmax(1, fmin(alike, degrees / all.runs / 3));
    fit.slope_error = sqrt(fit.variance * worth / all.done_xx) * bl_few_points_factor(degrees / worth);
    return fit;
}

void bl_mean_add(BlMean *mean, double value)
{
    const double apart = value - mean->mean;
    mean->count++;
    mean->mean += apart / mean->count;
    mean->squares += apart * (value - mean->mean);
}

double bl_mean_variance(const BlMean *mean)
{
    return mean->count > 1 ? mean->squares / (mean->count - 1) : NAN;
}

double bl_few_points_factor(double degrees)
{
    /* A series in 1 / degrees, within 1 % from 3 up and erring wide below. */
    return 1 + (1.21 + (1.2 + 3.1 / degrees) / degrees) / degrees;
}

/* Hoare's selection: leaves no larger value before `place`, and no smaller one after it. */
static double select_place(double *values, int64_t count, int64_t place)
{
    for (int64_t low = 0, high = count - 1; low < high;) {
        const double pivot = values[place];
        int64_t i = low, j = high;
        while (i <= j) {
            while (i < high && values[i] < pivot)
                i++;
            while (j > low && pivot < values[j])
                j--;
            if (i <= j) {
                const double swapped = values[i];
                values[i++] = values[j];
                values[j--] = swapped;
            }
        }
        low = j < place ? i : low;
        high = place < i ? j : high;
    }
    return values[place];
}

double bl_median(double *values, uint64_t count)
{
    if (count == 0)
        return NAN;
    const double upper = select_place(values, (int64_t)count, (int64_t)count / 2);
    double lower = count % 2 ? upper : -INFINITY;
    for (uint64_t i = 0; i < count / 2; i++)
        lower = values[i] > lower ? values[i] : lower;
    return (lower + upper) / 2;
}
