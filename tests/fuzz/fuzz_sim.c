/* The simulator under any mix of options: it refuses, or yields samples between its rails. */
#include "core/request.h"
#include "core/source.h"
#include "fuzz/fuzz.h"

static void read_some(BlSource *source, const BlSourceInfo *info)
{
    g_autoptr(BlBlock) block = bl_block_new((1U << info->channel_count) - 1, 2000);
    const ptrdiff_t count = bl_plugin.read(source, block, NULL);
    g_assert(count > 0);
    for (size_t channel = 0; channel < info->channel_count; channel++)
        for (ptrdiff_t i = 0; i < count; i++)
            g_assert(block->samples[channel][i] >= info->channels[channel].rail_low &&
                     block->samples[channel][i] <= info->channels[channel].rail_high);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *text = g_strndup(size ? (const char *)data : "", size);
    g_autoptr(BlRequest) request = bl_request_parse(&bl_plugin, text, &(BlSourceOptions){0}, NULL, NULL);
    /* It must not open files that the fuzzer happens to name. */
    if (!request || bl_request_text(request, "image"))
        return 0;
    g_autoptr(GError) error = NULL;
    BlSourceInfo info = {0};
    BlSource *source = bl_plugin.open(request, &info, &error);
    g_assert((source == NULL) == (error != NULL));
    if (source) {
        read_some(source, &info);
        bl_plugin.close(source);
    }
    bl_info_clear(&info);
    return 0;
}
