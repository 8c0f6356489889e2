#include "plugins/scpi/link.h"

#include <math.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>

#include "plugins/scpi/reply.h"

#define RIGOL_PORT 5555
#define SIGLENT_PORT 5025
#define RECEIVE_BYTES 65536
#define DRAIN_QUIET_US 50000
#define DRAIN_LONGEST_US 500000

struct ScpiLink {
    char *address;
    double timeout_s;
    GCancellable *cancellable;
    GSocketConnection *connection;
    GSocket *socket;    /* the connection's */
    GByteArray *unread; /* received, and not yet part of a reply */
    bool reply_due;
};

static GSocketConnection *connect_to(const ScpiLink *link, uint16_t default_port, GError **error)
{
    g_autoptr(GSocketClient) client = g_socket_client_new();
    g_socket_client_set_enable_proxy(client, false);
    g_socket_client_set_timeout(client, (unsigned)ceil(link->timeout_s));
    return g_socket_client_connect_to_host(client, link->address, default_port, link->cancellable, error);
}

static bool is_cancelled(const ScpiLink *link, GError **error)
{
    if (!g_cancellable_is_cancelled(link->cancellable))
        return false;
    g_set_error_literal(error, BL_ERROR, BL_ERROR_CANCELLED, "interrupted");
    return true;
}

static bool names_port(const char *address)
{
    g_autoptr(GSocketConnectable) parsed = g_network_address_parse(address, 0, NULL);
    return parsed && g_network_address_get_port(G_NETWORK_ADDRESS(parsed)) != 0;
}

ScpiLink *scpi_link_open(const char *address, double timeout_s, GCancellable *cancellable, GError **error)
{
    ScpiLink *link = g_new(ScpiLink, 1);
    *link = (ScpiLink){.address = g_strdup(address),
                       .timeout_s = timeout_s,
                       .cancellable = g_object_ref(cancellable),
                       .unread = g_byte_array_new()};
    g_autoptr(GError) cause = NULL;
    link->connection = connect_to(link, RIGOL_PORT, &cause);
    if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_CONNECTION_REFUSED) && !names_port(address))
        link->connection = connect_to(link, SIGLENT_PORT, NULL);
    if (!link->connection) {
        if (!is_cancelled(link, error))
            g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                        "no scope answers at %s (%s); check the address in the scope's LAN settings, and the "
                        "port: %d for Rigol, %d for Siglent",
                        address, cause->message, RIGOL_PORT, SIGLENT_PORT);
        scpi_link_free(link);
        return NULL;
    }
    link->socket = g_socket_connection_get_socket(link->connection);
    g_socket_set_timeout(link->socket, 0);
    g_socket_set_blocking(link->socket, false);
    g_socket_set_option(link->socket, IPPROTO_TCP, TCP_NODELAY, 1, NULL);
    return link;
}

/* Hanging up in the middle of a reply is reported to crash a Siglent's network service. */
static void drain(const ScpiLink *link)
{
    char waste[4096];
    const int64_t end_us = g_get_monotonic_time() + DRAIN_LONGEST_US;
    const int64_t quiet_us = link->reply_due ? DRAIN_QUIET_US : 0;
    while (g_get_monotonic_time() < end_us &&
           g_socket_condition_timed_wait(link->socket, G_IO_IN, quiet_us, NULL, NULL))
        if (g_socket_receive(link->socket, waste, sizeof waste, NULL, NULL) <= 0)
            break;
}

void scpi_link_free(ScpiLink *link)
{
    if (link->connection) {
        drain(link);
        g_object_unref(link->connection);
    }
    g_byte_array_unref(link->unread);
    g_object_unref(link->cancellable);
    g_free(link->address);
    g_free(link);
}

const char *scpi_link_address(const ScpiLink *link)
{
    return link->address;
}

double scpi_link_timeout_s(const ScpiLink *link)
{
    return link->timeout_s;
}

bool scpi_pause(ScpiLink *link, double seconds, GError **error)
{
    g_socket_condition_timed_wait(link->socket, G_IO_HUP, (int64_t)(seconds * G_USEC_PER_SEC),
                                  link->cancellable, NULL);
    return !is_cancelled(link, error);
}

static bool fail_lost(const ScpiLink *link, const char *command, GError **error)
{
    g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                "the scope at %s dropped the connection at \"%s\"; check the cable, and that no other "
                "program is using the scope",
                link->address, command);
    return false;
}

bool scpi_send(ScpiLink *link, const char *command, GError **error)
{
    /* The socket's buffer has room for a line unless the scope stopped reading long ago. */
    g_autofree char *line = g_strconcat(command, "\n", NULL);
    const size_t size = strlen(line);
    return g_socket_send(link->socket, line, size, NULL, NULL) == (gssize)size ||
           fail_lost(link, command, error);
}

static int64_t deadline_us(const ScpiLink *link)
{
    return g_get_monotonic_time() + (int64_t)(link->timeout_s * G_USEC_PER_SEC);
}

