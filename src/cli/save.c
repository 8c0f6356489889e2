#include "cli/save.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "capture/capture.h"
#include "core/number.h"
#include "core/text.h"

void bl_cli_add_save_options(GOptionContext *context, BlSaveOptions *options)
{
    bl_cli_add_output(context, "The file to save, or - for standard output", &options->path);
    bl_cli_add_text(context, "as", "KIND", BL_CAPTURE_KINDS " (default: the file's extension)",
                    &options->kind);
    bl_cli_add_excerpt_options(context, &options->excerpt);
}

bool bl_cli_check_save_options(const BlSaveOptions *options, GError **error)
{
    if (!options->path)
        g_set_error_literal(error, BL_ERROR, BL_ERROR_USAGE,
                            "there is no file to save to; name one, as in -o capture.sr");
    return options->path != NULL;
}

static bool take_block(const BlBlock *block, void *capture, GError **error)
{
    for (size_t i = 0; block->warnings && i < block->warnings->len; i++) {
        bl_cli_progress_done();
        bl_cli_complain(g_array_index(block->warnings, BlWarning, i).message);
    }
    return bl_capture_write(capture, block, error);
}

static char *list_channels(const BlSourceInfo *info, uint64_t channels)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t i = 0; i < info->channel_count; i++)
        if (channels >> i & 1)
            g_string_append_printf(names, "%s%s", names->len ? ", " : "", info->channels[i].name);
    return bl_printable(names->str);
}

/* Raw samples in a pipe, or in another program, go without their notes. */
static void print_raw_options(FILE *stream, const BlCaptureNotes *notes)
{
    const BlChannel *channel = &notes->info.channels[0];
    fprintf(stream, "As headerless samples: --format %s --rate %.12g", notes->coding, notes->info.rate_hz);
    if (channel->calibrated)
        fprintf(stream, " --scale %.9g", channel->volts_per_unit);
    fputc('\n', stream);
}

static void print_summary(const BlCapture *capture, const BlSourceInfo *source, const char *path)
{
    const BlCaptureNotes *notes = bl_capture_saved(capture);
    const bool piped = strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
    FILE *stream = piped ? stderr : stdout;
    g_autofree char *name = bl_printable(piped ? "standard output" : path);
    g_autofree char *saved = list_channels(source, bl_capture_channels(capture));
    g_autofree char *left = list_channels(source, ~bl_capture_channels(capture));
    g_autofree char *rate = bl_format_si(notes->info.rate_hz, "S/s");
    g_autofree char *duration = bl_format_si((double)notes->info.length / notes->info.rate_hz, "s");
    fprintf(stream, "Saved %s to %s: %" PRIu64 " samples at %s, %s", saved, name, notes->info.length, rate,
            duration);
    if (notes->record_starts->len > 0)
        fprintf(stream, " in %u records", notes->record_starts->len + 1);
    fputs(".\n", stream);
    if (*left)
        fprintf(stream, "Left out: %s.\n", left);
    if (bl_capture_is_raw(capture))
        print_raw_options(stream, notes);
}

bool bl_cli_save(BlReader *reader, const BlSaveOptions *options, GError **error)
{
    BlCaptureTarget target = {options->path, options->kind, bl_reader_address(reader), 0};
    if (!bl_reader_require_rate(reader, error) || !bl_cli_named_channels(reader, &target.channels, error))
        return false;
    g_autoptr(BlCapture) capture = bl_capture_new(&target, bl_reader_info(reader), error);
    if (!capture ||
        !bl_cli_read_excerpt(reader, &options->excerpt, bl_capture_channels(capture), "Saving", take_block,
                             capture, error) ||
        !bl_capture_finish(capture, error))
        return false;
    print_summary(capture, bl_reader_info(reader), options->path);
    return true;
}
