/* Runs the device, again and again if it works in frames, and tells the plugin what comes. */
#pragma once

#include "plugins/sigrok/helper/settings.h"

/* Returns when the frames that were asked for are taken, or the request is cancelled. */
bool feed_run(struct sr_context *context, const Device *device, const Plan *plan, GError **error);
