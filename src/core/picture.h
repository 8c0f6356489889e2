/* Composite video decoded as a television would, for the displays: decoders/picture provides these. */
#pragma once

#include "core/observation.h"

/* Separates the lines of one frame into luma and chroma. The frame must outlive it. */
typedef struct BlDemodulator BlDemodulator;

/* Good until the demodulator's next line. Levels are mV above the line's blanking. */
typedef struct {
    double start_us, step_us; /* of the samples: four to a cycle of subcarrier, over one line period */
    size_t count;
    /* Each may be read up to four samples beyond either end. */
    const float *y_mv;
    const float *u_mv, *v_mv; /* of peak, as transmitted: -V lines are not mirrored. Zero without burst */
} BlComponents;

BlDemodulator *bl_demodulator_new(const BlFrame *frame);
void bl_demodulator_free(BlDemodulator *demodulator);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlDemodulator, bl_demodulator_free)
/* `line` points into the frame. */
BlComponents bl_demodulate(BlDemodulator *demodulator, const BlFrameLine *line);

typedef struct {
    /* The whole raster, shifted by half its width and height and brightened, so that sync and blanking
     * stand as a cross in the middle. */
    bool pulse_cross;
    double black_mv; /* the setup */
} BlPictureOptions;

/* To be shown at 4:3. Interlaced fields are woven; of progressive ones, the latest is taken. */
typedef struct {
    int width, height;
    uint32_t *pixels; /* 0xffRRGGBB, row by row; 0 where the record held no such line */
    int *row_lines;   /* the frame line of each row, or 0 */
    int rows_decoded;
} BlPicture;

/* NULL if the observation has no frame, or the frame no line. */
BlPicture *bl_picture_decode(const BlObservation *observation, const BlPictureOptions *options);
void bl_picture_free(BlPicture *picture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlPicture, bl_picture_free)

/* The line periods in two fields: 525, 625, 524 ... or the nearest system's when they were not counted. */
int bl_frame_length(const BlObservation *observation);
