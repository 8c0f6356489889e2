/* Stands between libsigrok's rigol-ds driver and a scope's raw TCP port.
 *
 * Over tcp-raw the driver gives up after the first block of memory, so it is pointed at this relay on
 * loopback, which frames each reply as tcp-rigol does. The relay also does what the driver cannot: it sets
 * depth and offset, forces the trigger, and asks the rate. If the scope fails, it tells the plugin and ends
 * the process, since the driver would never notice. */
#pragma once

#include "plugins/scpi/setup.h"

typedef struct Relay Relay;

/* `address` is HOST:PORT. The request must outlive the process. */
Relay *relay_start(const char *address, const BlRequest *request, GError **error);
/* Leaves the scope running. Nothing is relayed after this. */
void relay_stop(Relay *relay);

/* The driver's conn option. */
const char *relay_conn(const Relay *relay);
/* Whether it knows the model well enough to set it up. */
bool relay_knows_scope(const Relay *relay);
/* `channels` has bit 0 for CH1. */
bool relay_set_up(Relay *relay, unsigned channels, GError **error);

/* The scale of the channel that the driver is reading, and the points in its frame, or 0 if unknown. */
bool relay_describe(Relay *relay, ScpiPreamble *preamble, size_t *points);
