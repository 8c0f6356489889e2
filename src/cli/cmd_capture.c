/* burstlock capture: saves any source to a file. */
#include "cli/save.h"

extern const BlCommand bl_command_capture;

static BlExit run(int argc, char **argv, GError **error)
{
    BlSourceOptions source = {0};
    BlSaveOptions save = {0};
    g_autoptr(GOptionContext) context = bl_cli_context(&bl_command_capture, NULL);
    bl_cli_add_save_options(context, &save);
    bl_cli_add_source_options(context, &source);
    if (!bl_cli_parse(context, &argc, &argv, 1, 1, error) || !bl_cli_check_save_options(&save, error))
        return BL_EXIT_USAGE;
    g_autoptr(BlReader) reader = bl_reader_open(argv[1], &source, bl_cli_cancellable(), error);
    return reader && bl_cli_save(reader, &save, error) ? BL_EXIT_OK : BL_EXIT_USAGE;
}

const BlCommand bl_command_capture = {
    .name = "capture",
    .arguments = "SOURCE -o FILE",
    .summary = "Save a source as a sigrok session, a WAV file or raw samples",
    .examples = "burstlock capture usb:hantek6022 --fields 16 -o board.sr\n"
                "burstlock capture export.csv --channel CH2 -o video.wav",
    .run = run,
};
