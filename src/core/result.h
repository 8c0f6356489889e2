/* The one result type that feeds the judge, every report and every plot.
 *
 * A result owns all that it points to. Strings come from bl_result_keep or bl_result_printf, and live
 * as long as it does. A number that is absent is NaN. */
#pragma once

#include <glib.h>

#include "core/lineset.h"
#include "core/signal_facts.h"

typedef enum {
    BL_UNIT_NONE, /* a count or a ratio */
    BL_UNIT_MV,
    BL_UNIT_NS,
    BL_UNIT_US,
    BL_UNIT_MS,
    BL_UNIT_HZ,
    BL_UNIT_MHZ,
    BL_UNIT_PPM,
    BL_UNIT_DEG,
    BL_UNIT_PERCENT,
    BL_UNIT_DB,
    BL_UNIT_LINES,
    BL_UNIT_CYCLES,
    BL_UNIT_COUNT,
} BlUnit;

/* As JSON spells it ("us"), and as people read it ("µs"). */
const char *bl_unit_name(BlUnit unit);
const char *bl_unit_symbol(BlUnit unit);

/* The sections of a report, in order. Each has one screen. */
typedef enum {
    BL_GROUP_LEVELS,
    BL_GROUP_TIMING,
    BL_GROUP_VERTICAL,
    BL_GROUP_JITTER,
    BL_GROUP_SUBCARRIER,
    BL_GROUP_BARS,
    BL_GROUP_DGDP,
    BL_GROUP_PULSE,
    BL_GROUP_RESPONSE,
    BL_GROUP_CHROMA,
    BL_GROUP_NOISE,
    BL_GROUP_LOGIC,
    BL_GROUP_COUNT,
} BlGroup;

const char *bl_group_name(BlGroup group);
const char *bl_group_title(BlGroup group);

typedef struct {
    const char *id;    /* "sync.amplitude" */
    const char *label; /* "Sync amplitude" */
    BlUnit unit;
    BlGroup group;
} BlQuantity;

typedef enum {
    BL_VERDICT_NONE, /* no limit applies */
    BL_VERDICT_PASS,
    BL_VERDICT_MARGINAL, /* the uncertainty straddles a limit */
    BL_VERDICT_FAIL,
    BL_VERDICT_UNCHECKED, /* a limit applies, but there is no value to hold against it */
} BlVerdict;

/* NULL for BL_VERDICT_NONE. */
const char *bl_verdict_name(BlVerdict verdict);

typedef struct {
    double min, max, typical;
    const char *origin;    /* the data sheet's row, or whose limit it is; NULL when none applies */
    const char *unchecked; /* why it could not be checked, or NULL */
} BlLimit;

typedef struct {
    BlQuantity quantity;
    double value;
    double uncertainty; /* half-width of the 95 % interval */
    double nominal;
    const char *reason; /* why there is no value, or NULL */
    const char *note;   /* a caution about the value, or NULL */
    BlVerdict verdict;
    BlLimit limit;
    double reference, reference_uncertainty; /* the same measurement in a stored report */
} BlMeasurement;

typedef struct {
    const char *id;
    BlUnit x_unit, y_unit;
    size_t count;
    double *x, *y;
} BlCurve;

typedef enum { BL_SEVERITY_NOTE, BL_SEVERITY_WARNING, BL_SEVERITY_FAULT } BlSeverity;

const char *bl_severity_name(BlSeverity severity);

typedef struct {
    const char *id;
    BlSeverity severity;
    bool of_capture;            /* the capture is at fault, not the board */
    const char *message;        /* the evidence and the likely cause */
    const char *advice;         /* what to try, or NULL */
    const char *consequence_of; /* the id of the finding that explains this one, or NULL */
} BlFinding;

typedef struct {
    const char *id, *label;
    BlLineSet where; /* empty when the lines could not be numbered */
    uint64_t lines;  /* how many were averaged */
} BlTestSignal;

typedef struct {
    const char *key, *value;
} BlPair;

typedef struct {
    const char *address;
    const char *description; /* format or instrument, or NULL */
    const char *channel;     /* the names of those measured */
    double rate_hz;
    uint64_t samples;
} BlResultSource;

/* What makes a report traceable. Strings are NULL when they do not apply. */
typedef struct {
    const char *time;     /* ISO 8601, UTC */
    const char *checksum; /* "sha256:..." of the capture */
    const char *limits, *calibration, *reference;
    double gain_accuracy_percent, timebase_accuracy_ppm;
    GArray *settings, *labels; /* of BlPair */
} BlTrace;

typedef struct BlResult {
    BlResultSource source;
    BlSignal signal;
    BlTrace trace;
    GPtrArray *measurements; /* of BlMeasurement, in the order measured */
    GPtrArray *curves;       /* of BlCurve */
    GArray *findings;        /* of BlFinding */
    GArray *test_signals;    /* of BlTestSignal */
    BlVerdict verdict;       /* none, pass or fail */
    GStringChunk *strings;
} BlResult;

BlResult *bl_result_new(void);
void bl_result_free(BlResult *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlResult, bl_result_free)

/* A copy that the result owns. NULL stays NULL. */
const char *bl_result_keep(BlResult *result, const char *text);
const char *bl_result_printf(BlResult *result, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Each adds the measurement, or replaces the value of the one with that id, and copies the quantity's
 * strings. A value or an uncertainty that is not finite is withheld. */
BlMeasurement *bl_result_set(BlResult *result, const BlQuantity *quantity, double value, double uncertainty);
BlMeasurement *bl_result_withhold(BlResult *result, const BlQuantity *quantity, const char *reason);

/* NULL, or NaN, when there is none. */
BlMeasurement *bl_result_find(const BlResult *result, const char *id);
double bl_result_value(const BlResult *result, const char *id);
const BlCurve *bl_result_curve(const BlResult *result, const char *id);
const BlFinding *bl_result_finding(const BlResult *result, const char *id);

/* The caller fills the curve's x and y. */
BlCurve *bl_result_add_curve(BlResult *result, const char *id, BlUnit x_unit, BlUnit y_unit, size_t count);
/* These copy their strings. */
void bl_result_add_finding(BlResult *result, const BlFinding *finding);
void bl_result_add_test_signal(BlResult *result, const BlTestSignal *signal);
void bl_result_add_pair(BlResult *result, GArray *pairs, const char *key, const char *value);
