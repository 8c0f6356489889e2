#include "plugins/sigrok/helper/device.h"

#include <string.h>

#include "plugins/sigrok/helper/config.h"
#include "plugins/sigrok/helper/tell.h"

#define DEFAULT_LOGIC_CHANNELS 8
/* Setting up takes some dozens of commands, each with a time-out of its own. */
#define SET_UP_TIMEOUTS 100

static const char *const SCAN_KEYS[] = {"conn", "serialcomm", NULL};

bool device_scan_key(const char *key)
{
    return g_strv_contains(SCAN_KEYS, key);
}

static bool find_driver(Device *device, struct sr_context *context, const char *name, GError **error)
{
    for (struct sr_dev_driver **driver = sr_driver_list(context); *driver; driver++)
        if (g_ascii_strcasecmp((*driver)->name, name) == 0)
            device->driver = *driver;
    if (!device->driver) {
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                    "libsigrok has no driver \"%s\"; name one that sigrok-cli -L lists, as in sigrok:fx2lafw "
                    "or sigrok:rigol-ds:conn=tcp-raw/HOST/5555",
                    name);
        return false;
    }
    device->quirks = quirks_of(device->driver->name);
    return sr_driver_init(context, device->driver) == SR_OK ||
           fail_in_driver(error, BL_ERROR_INSTRUMENT, "the driver would not start", "try it with sigrok-cli");
}

/* Returns the conn to give the driver. */
static const char *route(Device *device, const char *conn, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(conn, "/", -1);
    if (!g_str_equal(device->driver->name, "rigol-ds") || g_strcmp0(parts[0], "tcp-raw") != 0)
        return conn;
    if (g_strv_length(parts) != 3 || !*parts[1] || !*parts[2]) {
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "conn=%s is incomplete; write conn=tcp-raw/HOST/5555",
                    conn);
        return NULL;
    }
    g_autofree char *address =
        g_strdup_printf(strchr(parts[1], ':') ? "[%s]:%s" : "%s:%s", parts[1], parts[2]);
    device->relay = relay_start(address, device->request, error);
    return device->relay ? relay_conn(device->relay) : NULL;
}

static bool add_scan_option(Device *device, const char *key, const char *text, GSList **options,
                            GError **error)
{
    const struct sr_key_info *info = sr_key_info_name_get(SR_KEY_CONFIG, key);
    g_autoptr(GArray) known = sr_driver_scan_options_list(device->driver);
    if (!info || !text || !config_lists_key(known, info->key)) {
        g_autofree char *names = config_key_names(known);
        g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                    "%s cannot scan with \"%s\"; after a colon it takes KEY=VALUE for %s, and other options "
                    "follow a comma",
                    device->driver->name, key, names);
        return false;
    }
    if (info->key == SR_CONF_CONN && !(text = route(device, text, error)))
        return false;
    GVariant *value = config_parse(info, text, error);
    if (value)
        *options = g_slist_append(*options,
                                  g_memdup2(&(struct sr_config){info->key, value}, sizeof(struct sr_config)));
    return value != NULL;
}

static void free_scan_option(void *data)
{
    struct sr_config *option = data;
    g_variant_unref(option->data);
    g_free(option);
}

static bool scan(Device *device, char **items, GError **error)
{
    GSList *options = NULL;
    bool ok = true;
    for (char **item = items; *item && ok; item++) {
        g_auto(GStrv) pair = g_strsplit(*item, "=", 2);
        ok = !pair[0] || add_scan_option(device, pair[0], pair[1], &options, error);
    }
    for (const char *const *key = SCAN_KEYS; *key && ok; key++)
        if (bl_request_text(device->request, *key))
            ok = add_scan_option(device, *key, bl_request_text(device->request, *key), &options, error);
    g_autoptr(GSList) found = ok ? sr_driver_scan(device->driver, options) : NULL;
    g_slist_free_full(options, free_scan_option);
    if (!ok)
        return false;
    if (!found || found->next) {
        g_autofree char *what =
            g_strdup_printf("%s found %s", device->driver->name,
                            found ? "several instruments" : "no instrument that it knows");
        return fail_in_driver(error, BL_ERROR_INSTRUMENT, what,
                              found ? "choose one with :conn=BUS.ADDRESS"
                                    : "run burstlock devices for one on USB, or check :conn= for any other");
    }
    device->instance = found->data;
    const char *vendor = sr_dev_inst_vendor_get(device->instance),
               *model = sr_dev_inst_model_get(device->instance);
    device->name = g_strstrip(g_strjoin(" ", vendor ? vendor : "", model ? model : "", NULL));
    return true;
}

