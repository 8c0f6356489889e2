/* A source address, taken apart and checked against the options that its plugin declares. */
#pragma once

#include <burstlock/plugin.h>

/* The options that every source takes. Zero means "not given". */
typedef struct {
    const char *format;
    double rate_hz;
    double scale_v; /* volts per stored unit */
    const char *channel, *chroma_channel, *hsync, *vsync, *clock;
} BlSourceOptions;

/* Parses TARGET[,KEY=VALUE]..., where a backslash protects the next comma or backslash. Copies all
 * that it is given. `cancellable` may be NULL. */
BlRequest *bl_request_parse(const BlPlugin *plugin, const char *text, const BlSourceOptions *options,
                            GCancellable *cancellable, GError **error);
/* A request whose target is `path` exactly as given. */
BlRequest *bl_request_for_path(const BlPlugin *plugin, const char *path, const BlSourceOptions *options,
                               GCancellable *cancellable);
const BlSourceOptions *bl_request_options(const BlRequest *request);
void bl_request_free(BlRequest *request);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BlRequest, bl_request_free)

/* `text` made safe to stand as a target or a value in an address. The caller frees it. */
char *bl_address_escape(const char *text);
/* The length of an address's scheme, or 0 if it is a path. A file that exists is a path. */
size_t bl_address_scheme_length(const char *address);
/* The file that an address reads, or NULL if it is an instrument's. The caller frees it. */
char *bl_address_path(const char *address);
