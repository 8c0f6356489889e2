/* sim:PART, a simulated encoder behind a simulated digitiser. */
#include "bench.h"
#include "options.h"

#define ABSENT SIZE_MAX

struct BlSource {
    SimBench *bench;
    size_t analog[SIM_OUTPUT_COUNT], hsync, vsync; /* the host's channel numbers */
};

static void add_analog(BlSource *source, BlSourceInfo *info, SimOutput output, const char *name)
{
    const SimScale scale = sim_bench_scale(source->bench, output);
    source->analog[output] = bl_info_add_channel(info, name, BL_CHANNEL_ANALOG);
    bl_info_set_volts(info, source->analog[output], scale.volts_per_count, scale.offset_v);
    bl_info_set_rails(info, source->analog[output], scale.lowest, scale.highest);
}

static void describe_video(BlSource *source, const BlRequest *request, const SimSetup *setup,
                           BlSourceInfo *info)
{
    if (!setup->s_video)
        add_analog(source, info, SIM_COMPOSITE, "CVBS");
    add_analog(source, info, SIM_LUMA, "Y");
    add_analog(source, info, SIM_CHROMA, "C");
    if (setup->s_video)
        bl_info_set_chroma(info, source->analog[SIM_CHROMA]);
    source->hsync = bl_info_add_channel(info, "HSYNC", BL_CHANNEL_LOGIC);
    source->vsync = bl_info_add_channel(info, "VSYNC", BL_CHANNEL_LOGIC);

    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "simulated %s, %s, %s", setup->chip.part.label, setup->standard->label,
                    setup->picture.image_path ? "image" : bl_pattern_names[setup->picture.pattern]);
    if (!g_str_equal(bl_request_text(request, "fault"), "none"))
        g_string_append_printf(text, ", fault %s", bl_request_text(request, "fault"));
    bl_info_set_description(info, text->str);
}

static BlSource *sim_open(const BlRequest *request, BlSourceInfo *info, GError **error)
{
    SimSetup setup;
    SimBench *bench = sim_setup_from_request(request, &setup, error) ? sim_bench_new(&setup, error) : NULL;
    if (!bench)
        return NULL;
    BlSource *source = g_new(BlSource, 1);
    *source = (BlSource){bench, {ABSENT, ABSENT, ABSENT}, ABSENT, ABSENT};
    if (setup.signal == SIM_SIGNAL_VIDEO) {
        describe_video(source, request, &setup, info);
    } else {
        add_analog(source, info, SIM_COMPOSITE, "CAL");
        bl_info_set_description(info, "simulated calibration signal");
    }
    bl_info_set_rate(info, setup.digitiser.rate_hz);
    if (setup.length)
        bl_info_set_length(info, setup.length);
    else
        bl_info_set_endless(info);
    return source;
}

static float *buffer(BlBlock *block, size_t channel)
{
    return channel == ABSENT ? NULL : bl_block_samples(block, channel);
}

static ptrdiff_t sim_read(BlSource *source, BlBlock *block, G_GNUC_UNUSED GError **error)
{
    SimBuffers buffers = {.hsync = buffer(block, source->hsync), .vsync = buffer(block, source->vsync)};
    for (size_t i = 0; i < SIM_OUTPUT_COUNT; i++)
        buffers.analog[i] = buffer(block, source->analog[i]);
    return (ptrdiff_t)sim_bench_read(source->bench, &buffers, bl_block_capacity(block));
}

static void sim_close(BlSource *source)
{
    sim_bench_free(source->bench);
    g_free(source);
}

const BlPlugin bl_plugin = {
    .abi = BL_PLUGIN_ABI,
    .scheme = "sim",
    .summary = "A simulated AD723, AD724, AD725 or ideal encoder, behind a simulated digitiser",
    .target = {"PART", "Part", "The encoder to simulate", BL_OPTION_CHOICE, sim_part_names, "ad725"},
    .options = sim_options,
    .open = sim_open,
    .read = sim_read,
    .close = sim_close,
};
