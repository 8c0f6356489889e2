#include "dsp/minimise.h"

#define GOLDEN 0.6180339887498949
#define MOST_STEPS 80

double bl_minimise(BlCost cost, void *data, double low, double high, double tolerance)
{
    double left = high - GOLDEN * (high - low), right = low + GOLDEN * (high - low);
    double at_left = cost(left, data), at_right = cost(right, data);
    for (int step = 0; step < MOST_STEPS && high - low > 2 * tolerance; step++) {
        if (at_left < at_right) {
            high = right;
            right = left;
            at_right = at_left;
            left = high - GOLDEN * (high - low);
            at_left = cost(left, data);
        } else {
            low = left;
            left = right;
            at_left = at_right;
            right = low + GOLDEN * (high - low);
            at_right = cost(right, data);
        }
    }
    return (low + high) / 2;
}
