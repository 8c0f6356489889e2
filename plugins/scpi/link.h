/* A SCPI conversation over TCP. Every wait ends at the time-out, or as soon as the user gives up. */
#pragma once

#include <burstlock/base.h>
#include <gio/gio.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct ScpiLink ScpiLink;

/* `address` is HOST or HOST:PORT. Without a port, Rigol's is tried and then Siglent's. */
ScpiLink *scpi_link_open(const char *address, double timeout_s, GCancellable *cancellable, GError **error);
void scpi_link_free(ScpiLink *link);

const char *scpi_link_address(const ScpiLink *link);
double scpi_link_timeout_s(const ScpiLink *link);
/* Fails only if the user gives up. */
bool scpi_pause(ScpiLink *link, double seconds, GError **error);

/* Sends one line, and waits for nothing. */
bool scpi_send(ScpiLink *link, const char *command, GError **error);
/* Sends each line of `commands` and waits until it is carried out: scopes drop what comes too fast. */
bool scpi_run(ScpiLink *link, const char *commands, GError **error);

/* One line, which the caller frees. */
char *scpi_ask(ScpiLink *link, const char *query, GError **error);
bool scpi_ask_number(ScpiLink *link, const char *query, double *value, GError **error);
/* Replaces the contents of `data` with those of the block that answers the query. */
bool scpi_ask_block(ScpiLink *link, const char *query, GByteArray *data, GError **error);
/* Sets `error` to say that `reply` is no answer to `query`, and returns false. */
bool scpi_reject(const ScpiLink *link, const char *query, const char *reply, GError **error);

/* A number as a scope reads it, whatever the locale. */
typedef struct {
    char text[G_ASCII_DTOSTR_BUF_SIZE];
} ScpiNumber;

ScpiNumber scpi_number(double value);
