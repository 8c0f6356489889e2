/* What every public Burstlock header shares: the export mark and the error domain. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

#define BL_API __attribute__((visibility("default")))

#define BL_ERROR bl_error_quark()

/* Every message names the cause and then the remedy. New codes are only ever appended. */
typedef enum {
    BL_ERROR_USAGE,        /* an option or address makes no sense */
    BL_ERROR_INPUT,        /* a file is missing, damaged or unsupported */
    BL_ERROR_NEEDS_FORMAT, /* headerless samples: the user must name their format */
    BL_ERROR_NEEDS_RATE,   /* the source does not know its sample rate */
    BL_ERROR_INSTRUMENT,   /* an instrument is absent, silent or was lost */
    BL_ERROR_NO_VIDEO,     /* readable, but no video in it */
    BL_ERROR_OUTPUT,       /* a file could not be written */
    BL_ERROR_CANCELLED,
} BlError;

BL_API GQuark bl_error_quark(void);

G_END_DECLS
