/* Reads and edits plugin addresses: SCHEME:TARGET[,KEY=VALUE]... The caller frees every string. */
#pragma once

#include "core/request.h"

/* NULL for a path. */
char *gui_address_scheme(const char *address);
/* The address as its plugin would see it; NULL with `error` set if the plugin would not take it. */
BlRequest *gui_address_parse(const char *address, GError **error);
/* The value that `request` gives one of the plugin's options or its target. Not to be freed. */
const char *gui_address_value(const BlRequest *request, const BlPlugin *plugin, const BlOption *option);
/* The address with one of the plugin's options, or its target, changed. An option that is empty or at
 * its default is left out; keys that the plugin does not declare are kept. */
char *gui_address_with(const char *address, const BlPlugin *plugin, const BlOption *option,
                       const char *value);
