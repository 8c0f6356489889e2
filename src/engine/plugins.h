/* Finds and loads acquisition plugins. A loaded plugin stays loaded. Any thread may call these. */
#pragma once

#include <burstlock/plugin.h>

/* The schemes of the plugins on the search path, sorted, without loading any. The caller frees them. */
GStrv bl_plugin_schemes(void);
/* NULL if there is none, or if it or a library that it needs will not load. */
const BlPlugin *bl_plugin_load(const char *scheme, GError **error);
