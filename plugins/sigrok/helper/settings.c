#include "plugins/sigrok/helper/settings.h"

#include <math.h>

#include "core/number.h"
#include "plugins/sigrok/helper/config.h"

#define ANALOG_RATE_HZ 40e6
#define LOGIC_RATE_HZ 24e6
#define VDIV_V 0.2
#define TIMEBASE_S 2e-3 /* a whole field */
#define FRAME_S 0.15    /* eight fields and a little */
/* How far --rate may be from the rate that is set for it. */
#define RATE_TOLERANCE 0.01

static const char PANEL_ADVICE[] =
    "libsigrok cannot set this scope's vertical position, memory depth or trigger mode; on the panel, bring "
    "the whole signal onto the screen, choose a depth of 1M points or more, and let it trigger on the sync";

static bool has_analog(const Device *device)
{
    for (size_t i = 0; i < device->channels->len; i++)
        if (((struct sr_channel *)device->channels->pdata[i])->type == SR_CHANNEL_ANALOG)
            return true;
    return false;
}

static bool is_in_use(const struct sr_channel_group *group)
{
    for (const GSList *item = group->channels; item; item = item->next)
        if (((struct sr_channel *)item->data)->enabled)
            return true;
    return false;
}

/* The device, then the groups of the channels in use. */
static GArray *all_places(const Device *device)
{
    GArray *places = g_array_new(false, false, sizeof(Place));
    g_array_append_vals(places, &(Place){device->instance, NULL}, 1);
    for (const GSList *item = sr_dev_inst_channel_groups_get(device->instance); item; item = item->next)
        if (is_in_use(item->data))
            g_array_append_vals(places, &(Place){device->instance, item->data}, 1);
    return places;
}

static GArray *places_of(const Device *device, uint32_t key)
{
    GArray *places = all_places(device);
    for (size_t i = places->len; i-- > 0;)
        if (!config_can_set(g_array_index(places, Place, i), key))
            g_array_remove_index(places, i);
    return places;
}

/* The least that is listed from `wanted` up, or else the most; `wanted` if the driver lists none. */
static double at_least(Place place, uint32_t key, double wanted)
{
    g_autoptr(GArray) numbers = config_numbers(place, key);
    double best = numbers->len ? 0 : wanted;
    for (size_t i = 0; i < numbers->len; i++) {
        const double number = g_array_index(numbers, double, i);
        if (best < wanted ? number > best : number >= wanted && number < best)
            best = number;
    }
    return best;
}

/* A driver that refuses one of our own choices is left as it was. */
static void prefer(const Device *device, uint32_t key, double number, const char *text)
{
    g_autoptr(GArray) places = places_of(device, key);
    for (size_t i = 0; i < places->len; i++) {
        const Place place = g_array_index(places, Place, i);
        config_set(place, key,
                   text ? g_variant_new_string(text) : config_number(key, at_least(place, key, number)),
                   NULL);
    }
}

static double default_rate_hz(const Device *device)
{
    const Quirks *quirks = device->quirks;
    if (quirks->sustained_rate_hz == 0)
        return has_analog(device) ? ANALOG_RATE_HZ : LOGIC_RATE_HZ;
    const struct sr_channel *last = device->channels->pdata[device->channels->len - 1];
    return quirks->sustained_rate_hz / (quirks->wide_halves_rate && last->index >= 8 ? 2 : 1);
}

static bool set_rate(const Device *device, GError **error)
{
    const Place place = {device->instance, NULL};
    const double given_hz = bl_request_rate_hz(device->request);
    if (!config_can_set(place, SR_CONF_SAMPLERATE) || bl_request_text(device->request, "samplerate"))
        return true;
    if (given_hz == 0) {
        prefer(device, SR_CONF_SAMPLERATE, default_rate_hz(device), NULL);
        return true;
    }
    /* --rate may be a listed rate as calibrated. */
    g_autoptr(GArray) listed = config_numbers(place, SR_CONF_SAMPLERATE);
    double rate_hz = given_hz;
    for (size_t i = 0; i < listed->len; i++)
        if (fabs(g_array_index(listed, double, i) / given_hz - 1) <= RATE_TOLERANCE)
            rate_hz = g_array_index(listed, double, i);
    return config_set(place, SR_CONF_SAMPLERATE, config_number(SR_CONF_SAMPLERATE, rate_hz), error);
}

static bool fail_unknown(const Device *device, const char *key, GError **error)
{
    g_autoptr(GArray) places = all_places(device);
    g_autoptr(GArray) keys = g_array_new(false, false, sizeof(uint32_t));
    for (size_t i = 0; i < places->len; i++) {
        const Place place = g_array_index(places, Place, i);
        g_autoptr(GArray) here = sr_dev_options(device->driver, place.instance, place.group);
        for (size_t k = 0; here && k < here->len; k++) {
            const uint32_t option = g_array_index(here, uint32_t, k);
            if (config_can_set(place, option) && !config_lists_key(keys, option))
                g_array_append_val(keys, option);
        }
    }
    g_autofree char *names = config_key_names(keys);
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                "libsigrok cannot set \"%s\" on the %s; set it on the panel, or choose from %s", key,
                device->name, names);
    return false;
}