/* Adds to `unread` what arrives by `end_us`. */
static bool receive(ScpiLink *link, const char *query, int64_t end_us, GError **error)
{
    const int64_t wait_us = end_us - g_get_monotonic_time();
    const bool ready =
        wait_us > 0 && g_socket_condition_timed_wait(link->socket, G_IO_IN, wait_us, link->cancellable, NULL);
    if (is_cancelled(link, error))
        return false;
    if (!ready) {
        g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                    "the scope at %s %s \"%s\" for %g s; restart it, or allow longer with timeout=SECONDS",
                    link->address, link->unread->len ? "broke off its answer to" : "did not answer", query,
                    link->timeout_s);
        return false;
    }
    const unsigned held = link->unread->len;
    g_byte_array_set_size(link->unread, held + RECEIVE_BYTES);
    const gssize size =
        g_socket_receive(link->socket, (char *)link->unread->data + held, RECEIVE_BYTES, NULL, NULL);
    g_byte_array_set_size(link->unread, held + MAX(size, 0));
    return size > 0 || fail_lost(link, query, error);
}

/* Sends the query and waits for the first byte of its reply. Siglent ends a block with two newlines, so
 * blank lines are skipped. */
static bool begin_reply(ScpiLink *link, const char *query, int64_t end_us, GError **error)
{
    if (is_cancelled(link, error) || !scpi_send(link, query, error))
        return false;
    link->reply_due = true;
    GByteArray *unread = link->unread;
    for (;;) {
        unsigned blank = 0;
        while (blank < unread->len && g_ascii_isspace(unread->data[blank]))
            blank++;
        if (blank > 0)
            g_byte_array_remove_range(unread, 0, blank);
        if (unread->len > 0)
            return true;
        if (!receive(link, query, end_us, error))
            return false;
    }
}

static void end_reply(ScpiLink *link, size_t size)
{
    g_byte_array_remove_range(link->unread, 0, size);
    link->reply_due = false;
}

bool scpi_reject(const ScpiLink *link, const char *query, const char *reply, GError **error)
{
    g_autofree char *start = g_strndup(reply, 80);
    g_autofree char *shown = g_strescape(start, NULL);
    g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT,
                "the scope at %s answered \"%s\" with \"%s\", which makes no sense; check the port, and "
                "restart the scope",
                link->address, query, shown);
    return false;
}

static bool reject_unread(const ScpiLink *link, const char *query, GError **error)
{
    g_autofree char *reply = g_strndup((const char *)link->unread->data, link->unread->len);
    return scpi_reject(link, query, reply, error);
}

char *scpi_ask(ScpiLink *link, const char *query, GError **error)
{
    const int64_t end_us = deadline_us(link);
    if (!begin_reply(link, query, end_us, error))
        return NULL;
    const GByteArray *unread = link->unread;
    const uint8_t *newline;
    while (!(newline = memchr(unread->data, '\n', MIN(unread->len, SCPI_MAX_LINE_BYTES)))) {
        if (unread->len >= SCPI_MAX_LINE_BYTES) {
            reject_unread(link, query, error);
            return NULL;
        }
        if (!receive(link, query, end_us, error))
            return NULL;
    }
    char *line = g_strchomp(g_strndup((const char *)unread->data, newline - unread->data));
    end_reply(link, newline + 1 - unread->data);
    return line;
}

bool scpi_ask_number(ScpiLink *link, const char *query, double *value, GError **error)
{
    g_autofree char *reply = scpi_ask(link, query, error);
    return reply && (scpi_parse_number(reply, value) || scpi_reject(link, query, reply, error));
}

bool scpi_ask_block(ScpiLink *link, const char *query, GByteArray *data, GError **error)
{
    if (!begin_reply(link, query, deadline_us(link), error))
        return false;
    const GByteArray *unread = link->unread;
    size_t size = 0;
    ptrdiff_t start;
    while ((start = scpi_parse_block_header(unread->data, unread->len, &size)) == 0 ||
           (start > 0 && unread->len <= start + size))
        if (!receive(link, query, deadline_us(link), error))
            return false;
    if (start < 0 || unread->data[start + size] != '\n')
        return reject_unread(link, query, error);
    g_byte_array_append(g_byte_array_set_size(data, 0), unread->data + start, size);
    end_reply(link, start + size + 1);
    return true;
}

bool scpi_run(ScpiLink *link, const char *commands, GError **error)
{
    g_auto(GStrv) lines = g_strsplit(commands, "\n", -1);
    double done;
    for (char **line = lines; *line; line++)
        if (**line && (is_cancelled(link, error) || !scpi_send(link, *line, error) ||
                       !scpi_ask_number(link, "*OPC?", &done, error)))
            return false;
    return true;
}

ScpiNumber scpi_number(double value)
{
    ScpiNumber number;
    g_ascii_formatd(number.text, sizeof number.text, "%.9g", value);
    return number;
}
