/* The instrument that the address names: found, opened, and with the wanted channels turned on. */
#pragma once

#include <libsigrok/libsigrok.h>

#include "plugins/sigrok/helper/quirks.h"
#include "plugins/sigrok/helper/relay.h"

typedef struct {
    const BlRequest *request;
    struct sr_dev_driver *driver;
    struct sr_dev_inst *instance;
    const Quirks *quirks;
    Relay *relay;        /* NULL unless a Rigol is reached over tcp-raw */
    GPtrArray *channels; /* of struct sr_channel: those turned on, in the plugin's order */
    char *name;          /* "Rigol DS1054Z" */
} Device;

/* Scans with the one driver that the request names, and tells the plugin of the channels. */
bool device_open(Device *device, struct sr_context *context, const BlRequest *request, GError **error);
void device_close(Device *device);

/* Whether the relay has made the settings that the scope options ask for. */
bool device_is_set_up(const Device *device);
/* Whether the key is one that the scan took. */
bool device_scan_key(const char *key);
