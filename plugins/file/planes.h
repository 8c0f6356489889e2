/* Reads the scope formats that store each channel's samples in one run, or in one run for each record. */
#pragma once

#include "format.h"
#include "samples.h"
#include "units.h"

typedef struct {
    char name[32];
    SampleCoding coding;
    bool logic;
    unsigned bit; /* of each byte, for logic */
    Unit unit;
    double gain, offset; /* value in that unit = sample × gain + offset */
} PlaneChannel;

/* Makes the input seekable. */
FormatState *planes_new(const Opening *opening, GError **error);
/* Returns the channel's index. */
size_t planes_add_channel(FormatState *planes, const PlaneChannel *channel);
/* The channel's next record. Fails if the file ends within it, or if it differs in length from the same
 * record of another channel. */
bool planes_add_run(FormatState *planes, size_t channel, uint64_t offset, uint64_t count, GError **error);
/* Returns `planes` once all runs are added; or, if `good` is false or they make no sense, frees it. */
FormatState *planes_finish(FormatState *planes, bool good, GError **error);

ptrdiff_t planes_read(FormatState *planes, BlBlock *block, size_t most, GError **error);
void planes_close(FormatState *planes);
