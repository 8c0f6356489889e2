/* What a view's file provides, and what it is given to draw with. */
#pragma once

#include <math.h>

#include "core/digits.h"
#include "plot/chart.h"
#include "plot/phosphor.h"

#define BL_TRACE_PEN ((BlPen){.ink = BL_INK_TRACE, .width = 1.5})
#define BL_DENSE_PEN ((BlPen){.ink = BL_INK_TRACE}) /* for a trace that is mostly noise or subcarrier */
#define BL_GUIDE_PEN ((BlPen){.ink = BL_INK_FAINT, .fade = 0.3, .dashed = true})
#define BL_LIMIT_PEN ((BlPen){.ink = BL_INK_LIMIT, .dashed = true})

#define BL_TREND_POINTS 600

/* The subcarrier's error, oldest first. */
typedef struct {
    size_t count;
    double time_s[BL_TREND_POINTS], error_hz[BL_TREND_POINTS];
    double nominal_hz;
} BlTrend;

/* What a display keeps from one draw to the next. It starts as all zeros. */
typedef struct {
    BlPhosphor phosphor;
    double level_scale; /* of the waveform's range, which is slow to shrink */
    BlTrend trend;
} BlMemory;

typedef struct {
    const BlCanvas *canvas;
    const BlScene *scene;
    const BlObservation *observation;
    const BlResult *result;
    const BlPlotSettings *settings;
    BlMemory *memory;
    BlRect body;              /* the room that is left */
    BlPlotGeometry *geometry; /* for a screen that can be pointed at to fill */
    GString *remarks;
} BlStage;

typedef struct {
    /* Why there is nothing to draw, or NULL if there is something. Neither argument is NULL. */
    const char *(*lack)(const BlObservation *observation, const BlResult *result);
    /* Called only when nothing is lacking. */
    void (*draw)(BlStage *stage);
} BlScreen;

extern const BlScreen bl_screen_waveform, bl_screen_vectorscope, bl_screen_picture, bl_screen_levels,
    bl_screen_timing, bl_screen_vertical, bl_screen_jitter, bl_screen_subcarrier, bl_screen_bars,
    bl_screen_dgdp, bl_screen_pulse, bl_screen_multiburst, bl_screen_sweep, bl_screen_group_delay,
    bl_screen_chroma, bl_screen_noise;

const BlScreen *bl_screen_of(const BlView *view);

/* For `lack`: NULL if the measurement has a value, or the curve has points. Otherwise the measurement's own
 * reason, or `otherwise` when it gives none. */
const char *bl_lack_of_value(const BlResult *result, const char *id, const char *otherwise);
const char *bl_lack_of_curve(const BlResult *result, const char *curve, const char *id,
                             const char *otherwise);
const char *bl_lack_of_frame(const BlObservation *observation, const BlResult *result);

/* Adds to the heading a few words on what is shown. */
void bl_stage_remark(BlStage *stage, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Says, in the middle of the area, that the chosen line is not in the frame. */
void bl_stage_missing_line(const BlStage *stage, BlRect area);
/* One of `count` boxes that share the body, from the top down. */
BlRect bl_stage_row(const BlStage *stage, int index, int count);

/* Draws a curve on axes that fit it, at least `least_span` high. `allowed` is drawn as limits. */
BlChart bl_stage_curve(const BlStage *stage, BlRect box, const BlCurve *curve, const char *caption,
                       double least_span, BlRange allowed);
#define BL_NO_LIMITS ((BlRange){NAN, NAN})

/* Takes room from the body for the readings of these measurements, as many as fit, and draws them with their
 * limits and verdicts. The list ends in NULL. Those without a value are skipped. */
void bl_stage_readings(BlStage *stage, const char *const *ids);

/* The part of that which gives, in a line at the bottom, the first reason or caution among them. */
void bl_stage_footnote(BlStage *stage, const char *const *ids);

/* The measurement whose id is made by the format, if it has a value; otherwise NULL. */
const BlMeasurement *bl_measured(const BlResult *result, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Its limits, each NaN where there is none. `measurement` may be NULL. */
BlRange bl_limits_of(const BlMeasurement *measurement);
/* For a peak-to-peak measurement: a band as wide as its limit, about the middle of what was seen. */
BlRange bl_band_about(BlRange seen, const BlMeasurement *spread);
/* The value and its unit, as "4.70 µs". */
BlDigits bl_value_text(const BlMeasurement *measurement);
/* The ink of a marginal or failed value; otherwise `usual`. */
BlInk bl_verdict_ink(BlVerdict verdict, BlInk usual);
/* A tick, a cross or a warning triangle, centred on the point. */
void bl_verdict_mark(const BlCanvas *canvas, double x, double y, BlVerdict verdict);
/* Text followed by the mark of a marginal or failed verdict, and in its ink. */
void bl_verdict_label(const BlCanvas *canvas, double x, double y, BlFont font, BlVerdict verdict,
                      const char *text);

/* The colour bars that the signal seems to be, or that `targets` asks for. */
typedef struct {
    double amplitude; /* 0.75 or 1 */
    double black_mv;  /* the setup */
    double white_mv;
} BlBarKind;

BlBarKind bl_bar_kind(const BlStage *stage, BlTargets targets);
/* Luma, and U and V of peak, in mV. */
BlYuv bl_bar_ideal(const BlBarKind *kind, const BlBar *bar);
/* "Yl", "Cy" ... */
const char *bl_bar_symbol(size_t index);
