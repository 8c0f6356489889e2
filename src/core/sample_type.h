/* The ways in which binary files store one sample. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    BL_SAMPLE_S8,
    BL_SAMPLE_U8,
    BL_SAMPLE_S16,
    BL_SAMPLE_U16,
    BL_SAMPLE_S32,
    BL_SAMPLE_F32,
    BL_SAMPLE_TYPE_COUNT,
} BlSampleType;

typedef struct {
    const char *name; /* as --format spells it; NULL for a type that only headers name */
    size_t bytes;
    double lowest, highest; /* infinite for float */
} BlSampleTraits;

extern const BlSampleTraits bl_sample_traits[BL_SAMPLE_TYPE_COUNT];

/* In any letter case. */
bool bl_sample_type_find(const char *name, BlSampleType *type);
