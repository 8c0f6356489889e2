/* The helper process, seen from the plugin. Whatever a driver does in there, these calls return. */
#pragma once

#include <burstlock/base.h>
#include <gio/gio.h>
#include <stdbool.h>

#include "plugins/sigrok/message.h"

typedef struct Child Child;

/* `arguments` ends in NULL. `cancellable` may be NULL, and must outlive the child. */
Child *child_start(const char *const *arguments, GCancellable *cancellable, GError **error);
/* Asks it to stop, and kills it if it does not. */
void child_free(Child *child);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Child, child_free)

/* The next message, and its bytes with a 0 after them, which last until the next call. Stages are dealt
 * with here, and the helper's errors, silence and death all come back as NULL and `error`. */
const char *child_receive(Child *child, Message *message, GError **error);
