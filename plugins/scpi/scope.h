/* A bench scope on the network: who it is, and how to take a record and read it from memory. */
#pragma once

#include "plugins/scpi/dialect.h"
#include "plugins/scpi/reply.h"

typedef struct {
    ScpiLink *link;
    ScpiIdentity identity;
    const ScopeFamily *family; /* NULL for a model that no dialect serves; the calls below need one */
    unsigned channel_count;
    double record_s; /* how long a record takes, as far as is known */
    GByteArray *bytes;
} Scope;

/* Asks who is there, and sends a model that it does not know nothing else. */
Scope *scope_open(const char *address, double timeout_s, GCancellable *cancellable, GError **error);
/* Leaves the scope running. */
void scope_free(Scope *scope);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scope, scope_free)

/* The families that are served, for people. The caller frees it. */
char *scope_family_names(void);

bool scope_apply(Scope *scope, const ScopeSettings *settings, GError **error);
/* Takes one record. Video need not start anywhere in particular, so a trigger that is slow to come is
 * forced; one that never comes is BL_ERROR_NO_VIDEO. */
bool scope_acquire(Scope *scope, GError **error);
bool scope_ask_points(Scope *scope, unsigned channel, size_t *points, GError **error);
/* Must precede scope_fetch. */
bool scope_ask_trace(Scope *scope, unsigned channel, ScopeTrace *trace, GError **error);
/* Stores codes from point `first`; `count` is at most the family's block_points. Returns how many, which
 * may be fewer or none, or -1. */
ptrdiff_t scope_fetch(Scope *scope, unsigned channel, size_t first, size_t count, float *codes,
                      GError **error);
