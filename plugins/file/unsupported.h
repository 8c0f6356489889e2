/* Files that users are likely to try and that cannot be read. */
#pragma once

#include "input.h"

/* If the input is one of them: true, and the error says what it is and what to export instead. */
bool refuse_unsupported(const Input *input, Bytes head, GError **error);

/* Data of the wrong kind in a format that can be read. `place` is what gave it away. Both return false. */
bool refuse_peak_detect(const Input *input, const char *place, GError **error);
bool refuse_not_waveform(const Input *input, const char *place, GError **error);
