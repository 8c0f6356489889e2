#include "instruments/lan_scope.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>

#include "instruments/lan_panel.h"
#include "support/check.h"

struct LanScope {
    LanPanel panel; /* the thread's own, until it is joined */
    GSocket *listener;
    GCancellable *stop;
    GThread *thread;
    GPtrArray *addresses;
    int failed; /* atomic */
    GMutex lock;
    GString *heard; /* under the lock; each line between newlines */
};

static void obey(LanScope *scope, const char *line, GString *reply)
{
    g_autofree char *name = g_strdup(line + (*line == ':'));
    LanCommand command = {.name = name, .argument = ""};
    char *space = strchr(name, ' ');
    if (space) {
        *space = '\0';
        command.argument = space + 1;
    }
    char *digit = strpbrk(name, "1234");
    if (digit) {
        command.channel = *digit - '1';
        *digit = '#';
    }
    const bool siglent = g_str_has_prefix(scope->panel.setup.model, "SDS");
    if (!(siglent ? siglent_obey : rigol_obey)(&scope->panel, &command, reply))
        panel_complain(&scope->panel, line);
    if (reply->len > 0)
        g_string_append_c(reply, '\n');
}

/* Returns whether the connection stays up. */
static bool spoil(LanScope *scope, GString *reply)
{
    const LanFault fault = panel_fault(&scope->panel);
    const bool is_block = strstr(reply->str, "#9") != NULL;
    if (fault == LAN_SILENT)
        g_string_truncate(reply, 0);
    else if (is_block && (fault == LAN_BREAKS_OFF || fault == LAN_HANGS_UP))
        g_string_truncate(reply, reply->len / 2);
    else if (is_block && fault == LAN_GARBAGE)
        g_string_assign(reply, "Command \033[31merror\n");
    else if (fault != LAN_NEVER_TRIGGERS || scope->panel.state != LAN_WAITING)
        return true;
    g_atomic_int_set(&scope->failed, true);
    return fault != LAN_HANGS_UP;
}

static void converse(LanScope *scope, GSocket *socket)
{
    g_autoptr(GSocketConnection) connection = g_socket_connection_factory_create_connection(socket);
    GIOStream *stream = G_IO_STREAM(connection);
    g_autoptr(GDataInputStream) lines = g_data_input_stream_new(g_io_stream_get_input_stream(stream));
    g_socket_set_option(socket, IPPROTO_TCP, TCP_NODELAY, 1, NULL);
    for (bool up = true; up;) {
        g_autofree char *line = g_data_input_stream_read_line(lines, NULL, scope->stop, NULL);
        if (!line)
            return;
        g_mutex_lock(&scope->lock);
        g_string_append_printf(scope->heard, "%s\n", line);
        g_mutex_unlock(&scope->lock);
        g_autoptr(GString) reply = g_string_new(NULL);
        obey(scope, line, reply);
        up = spoil(scope, reply);
        g_output_stream_write_all(g_io_stream_get_output_stream(stream), reply->str, reply->len, NULL,
                                  scope->stop, NULL);
    }
}

static void *serve(void *data)
{
    LanScope *scope = data;
    for (;;) {
        g_autoptr(GSocket) socket = g_socket_accept(scope->listener, scope->stop, NULL);
        if (!socket)
            return NULL;
        converse(scope, socket);
    }
}

/* As someone left it: stopped, with two channels on, and a range that clips video. */
static LanPanel panel_as_found(LanSetup setup)
{
    const unsigned divisions = g_str_has_prefix(setup.model, "SDS")   ? 14
                               : g_str_has_prefix(setup.model, "DS1") ? 12
                                                                      : 10;
    return (LanPanel){.setup = setup,
                      .divisions = divisions,
                      .on = {true, false, true},
                      .vdiv_v = {0.1, 0.1, 0.1, 0.1},
                      .timebase_s = 1e-3,
                      .depth = 50e3 * divisions,
                      .state = LAN_STOPPED,
                      .echoes = true,
                      .complaints = g_string_new(NULL)};
}

GSocket *lan_reserve(const char *loopback_address, unsigned port)
{
    g_autoptr(GSocketAddress) address = g_inet_socket_address_new_from_string(loopback_address, port);
    g_autoptr(GSocket) socket = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
    return g_socket_bind(socket, address, false, NULL) ? g_steal_pointer(&socket) : NULL;
}

unsigned lan_socket_port(GSocket *socket)
{
    g_autoptr(GSocketAddress) address = g_socket_get_local_address(socket, NULL);
    return g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(address));
}

LanScope *lan_scope_new(LanSetup setup)
{
    LanScope *scope = g_new(LanScope, 1);
    *scope = (LanScope){.panel = panel_as_found(setup),
                        .listener = setup.socket ? g_object_ref(setup.socket) : lan_reserve("127.0.0.1", 0),
                        .stop = g_cancellable_new(),
                        .addresses = g_ptr_array_new_with_free_func(g_free),
                        .heard = g_string_new("\n")};
    g_mutex_init(&scope->lock);
    assert_true(g_socket_listen(scope->listener, NULL));
    scope->thread = g_thread_new("scope", serve, scope);
    return scope;
}

void lan_scope_free(LanScope *scope)
{
    g_cancellable_cancel(scope->stop);
    g_thread_join(scope->thread);
    g_autofree char *complaints = g_string_free(scope->panel.complaints, false);
    g_object_unref(scope->listener);
    g_object_unref(scope->stop);
    g_ptr_array_unref(scope->addresses);
    g_string_free(scope->heard, true);
    g_mutex_clear(&scope->lock);
    g_free(scope);
    assert_string_equal(complaints, "");
}

unsigned lan_port(const LanScope *scope)
{
    return lan_socket_port(scope->listener);
}

static const char *keep_address(LanScope *scope, const char *start, const char *options)
{
    char *address = g_strdup_printf("%s%u,%s", start, lan_port(scope), options);
    g_ptr_array_add(scope->addresses, address);
    return address;
}

const char *lan_scpi(LanScope *scope, const char *options)
{
    return keep_address(scope, "scpi:127.0.0.1:", options);
}

const char *lan_sigrok(LanScope *scope, const char *options)
{
    return keep_address(scope, "sigrok:rigol-ds:conn=tcp-raw/127.0.0.1/", options);
}

bool lan_heard(LanScope *scope, const char *line)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&scope->lock);
    g_autofree char *whole = g_strconcat("\n", line, "\n", NULL);
    return strstr(scope->heard->str, whole) != NULL;
}

bool lan_has_failed(void *scope)
{
    return g_atomic_int_get(&((LanScope *)scope)->failed);
}
