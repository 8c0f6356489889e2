/* What a sim: address may say, and the bench that it describes. */
#pragma once

#include <burstlock/plugin.h>

#include "setup.h"

extern const BlOption sim_options[];

/* `setup` borrows the request's strings. */
bool sim_setup_from_request(const BlRequest *request, SimSetup *setup, GError **error);
