/* What a source gave, held in memory: the signal that an emulator serves, or what a plugin delivered. */
#pragma once

#include "engine/reader.h"

/* The board on the bench. Its noise is a scope's, which dithers eight bits. */
#define BOARD "sim:ad725,noise=4m"
#define RECORDING_CHANNELS 2

typedef struct {
    double rate_hz;
    bool endless;
    size_t count;
    GArray *channels[RECORDING_CHANNELS]; /* of float: volts, or 0 and 1; the first two, or those named */
    GArray *starts;                       /* of size_t: where each record begins */
    size_t clipped;                       /* samples at the first channel's declared rails */
    GString *warnings;                    /* "id: message", a line each */
    char *description;
    GError *error; /* what ended it, if anything did */
} Recording;

/* Reads until the end, an error or `most` samples. `options` and `cancellable` may be NULL. */
Recording *record(const char *address, const BlSourceOptions *options, size_t most,
                  GCancellable *cancellable);
/* The same, from an open source. */
Recording *record_from(BlReader *reader, size_t most);
/* `count` samples of a simulated board, after any start-up; `second` may be NULL. */
Recording *record_board(const char *address, double rate_hz, size_t count, const char *first,
                        const char *second);
void recording_free(Recording *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Recording, recording_free)

const float *recording_samples(const Recording *recording, size_t channel);
/* The largest difference between `count` samples of a channel from `first`, and the truth's from 0. */
double recording_error(const Recording *recording, size_t channel, size_t first, size_t count,
                       const Recording *truth);

/* These show the error when they fail. */
#define assert_recorded(recording) check_recording(recording, -1, NULL, __FILE__, __LINE__)
#define assert_refused(recording, code, part) check_recording(recording, code, part, __FILE__, __LINE__)

void check_recording(const Recording *recording, int code, const char *part, const char *file, int line);

/* Records, with a Ctrl-C as soon as `ready` says so. */
Recording *record_until_interrupted(const char *address, bool (*ready)(void *data), void *data);
