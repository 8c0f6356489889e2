/* The decoders as the engine sees them: samples in, observations out. */
#pragma once

#include "core/observation.h"
#include "core/result.h"
#include "core/source.h"

/* Below these colour would alias, a sync pulse would be a sample or two, and there would be under three. */
#define BL_LEAST_VIDEO_RATE_HZ 11.5e6
#define BL_LEAST_LOGIC_RATE_HZ 1e6
#define BL_LEAST_RECORD_S 220e-6

#define BL_MAX_RESPONSE_POINTS 64

/* The digitiser's errors, to be divided out. All zeros is no correction. */
typedef struct {
    double gain_error;     /* it reads 1 + this times the true voltage */
    double timebase_error; /* it really samples at 1 + this times its stated rate */
    size_t response_count;
    /* Its gain against that at DC, by rising frequency: taken as straight between points, from 1 at
     * 0 Hz, and as level beyond the last. */
    struct {
        double hz, gain;
    } response[BL_MAX_RESPONSE_POINTS];
} BlCorrection;

typedef struct {
    BlLineSet lines; /* test signals come from these only; empty for all */
    BlCorrection correction;
    bool keep_frame; /* observations carry a BlFrame */
    bool follow;     /* when the signal changes, measure the newest rather than the longest */
} BlAnalysisOptions;

typedef enum {
    BL_ROLE_VIDEO,
    BL_ROLE_CHROMA,
    BL_ROLE_HSYNC,
    BL_ROLE_VSYNC,
    BL_ROLE_CLOCK,
    BL_ROLE_COUNT,
} BlRole;

typedef struct BlAnalyser BlAnalyser;

/* `channels` holds NULL for each role that is not filled; video or hsync must be. */
BlAnalyser *bl_analyser_new(double rate_hz, const BlChannel *const channels[BL_ROLE_COUNT],
                            const BlAnalysisOptions *options);
void bl_analyser_free(BlAnalyser *analyser);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlAnalyser, bl_analyser_free)

/* Samples in stored units. How they are cut into calls changes no result. */
void bl_analyser_feed(BlAnalyser *analyser, const float *const samples[BL_ROLE_COUNT], size_t count);
/* What follows does not join what came before. Call it at the end, too. */
void bl_analyser_end_record(BlAnalyser *analyser);
/* Forgets the averages and keeps the lock. */
void bl_analyser_reset(BlAnalyser *analyser);

/* Averages no more than this many fields, until it is raised again. Feeding must pause soon after. */
void bl_analyser_stop_after(BlAnalyser *analyser, double fields);

/* The length of video averaged since the start or the last reset. */
double bl_analyser_fields(const BlAnalyser *analyser);
/* Whether the latest samples held video. */
bool bl_analyser_locked(const BlAnalyser *analyser);

/* NULL with BL_ERROR_NO_VIDEO, saying what was seen instead, if nothing has been averaged. */
BlObservation *bl_analyser_observe(const BlAnalyser *analyser, GError **error);
void bl_observation_free(BlObservation *observation);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlObservation, bl_observation_free)

/* What an observation's frame would be. NULL without `keep_frame` or video. The caller frees it. */
BlFrame *bl_analyser_frame(const BlAnalyser *analyser);

/* Lists the test signals and runs every module. */
void bl_measure(const BlObservation *observation, BlResult *result);
