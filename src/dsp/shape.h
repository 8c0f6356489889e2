/* The edge that test signals are drawn with. */
#pragma once

/* An integrated sin² step from 0 to 1. It passes 0.5 at x = 0, takes 1 to rise from 10 % to 90 %, and is
 * flat beyond x = ±1.04. */
double bl_smooth_step(double x);
