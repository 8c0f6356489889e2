#include "plugins/sigrok/helper/relay.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>
#include <unistd.h>

#include "core/number.h"
#include "plugins/sigrok/helper/tell.h"

struct Relay {
    GMutex lock; /* over all that follows */
    const BlRequest *request;
    Scope *scope;
    GSocket *listener;
    char *conn;
    unsigned channels;
    size_t points;
};

G_NORETURN static void give_up(Relay *relay, const GError *error)
{
    tell_error(error);
    scope_free(relay->scope);
    _exit(0);
}

/* The driver never asks a DS1000Z for its depth, and reads on past the end of a shorter record. */
static bool check_depth(Relay *relay, GError **error)
{
    const ScopeFamily *family = relay->scope->family;
    if (!g_str_has_suffix(family->name, "DS1000Z"))
        return true;
    const double assumed = family->depth[family->dialect->sharing(relay->channels)];
    if ((double)relay->points >= assumed) {
        relay->points = (size_t)assumed;
        return true;
    }
    g_autofree char *depth = bl_format_si(assumed, "pts");
    g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                "libsigrok reads a %s only at a memory depth of %s; choose that, or use scpi:%s",
                relay->scope->identity.model, depth, scpi_link_address(relay->scope->link));
    return false;
}

static bool acquire(Relay *relay, GError **error)
{
    return scope_acquire(relay->scope, error) &&
           scope_ask_points(relay->scope, g_bit_nth_lsf(relay->channels, -1), &relay->points, error) &&
           check_depth(relay, error);
}

static bool relay_block(Relay *relay, const char *query, GString *reply, GError **error)
{
    GByteArray *bytes = relay->scope->bytes;
    if (!scpi_ask_block(relay->scope->link, query, bytes, error))
        return false;
    if (bytes->len == 0) {
        /* The driver hangs on an empty block, but a bad header makes it end the frame. */
        g_string_assign(reply, "--");
        return true;
    }
    g_string_printf(reply, "#9%09u", bytes->len);
    g_string_append_len(reply, (const char *)bytes->data, bytes->len);
    g_string_append_c(reply, '\n');
    return true;
}

/* `reply` stays empty unless the command is a query. */
static bool relay_command(Relay *relay, const char *command, GString *reply, GError **error)
{
    if (relay->scope->family && g_str_equal(command, ":SING"))
        return acquire(relay, error);
    if (!strchr(command, '?'))
        return scpi_send(relay->scope->link, command, error);
    if (g_str_has_prefix(command, ":WAV:DATA?"))
        return relay_block(relay, command, reply, error);
    g_autofree char *line = scpi_ask(relay->scope->link, command, error);
    double depth;
    /* The driver cannot read a depth in scientific notation. */
    if (line && g_str_has_suffix(command, "MDEP?") && scpi_parse_number(line, &depth))
        g_string_printf(reply, "%.0f\n", depth);
    else if (line)
        g_string_printf(reply, "%s\n", line);
    return line != NULL;
}

static void serve_driver(Relay *relay, GSocket *socket)
{
    g_autoptr(GSocketConnection) connection = g_socket_connection_factory_create_connection(socket);
    g_autoptr(GDataInputStream) input =
        g_data_input_stream_new(g_io_stream_get_input_stream(G_IO_STREAM(connection)));
    GOutputStream *output = g_io_stream_get_output_stream(G_IO_STREAM(connection));
    g_socket_set_option(socket, IPPROTO_TCP, TCP_NODELAY, 1, NULL);
    for (;;) {
        /* The driver holds back each command until the last is acknowledged. */
        g_socket_set_option(socket, IPPROTO_TCP, TCP_QUICKACK, 1, NULL);
        g_autofree char *command = g_data_input_stream_read_line(input, NULL, NULL, NULL);
        if (!command)
            return;
        g_autoptr(GString) reply = g_string_new(NULL);
        g_autoptr(GError) error = NULL;
        g_mutex_lock(&relay->lock);
        if (!relay_command(relay, command, reply, &error))
            give_up(relay, error);
        g_mutex_unlock(&relay->lock);
        const uint32_t size = GUINT32_TO_LE(reply->len);
        if (reply->len > 0) {
            g_string_prepend_len(reply, (const char *)&size, sizeof size);
            g_output_stream_write_all(output, reply->str, reply->len, NULL, NULL, NULL);
        }
    }
}

/* The driver connects once to scan, and again to work. */
static void *serve(void *data)
{
    Relay *relay = data;
    for (GSocket *socket; (socket = g_socket_accept(relay->listener, NULL, NULL));) {
        serve_driver(relay, socket);
        g_object_unref(socket);
    }
    return NULL;
}

static GSocket *listen_on_loopback(GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(GSocketAddress) any_port = g_inet_socket_address_new_from_string("127.0.0.1", 0);
    g_autoptr(GSocket) socket = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, &cause);
    if (socket && g_socket_bind(socket, any_port, false, &cause) && g_socket_listen(socket, &cause))
        return g_steal_pointer(&socket);
    g_set_error(error, BL_ERROR, BL_ERROR_INSTRUMENT, "cannot listen on loopback (%s); use scpi: instead",
                cause->message);
    return NULL;
}

Relay *relay_start(const char *address, const BlRequest *request, GError **error)
{
    g_autoptr(Scope) scope =
        scope_open(address, bl_request_number(request, "timeout", 0), bl_request_cancellable(request), error);
    GSocket *listener = scope ? listen_on_loopback(error) : NULL;
    if (!listener)
        return NULL;
    g_autoptr(GSocketAddress) local = g_socket_get_local_address(listener, NULL);
    Relay *relay = g_new(Relay, 1);
    *relay = (Relay){.request = request,
                     .scope = g_steal_pointer(&scope),
                     .listener = listener,
                     .conn = g_strdup_printf("tcp-rigol/127.0.0.1/%u",
                                             g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(local)))};
    g_mutex_init(&relay->lock);
    g_thread_unref(g_thread_new("relay", serve, relay));
    return relay;
}

void relay_stop(Relay *relay)
{
    g_mutex_lock(&relay->lock);
    scope_free(relay->scope);
}

const char *relay_conn(const Relay *relay)
{
    return relay->conn;
}

bool relay_knows_scope(const Relay *relay)
{
    return relay->scope->family != NULL;
}

bool relay_set_up(Relay *relay, unsigned channels, GError **error)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&relay->lock);
    relay->channels = channels;
    return scope_set_up(relay->scope, relay->request, channels, error);
}

bool relay_describe(Relay *relay, ScpiPreamble *preamble, size_t *points)
{
    g_autoptr(GError) error = NULL;
    g_mutex_lock(&relay->lock);
    g_autofree char *reply = scpi_ask(relay->scope->link, ":WAV:PRE?", &error);
    if (!reply)
        give_up(relay, error);
    *points = relay->points;
    g_mutex_unlock(&relay->lock);
    return scpi_parse_preamble(reply, preamble);
}
