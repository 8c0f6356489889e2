#include "lock/rail.h"

#include <math.h>

/* A front porch holds one such run on every line, unless there is noise. */
#define STILL_S 1e-6
#define LEAST_STILL_RUN 15
#define RUNS_IN_TWO_LINES 128
/* Enough to have passed over some blanking, where a signal without noise shows itself. */
#define LEAST_SURVEY_RUNS 128
#define MOST_SURVEY_RUNS 2000

BlRail bl_rail_make(float side, double stated, double rate_hz)
{
    return (BlRail){.side = side,
                    .stated = side * (float)stated,
                    .level = side * (float)stated,
                    .extreme = -INFINITY,
                    .runner_up = -INFINITY,
                    .still_run = (size_t)fmax(LEAST_STILL_RUN, STILL_S * rate_hz)};
}

static void survey(BlRail *rail, const float *samples, size_t count, float opposite)
{
    size_t run = 0;
    for (size_t i = 0; i < count; i++) {
        const float value = samples[i] * rail->side;
        run = (run + 1) * (i > 0 && samples[i] == samples[i - 1]);
        if (value == rail->extreme) {
            rail->at_extreme++;
        } else if (run == rail->still_run && samples[i] != opposite) {
            rail->still_runs++;
        } else if (value >= rail->runner_up) {
            rail->at_runner_up = value == rail->runner_up ? rail->at_runner_up + 1 : 1;
            rail->runner_up = value;
        }
    }
    rail->surveyed += count;

    /* The tail of noise thins out towards the extreme. A rail gathers the whole tail on one value. */
    const bool piled = rail->at_extreme > 3 * rail->at_runner_up + rail->surveyed / 500 &&
                       rail->surveyed >= LEAST_SURVEY_RUNS * rail->still_run && isfinite(rail->runner_up);
    const bool noiseless = rail->still_runs * RUNS_IN_TWO_LINES * rail->still_run >= rail->surveyed;
    rail->level = piled && !noiseless ? rail->extreme : rail->stated;
}

bool bl_rail_watch(BlRail *rail, const float *samples, size_t count, BlExtremes found)
{
    const float furthest = rail->side > 0 ? found.highest : -found.lowest;
    if (furthest > rail->extreme) {
        rail->extreme = furthest;
        rail->runner_up = -INFINITY;
        rail->at_extreme = rail->at_runner_up = rail->still_runs = rail->surveyed = 0;
        rail->level = rail->stated;
    }
    if (furthest == rail->extreme && furthest < rail->stated && !rail->exact &&
        rail->surveyed < MOST_SURVEY_RUNS * rail->still_run)
        survey(rail, samples, count, rail->side > 0 ? found.lowest : found.highest);
    return furthest >= rail->level;
}
