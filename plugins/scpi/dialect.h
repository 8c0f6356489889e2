/* What differs from one maker's scopes to another's. A new maker is one file and a line in scope.c. */
#pragma once

#include "plugins/scpi/link.h"

#define SCOPE_MAX_CHANNELS 4
#define SCOPE_MAX_POINTS 1e9

typedef struct ScopeFamily ScopeFamily;

typedef struct {
    unsigned channel_count; /* of the model */
    unsigned channels;      /* bit 0 is CH1; the others are turned off */
    double vdiv_v[SCOPE_MAX_CHANNELS], offset_v[SCOPE_MAX_CHANNELS];
    double probe; /* 0 leaves it alone */
    bool ac_coupled;
    double timebase_s; /* a division */
    double depth;      /* points */
    double trigger_v;  /* a falling edge on the first channel */
} ScopeSettings;

/* One channel of the record in memory. volts = code × volts_per_code + offset_v. */
typedef struct {
    double rate_hz, volts_per_code, offset_v;
    double lowest_code, highest_code;
} ScopeTrace;

typedef struct {
    const char *greeting; /* lines sent once */
    const char *arm;      /* takes one record, then stops */
    const char *force;    /* triggers at once */
    const char *release;  /* leaves the scope running */
    const char *status_query, *status_waiting, *status_stopped;
    const char *depth_query;
    const char *mode_query; /* a reply that starts with PEAK or AVER is refused */

    /* Which of the family's depths these channels leave: the memory is shared between them. */
    size_t (*sharing)(unsigned channels);
    /* Appends the lines that make these settings, and leave the scope running. */
    void (*write_settings)(const ScopeFamily *family, const ScopeSettings *settings, GString *lines);
    /* These three need a stopped scope. Channels count from 0. */
    bool (*ask_points)(const ScopeFamily *family, ScpiLink *link, unsigned channel, double *points,
                       GError **error);
    bool (*ask_trace)(const ScopeFamily *family, ScpiLink *link, unsigned channel, ScopeTrace *trace,
                      GError **error);
    bool (*ask_codes)(ScpiLink *link, unsigned channel, size_t first, size_t count, GByteArray *bytes,
                      GError **error);
} ScopeDialect;

typedef enum { SCOPE_CODE_U8, SCOPE_CODE_S8, SCOPE_CODE_U16 } ScopeCode;

struct ScopeFamily {
    const char *name;
    const char *model_pattern; /* a regular expression whose one group is the number of channels */
    const ScopeDialect *dialect;
    ScopeCode code;
    unsigned divisions;  /* across the screen */
    size_t block_points; /* the most to ask for at once */
    double depth[3];     /* the default, by `sharing` */
    double survey_depth[3];
    bool depth_in_digits; /* "12000000" rather than "12M" */
};

/* Each ends in a NULL name. */
extern const ScopeFamily RIGOL_FAMILIES[], SIGLENT_FAMILIES[];