static struct sr_channel *find_channel(const Device *device, const char *name, GError **error)
{
    GSList *channels = sr_dev_inst_channels_get(device->instance);
    g_autoptr(GString) names = g_string_new(NULL);
    for (const GSList *item = channels; item; item = item->next) {
        struct sr_channel *channel = item->data;
        if (g_ascii_strcasecmp(channel->name, name) == 0)
            return channel;
        g_string_append_printf(names, "%s%s", names->len ? ", " : "", channel->name);
    }
    guint64 number;
    if (channels && g_ascii_string_to_unsigned(name, 10, 1, g_slist_length(channels), &number, NULL))
        return g_slist_nth_data(channels, number - 1);
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE, "the %s has no channel \"%s\"; choose from %s", device->name,
                name, names->str);
    return NULL;
}

/* Adds up to `most` channels of this type to those that have a name in `names`. Returns how many. */
static size_t add_unnamed(const Device *device, int type, size_t most, GHashTable *names)
{
    size_t added = 0;
    for (const GSList *item = sr_dev_inst_channels_get(device->instance); item && added < most;
         item = item->next) {
        struct sr_channel *channel = item->data;
        if (channel->type == type && !g_hash_table_contains(names, channel))
            added += g_hash_table_insert(names, channel, channel->name);
    }
    return added;
}

static bool choose_channels(Device *device, GError **error)
{
    bool needs_video;
    g_auto(GStrv) typed = scope_requested_channels(device->request, &needs_video);
    g_autoptr(GHashTable) names = g_hash_table_new(NULL, NULL);
    for (char **name = typed; *name; name++) {
        struct sr_channel *channel = find_channel(device, *name, error);
        if (!channel)
            return false;
        /* A channel asked for by number is called by that number, so that the host finds it. */
        if (!g_hash_table_contains(names, channel))
            g_hash_table_insert(names, channel, g_ascii_isdigit(**name) ? *name : channel->name);
    }
    if (needs_video && add_unnamed(device, SR_CHANNEL_ANALOG, 1, names) == 0 && !*typed)
        add_unnamed(device, SR_CHANNEL_LOGIC, DEFAULT_LOGIC_CHANNELS, names);
    for (const GSList *item = sr_dev_inst_channels_get(device->instance); item; item = item->next) {
        struct sr_channel *channel = item->data;
        const char *name = g_hash_table_lookup(names, channel);
        if (!name)
            continue;
        if (channel->type == SR_CHANNEL_LOGIC && device->quirks->logic_garbled) {
            g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                        "libsigrok garbles the logic channels of the %s; use its analog channels",
                        device->name);
            return false;
        }
        g_ptr_array_add(device->channels, channel);
        tell_text(MESSAGE_CHANNEL, channel->type == SR_CHANNEL_LOGIC, name);
    }
    return true;
}

bool device_is_set_up(const Device *device)
{
    return device->relay && relay_knows_scope(device->relay);
}

static bool set_up_by_relay(const Device *device, double timeout_s, GError **error)
{
    unsigned bits = 0;
    for (size_t i = 0; i < device->channels->len; i++)
        bits |= 1u << ((struct sr_channel *)device->channels->pdata[i])->index;
    tell_text(MESSAGE_STAGE, SET_UP_TIMEOUTS * timeout_s, "setting the scope up");
    return relay_set_up(device->relay, bits, error);
}

bool device_open(Device *device, struct sr_context *context, const BlRequest *request, GError **error)
{
    *device = (Device){.request = request, .channels = g_ptr_array_new()};
    g_auto(GStrv) items = g_strsplit(bl_request_target(request), ":", -1);
    const double timeout_s = bl_request_number(request, "timeout", 0);
    tell_text(MESSAGE_STAGE, timeout_s + GRACE_S, "looking for the instrument");
    if (!find_driver(device, context, items[0] ? items[0] : "", error) || !scan(device, items + 1, error) ||
        !choose_channels(device, error) ||
        (device_is_set_up(device) && !set_up_by_relay(device, timeout_s, error)))
        return false;
    tell_text(MESSAGE_STAGE, timeout_s + GRACE_S, "opening the instrument");
    g_autofree char *what = g_strdup_printf("the %s would not open", device->name);
    if (sr_dev_open(device->instance) != SR_OK)
        return fail_in_driver(error, BL_ERROR_INSTRUMENT, what, "run burstlock devices to see why");
    /* Only now, because opening copies the panel's choice. */
    for (const GSList *item = sr_dev_inst_channels_get(device->instance); item; item = item->next)
        sr_dev_channel_enable(item->data, g_ptr_array_find(device->channels, item->data, NULL));
    return true;
}

void device_close(Device *device)
{
    if (device->instance)
        sr_dev_close(device->instance);
    if (device->relay)
        relay_stop(device->relay);
}
