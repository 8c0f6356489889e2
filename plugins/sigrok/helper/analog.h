/* Analog packets as volts. libsigrok's own sr_analog_to_float garbles doubles and big-endian floats. */
#pragma once

#include <libsigrok/libsigrok.h>
#include <stdbool.h>

/* Converts `count` samples from `first`, of the packet's `position`-th channel. False if the encoding is
 * not one that exists. */
bool analog_to_volts(const struct sr_datafeed_analog *packet, size_t position, size_t first, size_t count,
                     float *volts);
