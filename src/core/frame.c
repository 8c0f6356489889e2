#include "core/frame.h"

#include <glib.h>

void bl_frame_free(BlFrame *frame)
{
    if (!frame)
        return;
    g_free(frame->samples_mv);
    g_free(frame->lines);
    g_free(frame);
}
