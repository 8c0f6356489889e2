/* A screen with every test signal on it, each randomly flawed, and what a perfect instrument would read. */
#pragma once

#include <glib.h>

#include "support/synth.h"
#include "support/synth_patterns.h"

#define SCENE_BANDS 7
#define SCENE_MAX_TRUTHS 96

typedef struct {
    char id[32];
    double value;
} Truth;

/* The synth points into the scene, which therefore must not be copied. */
typedef struct {
    Synth synth;
    SynthLine bands[SCENE_BANDS];
    double cutoff_mhz;
    size_t count;
    Truth truths[SCENE_MAX_TRUTHS];
} Scene;

typedef struct {
    BlStandardId standard;
    double rate_hz, noise_mv, step_mv;
    double fields;
    double flaw; /* scales every imperfection of the test signals: 1 is a few percent, 0 is perfect */
    uint32_t seed;
} SceneOptions;

/* The subcarrier runs free. The caller frees it with g_free. */
Scene *scene_new(const SceneOptions *options);
