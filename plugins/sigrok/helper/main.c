/* burstlock-sigrok: the process in which sigrok: runs libsigrok. message.h says how the two talk. */
#include <signal.h>
#include <unistd.h>

#include "core/request.h"
#include "plugins/sigrok/helper/feed.h"
#include "plugins/sigrok/helper/tell.h"

enum { ADDRESS = 1, RATE, CHANNEL, CHROMA, HSYNC, VSYNC, CLOCK, ARGUMENTS };

/* Ends the process soon after the plugin lets go, even if the plugin's own process was killed and the
 * driver is stuck. */
static void *watch_plugin(void *cancellable)
{
    char byte;
    while (read(STDIN_FILENO, &byte, 1) > 0)
        continue;
    g_cancellable_cancel(cancellable);
    sleep(1);
    _exit(0);
}

static const char *given(const char *argument)
{
    return *argument ? argument : NULL;
}

static BlRequest *parse_request(char **argv, GError **error)
{
    static const BlOption OPTIONS[] = {SCOPE_OPTIONS, {0}};
    static const BlPlugin SIGROK = {.scheme = "sigrok", .options = OPTIONS, .passes_options = true};
    const BlSourceOptions options = {.rate_hz = g_ascii_strtod(argv[RATE], NULL),
                                     .channel = given(argv[CHANNEL]),
                                     .chroma_channel = given(argv[CHROMA]),
                                     .hsync = given(argv[HSYNC]),
                                     .vsync = given(argv[VSYNC]),
                                     .clock = given(argv[CLOCK])};
    return bl_request_parse(&SIGROK, argv[ADDRESS], &options, NULL, error);
}

static bool acquire(char **argv, Device *device, GError **error)
{
    const BlRequest *request = parse_request(argv, error);
    if (!request)
        return false;
    g_thread_unref(g_thread_new("watch", watch_plugin, bl_request_cancellable(request)));
    struct sr_context *context;
    if (sr_init(&context) != SR_OK)
        return fail_in_driver(error, BL_ERROR_INSTRUMENT, "libsigrok would not start",
                              "try it with sigrok-cli");
    Plan plan;
    return device_open(device, context, request, error) && settings_apply(device, &plan, error) &&
           feed_run(context, device, &plan, error);
}

int main(int argc, char **argv)
{
    /* The terminal sends these to the whole process group, and the plugin's process acts on them. */
    signal(SIGINT, SIG_IGN);
    signal(SIGHUP, SIG_IGN);
    signal(SIGTERM, SIG_IGN);
    signal(SIGPIPE, SIG_IGN);
    tell_start();
    Device device = {0};
    GError *error = NULL;
    if (argc == ARGUMENTS && !acquire(argv, &device, &error))
        tell_error(error);
    else
        tell((Message){.kind = MESSAGE_END}, NULL);
    device_close(&device);
    /* Other threads are still at work, and some drivers hang in their clean-up. */
    _exit(0);
}
