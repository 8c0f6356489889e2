/* The helper's line to the plugin. Any thread may use it. */
#pragma once

#include <burstlock/base.h>
#include <stdbool.h>

#include "plugins/sigrok/message.h"

/* Added to the time-out of a stage, so that the relay, which knows more, is the first to complain. */
#define GRACE_S 1

/* Takes over standard output, so that a driver that prints cannot corrupt it, and libsigrok's log. */
void tell_start(void);
void tell(Message message, const void *bytes);
void tell_text(MessageKind kind, double value, const char *text);
void tell_error(const GError *error);

/* Sets `error` to "WHAT (libsigrok's last complaint); REMEDY", and returns false. */
bool fail_in_driver(GError **error, BlError code, const char *what, const char *remedy);
void forget_complaints(void);
