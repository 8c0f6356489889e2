/* The simulator's samples, with no engine or analyser between them and the test. */
#pragma once

#include <complex.h>

#include "core/source.h"

/* The channels of a composite source. */
enum { CVBS, Y, C, HSYNC, VSYNC };

typedef struct {
    double rate_hz;
    size_t count;
    float *samples[VSYNC + 1]; /* in mV, or 0 and 1; NULL for those not asked for */
} Recording;

/* `address` follows "sim:", and must bound the run. Fails the test if it is refused. */
Recording *simulate(const char *address, uint64_t channels);
Recording *simulate_in_blocks(const char *address, uint64_t channels, size_t block_size);
void recording_free(Recording *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Recording, recording_free)

/* Why the address is refused, or NULL. The caller frees it. */
char *refusal(const char *address);

/* When the channel next passes `level`, upwards or downwards, in us from the first sample. NaN if never. */
double crossing_us(const Recording *recording, size_t channel, double level, bool rising, double after_us);

/* level + Im(wave exp(jwt)) / 2, with t from the first sample. */
typedef struct {
    double level_mv;
    double complex wave_mv; /* peak to peak */
    double residual_mv;     /* rms */
} Tone;

Tone fit_tone(const Recording *recording, size_t channel, double hz, double from_us, double to_us);
/* The angle by which `wave` leads `reference`, from -180 to 180. */
double lead_deg(double complex wave, double complex reference);
