/* What the modules of sync, burst and their timing share. */
#pragma once

#include "measure/readings.h"

/* Why there is no level or edge rate to measure, or NULL if there is. */
const char *bl_reason_logic(const BlObservation *observation);
/* Why there is no burst to measure, or NULL if there is. */
const char *bl_reason_no_burst(const BlObservation *observation);

/* When an average's luma first passes a level, going from one time towards another. */
BlEstimate bl_luma_crossing_us(const BlAverage *average, double level_mv, double from_us, double to_us);
/* The standard error of one 50 % point of the burst's envelope. */
double bl_burst_edge_error_us(const BlObservation *observation);
/* Peak to peak, between two times of the average of all lines, PAL's two kinds of line each by itself. */
BlEstimate bl_horizontal_chroma_mv(const BlObservation *observation, double from_us, double to_us);

/* The true range of `count` values, from the range that they show with noise of this rms on each. */
BlEstimate bl_estimate_less_noise_range(double range, double noise, double count);
/* The time from the record before this one. Runs are laid end to end. */
double bl_history_step_ms(const BlObservation *observation, const BlLineRecord *record);
