/* burstlock generate: saves a simulated encoder's signal as a capture file. */
#include "cli/save.h"

#define SCHEME "sim:"

extern const BlCommand bl_command_generate;

static BlExit run(int argc, char **argv, GError **error)
{
    BlSourceOptions source = {0};
    BlSaveOptions save = {0};
    g_autoptr(GOptionContext) context = bl_cli_context(&bl_command_generate, NULL);
    bl_cli_add_save_options(context, &save);
    bl_cli_add_number(context, "rate", "HZ", "The sample rate, as 27M", BL_CLI_POSITIVE, &source.rate_hz);
    bl_cli_add_text(context, "channel", "NAME", "Save only this one of CVBS, Y, C, HSYNC and VSYNC",
                    &source.channel);
    if (!bl_cli_parse(context, &argc, &argv, 0, 1, error) || !bl_cli_check_save_options(&save, error))
        return BL_EXIT_USAGE;
    const char *given = argc > 1 ? argv[1] : "";
    g_autofree char *address = g_strconcat(g_str_has_prefix(given, SCHEME) ? "" : SCHEME, given, NULL);
    g_autoptr(BlReader) reader = bl_reader_open(address, &source, bl_cli_cancellable(), error);
    return reader && bl_cli_save(reader, &save, error) ? BL_EXIT_OK : BL_EXIT_USAGE;
}

const BlCommand bl_command_generate = {
    .name = "generate",
    .arguments = "[PART[,KEY=VALUE]...] -o FILE",
    .summary = "Save a simulated encoder's signal as a capture file",
    .examples = "burstlock generate ad725,pattern=matrix -o ad725.sr\n"
                "burstlock generate ad724,standard=pal,fault=hum,bits=8 --fields 16 -o hum.wav\n"
                "burstlock generate sim:ideal --rate 27M -o bars.s16\n"
                "burstlock devices    # lists every KEY",
    .run = run,
};
