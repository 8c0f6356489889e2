/* rig:FILE, an instrument that the tests can unplug. It plays FILE, floats in mV, round and round. The word
 * in FILE.state says what it does instead: "flat", "silent" or "gone". */
#include <burstlock/plugin.h>
#include <string.h>
#include <unistd.h>

#define PAUSE_US 2000

struct BlSource {
    GMappedFile *file;
    char *state_path;
    GCancellable *cancellable;
    size_t at;
};

static bool is(const char *state_path, const char *word)
{
    g_autofree char *state = NULL;
    if (gettid() == getpid())
        g_error("the instrument was used on the UI thread");
    return g_file_get_contents(state_path, &state, NULL, NULL) && g_str_equal(state, word);
}

static bool check_present(const char *state_path, GError **error)
{
    const bool gone = is(state_path, "gone");
    if (gone)
        g_set_error_literal(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                            "the rig <b>is unplugged</b> & off; plug it in");
    return !gone;
}

static BlSource *rig_open(const BlRequest *request, BlSourceInfo *info, GError **error)
{
    g_autofree char *state_path = g_strconcat(bl_request_target(request), ".state", NULL);
    GMappedFile *file =
        check_present(state_path, error) ? g_mapped_file_new(bl_request_target(request), FALSE, error) : NULL;
    if (!file)
        return NULL;
    const double polarity = bl_request_flag(request, "invert") ? -1 : 1;
    const double probe = g_str_equal(bl_request_text(request, "probe"), "x10") ? 10 : 1;
    bl_info_add_channel(info, "IN", BL_CHANNEL_ANALOG);
    bl_info_set_volts(info, 0, 1e-3 * polarity * probe * bl_request_number(request, "trim", 1), 0);
    bl_info_set_rate(info, 315e6 / 22);
    bl_info_set_endless(info);
    const BlSource source = {file, g_steal_pointer(&state_path), bl_request_cancellable(request), 0};
    return g_memdup2(&source, sizeof source);
}

static ptrdiff_t rig_read(BlSource *source, BlBlock *block, GError **error)
{
    do {
        g_usleep(PAUSE_US);
        if (g_cancellable_is_cancelled(source->cancellable)) {
            g_set_error_literal(error, BL_ERROR, BL_ERROR_CANCELLED, "interrupted");
            return -1;
        }
    } while (is(source->state_path, "silent"));
    if (!check_present(source->state_path, error))
        return -1;
    const size_t total = g_mapped_file_get_length(source->file) / sizeof(float);
    const size_t count = MIN(bl_block_capacity(block), total - source->at);
    float *samples = bl_block_samples(block, 0);
    if (is(source->state_path, "flat"))
        memset(samples, 0, count * sizeof(float));
    else
        memcpy(samples, g_mapped_file_get_contents(source->file) + source->at * sizeof(float),
               count * sizeof(float));
    source->at = (source->at + count) % total;
    return (ptrdiff_t)count;
}

static void rig_close(BlSource *source)
{
    g_mapped_file_unref(source->file);
    g_free(source->state_path);
    g_free(source);
}

static bool rig_list(BlDeviceFound found, void *data, GError **error G_GNUC_UNUSED)
{
    found("Rig <i>one</i>", "rig:first,probe=x10", NULL, data);
    found("Rig two", NULL, "it has no firmware", data);
    return true;
}

static const char *const probes[] = {"x1", "x10", NULL};
static const BlOption options[] = {
    {"probe", "Probe", "The probe's factor", BL_OPTION_CHOICE, probes, "x1"},
    {"trim", "Trim", "A further gain", BL_OPTION_NUMBER, NULL, "1"},
    {"invert", "Invert", "Turn the signal over", BL_OPTION_FLAG, NULL, NULL},
    {0},
};

const BlPlugin bl_plugin = {
    .abi = BL_PLUGIN_ABI,
    .scheme = "rig",
    .summary = "a test rig",
    .target = {"FILE", "Loop", "The samples to play", BL_OPTION_TEXT, NULL, NULL},
    .options = options,
    .open = rig_open,
    .read = rig_read,
    .close = rig_close,
    .list_devices = rig_list,
};
