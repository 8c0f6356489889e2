#include "plugins/sigrok/helper/tell.h"

#include <libsigrok/libsigrok.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static FILE *plugin;
static char complaint[200]; /* only the thread that calls libsigrok touches it */

static int keep_complaint(void *data, int level, const char *format, va_list arguments)
{
    (void)data;
    /* The first is the cause, and the rest its echoes. */
    if (level <= SR_LOG_WARN && !*complaint)
        g_vsnprintf(complaint, sizeof complaint, format, arguments);
    return SR_OK;
}

void tell_start(void)
{
    plugin = fdopen(dup(STDOUT_FILENO), "w");
    dup2(STDERR_FILENO, STDOUT_FILENO);
    sr_log_callback_set(keep_complaint, NULL);
}

/* A write fails only once the plugin has gone, and then the helper is about to stop anyway. */
void tell(Message message, const void *bytes)
{
    flockfile(plugin);
    fwrite(&message, sizeof message, 1, plugin);
    if (message.size > 0)
        fwrite(bytes, message.size, 1, plugin);
    fflush(plugin);
    funlockfile(plugin);
}

void tell_text(MessageKind kind, double value, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    tell((Message){.kind = kind, .size = MIN(strlen(valid), MESSAGE_MAX_BYTES), .values = {value}}, valid);
}

void tell_error(const GError *error)
{
    tell_text(MESSAGE_ERROR, error->code, error->message);
}

bool fail_in_driver(GError **error, BlError code, const char *what, const char *remedy)
{
    if (*complaint)
        g_set_error(error, BL_ERROR, code, "%s (%s); %s", what, complaint, remedy);
    else
        g_set_error(error, BL_ERROR, code, "%s; %s", what, remedy);
    return false;
}

void forget_complaints(void)
{
    *complaint = '\0';
}
