#include "captures.h"

#include "driver.h"
#include "support/synth.h"

#define FIELD_SAMPLES (910 * 525 / 2)

const char *capture_write(Scratch *scratch, const char *name, int fields, double sync_step_mv)
{
    const SynthLine bars = synth_bars(&bl_system_525, 0.75);
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    for (int field = 0; field < fields; field++) {
        Synth synth = synth_standard(BL_STANDARD_NTSC);
        synth.bands[0] = &bars;
        synth.rate_hz = 910 * synth.line_hz;
        synth.sync_mv = CAPTURE_SYNC_MV + field * sync_step_mv;
        synth.start_line = 262.5 * field;
        synth.lines = 263;
        synth.noise_mv = 0.5;
        synth.seed = field + 1;
        g_autofree float *samples = synth_render(&synth);
        g_byte_array_append(bytes, (const guint8 *)samples, FIELD_SAMPLES * sizeof(float));
    }
    return scratch_write(scratch, name, (const char *)bytes->data, bytes->len);
}

void capture_launch(const char *path, const char *option)
{
    launch(path, "--format=f32", "--rate=" CAPTURE_RATE, "--scale=1m", option, NULL);
    await(says("activity", "Finished"));
}

double sync_shown_mv(void)
{
    return number_after("values", "Sync amplitude|");
}