static bool pass_option(const Device *device, const char *key, const char *driver_key, GError **error)
{
    const struct sr_key_info *info = sr_key_info_name_get(SR_KEY_CONFIG, driver_key);
    g_autoptr(GArray) places = info ? places_of(device, info->key) : NULL;
    if (!places || places->len == 0)
        return fail_unknown(device, key, error);
    g_autoptr(GVariant) value = config_parse(info, bl_request_text(device->request, key), error);
    for (size_t i = 0; value && i < places->len; i++)
        if (!config_set(g_array_index(places, Place, i), info->key, value, error))
            return false;
    return value != NULL;
}

static bool set_up_for_video(const Device *device, double vdiv_v, GError **error)
{
    /* The probe comes first, because it rescales the range. */
    if (bl_request_text(device->request, "probe") && !pass_option(device, "probe", "probe_factor", error))
        return false;
    if (bl_request_flag(device->request, "setup") && has_analog(device)) {
        prefer(device, SR_CONF_COUPLING, 0, "DC");
        prefer(device, SR_CONF_VDIV, vdiv_v, NULL);
        prefer(device, SR_CONF_TIMEBASE, TIMEBASE_S, NULL);
        prefer(device, SR_CONF_BUFFERSIZE, INFINITY, NULL);
    }
    return !bl_request_text(device->request, "depth") || pass_option(device, "depth", "buffersize", error);
}

static bool pass_options(const Device *device, GError **error)
{
    static const char *const OURS[] = {"channels", "frames", "setup", "timeout", "probe", "depth", NULL};
    static const char *const SET_BY_RELAY[] = {"vdiv", "offset", "coupling", "timebase", NULL};
    for (size_t i = 0; bl_request_key(device->request, i); i++) {
        const char *key = bl_request_key(device->request, i);
        if (g_strv_contains(OURS, key) || device_scan_key(key) ||
            (device_is_set_up(device) && g_strv_contains(SET_BY_RELAY, key)))
            continue;
        if (!pass_option(device, key, key, error))
            return false;
    }
    return true;
}

/* The most samples that a device with a memory can take. */
static uint64_t most_samples(const Device *device)
{
    g_autoptr(GVariant) range = NULL;
    guint64 least, most = UINT64_MAX;
    if (sr_dev_config_capabilities_list(device->instance, NULL, SR_CONF_LIMIT_SAMPLES) & SR_CONF_LIST &&
        sr_config_list(device->driver, device->instance, NULL, SR_CONF_LIMIT_SAMPLES, &range) == SR_OK &&
        g_variant_is_of_type(range, G_VARIANT_TYPE("(tt)")))
        g_variant_get(range, "(tt)", &least, &most);
    return most;
}

/* Unless the device streams, each run of it is made to give one frame. */
static void limit_run(const Device *device, Plan *plan)
{
    const BlRequest *request = device->request;
    const Place place = {device->instance, NULL};
    const bool continuous = sr_dev_has_option(device->instance, SR_CONF_CONTINUOUS);
    plan->once = bl_request_text(request, "limit_samples") || bl_request_text(request, "limit_time") ||
                 bl_request_text(request, "limit_frames");
    plan->streams = continuous && !plan->once && !bl_request_text(request, "frames");
    if (plan->once) {
        if (!bl_request_text(request, "limit_frames"))
            plan->samples = (uint64_t)bl_request_number(request, "limit_samples", 0);
    } else if (!continuous && config_can_set(place, SR_CONF_LIMIT_FRAMES)) {
        prefer(device, SR_CONF_LIMIT_FRAMES, 1, NULL);
    } else if (!plan->streams && config_can_set(place, SR_CONF_LIMIT_SAMPLES)) {
        const double rate_hz = (double)config_get_count(place, SR_CONF_SAMPLERATE);
        plan->samples =
            MIN((uint64_t)(FRAME_S * (rate_hz > 0 ? rate_hz : ANALOG_RATE_HZ)), most_samples(device));
        config_set(place, SR_CONF_LIMIT_SAMPLES, g_variant_new_uint64(plan->samples), NULL);
    }
}

bool settings_apply(const Device *device, Plan *plan, GError **error)
{
    const Quirks *quirks = device->quirks;
    const double vdiv_v = quirks->vdiv_v > 0 ? quirks->vdiv_v : VDIV_V;
    const bool is_scope = sr_dev_has_option(device->instance, SR_CONF_TIMEBASE);
    if (is_scope)
        prefer(device, SR_CONF_DATA_SOURCE, 0, "Memory");
    if ((!device_is_set_up(device) && !set_up_for_video(device, vdiv_v, error)) || !set_rate(device, error) ||
        !pass_options(device, error))
        return false;
    const bool sets_up = bl_request_flag(device->request, "setup");
    const bool needs_panel = is_scope && sets_up && !device_is_set_up(device);
    *plan = (Plan){.rail_v = quirks->rail_divisions *
                             bl_request_number(device->request, "vdiv", sets_up ? vdiv_v : 0),
                   .advice = quirks->advice ? quirks->advice
                             : needs_panel  ? PANEL_ADVICE
                                            : ""};
    limit_run(device, plan);
    return true;
}
