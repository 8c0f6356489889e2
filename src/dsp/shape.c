#include "dsp/shape.h"

#include <math.h>

/* The share of the whole step that lies between its 10 % and 90 % points. */
#define RISE_SHARE 0.482188

double bl_smooth_step(double x)
{
    const double along = x * RISE_SHARE;
    if (fabs(along) >= 0.5)
        return along > 0;
    return 0.5 + along + sin(2 * M_PI * along) / (2 * M_PI);
}
