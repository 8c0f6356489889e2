/* What the vertical syncs have shown: the length of a field, and the shape of its pulses. */
#pragma once

#include "core/observation.h"
#include "lock/numbering.h"

#define BL_FIELD_LENGTHS 8

/* Start from all zeros. */
typedef struct {
    BlMean lengths[BL_FIELD_LENGTHS]; /* of undisturbed fields, sorted by the nearest half line */
    BlMean disturbed;                 /* of the others */
    uint64_t undisturbed;
    double last_length;
    unsigned last_repeats;

    uint64_t forms[BL_VERTICAL_UNSERRATED + 1];
    BlMean equaliser_us, serration_us, broad_us, sync_lines, pre_equalisers, broad_pulses, post_equalisers;
} BlFields;

/* Returns true if fields have settled at another length than before: it is another signal. */
bool bl_fields_add(BlFields *fields, const BlVertical *vertical, BlFieldEnd ended);

/* NaN if no whole field was seen. */
BlEstimate bl_fields_length(const BlFields *fields);
/* Fields of an unusual length in which sync never stepped: whole lines were lost from them. */
uint64_t bl_fields_irregular(const BlFields *fields);
void bl_fields_describe(const BlFields *fields, double edge_noise_us, BlObservation *observation);
