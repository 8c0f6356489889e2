/* Gives lines their frame line numbers, from the vertical syncs among them. */
#pragma once

#include "lock/line.h"

typedef struct {
    const BlSystem *system;
    double field_lines; /* the latest length seen, or NaN */
    double broad_lines; /* how long the broad pulses last */
    bool anchored;
    double anchor;   /* where the field's broad pulses began, in line indices, to the nearest half */
    bool second;     /* that field is the second of a frame */
    double last_end; /* of the last vertical sync, or NaN */
    bool disturbed;  /* sync has stepped since then */
} BlNumbering;

/* What a vertical sync said about the field that it ended. */
typedef struct {
    double lines; /* NaN if no field ended on this line */
    bool disturbed;
} BlFieldEnd;

/* Looks ahead in `lines`, so that those before the first vertical sync are numbered too. */
BlNumbering bl_numbering_make(const BlLine *lines, size_t count, double line_hz);
/* Numbers the next line. */
BlFieldEnd bl_numbering_apply(BlNumbering *numbering, BlLine *line);

/* The system that a raster is nearest to. `field_lines` may be NaN. */
const BlSystem *bl_nearest_system(double line_hz, double field_lines);
