#include "report/trace.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "report/escape.h"

#define CHUNK_BYTES 32768

char *bl_time_now(bool milliseconds)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *seconds = g_date_time_format(now, "%Y-%m-%dT%H:%M:%S");
    return milliseconds ? g_strdup_printf("%s.%03dZ", seconds, g_date_time_get_microsecond(now) / 1000)
                        : g_strconcat(seconds, "Z", NULL);
}

static void add_setting(BlResult *result, const char *key, const char *text)
{
    if (text && *text)
        bl_result_add_pair(result, result->trace.settings, key, text);
}

static void add_number(BlResult *result, const char *key, double value)
{
    if (value != 0)
        add_setting(result, key, bl_exact(value).text);
}

void bl_trace_stamp(BlResult *result, const BlSourceOptions *source, const BlLineSet *lines, double fields)
{
    g_autofree char *now = bl_time_now(false);
    g_autofree char *line_list = bl_lineset_format(lines);
    result->trace.time = bl_result_keep(result, now);
    g_array_set_size(result->trace.settings, 0);
    add_setting(result, "format", source->format);
    add_number(result, "rate", source->rate_hz);
    add_number(result, "scale", source->scale_v);
    add_setting(result, "channel", source->channel);
    add_setting(result, "chroma-channel", source->chroma_channel);
    add_setting(result, "hsync", source->hsync);
    add_setting(result, "vsync", source->vsync);
    add_setting(result, "clock", source->clock);
    add_number(result, "fields", fields);
    add_setting(result, "lines", line_list);
}

bool bl_labels_check(const char *const *labels, GError **error)
{
    for (size_t i = 0; labels && labels[i]; i++) {
        const size_t length = strcspn(labels[i], "=");
        if (length == 0 || !labels[i][length]) {
            g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                        "the label \"%s\" is not KEY=VALUE; write it as in serial=0042", labels[i]);
            return false;
        }
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (strncmp(labels[earlier], labels[i], length + 1) == 0) {
                g_set_error(error, BL_ERROR, BL_ERROR_USAGE,
                            "the label \"%.*s\" is given twice; give each key once", (int)length, labels[i]);
                return false;
            }
        }
    }
    return true;
}

void bl_trace_add_labels(BlResult *result, const char *const *labels)
{
    for (; labels && *labels; labels++) {
        g_auto(GStrv) pair = g_strsplit(*labels, "=", 2);
        bl_result_add_pair(result, result->trace.labels, pair[0], pair[1]);
    }
}

char *bl_checksum_file(const char *path, GCancellable *cancellable, GError **error)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    guchar chunk[CHUNK_BYTES];
    FILE *file = fopen(path, "rbe");
    for (size_t size;
         file && !g_cancellable_is_cancelled(cancellable) && (size = fread(chunk, 1, CHUNK_BYTES, file)) > 0;)
        g_checksum_update(checksum, chunk, (gssize)size);
    const int code = !file || ferror(file) ? errno : 0;
    if (file)
        fclose(file);
    if (g_cancellable_is_cancelled(cancellable))
        g_set_error_literal(error, BL_ERROR, BL_ERROR_CANCELLED, "interrupted");
    else if (code)
        g_set_error(error, BL_ERROR, BL_ERROR_INPUT,
                    "cannot read %s for its checksum: %s; leave it in place until the report is written",
                    path, g_strerror(code));
    else
        return g_strconcat("sha256:", g_checksum_get_string(checksum), NULL);
    return NULL;
}

/* One digest a channel, so that the size of the blocks changes nothing. */
struct BlSampleSum {
    GChecksum *channels[BL_MAX_CHANNELS];
};

BlSampleSum *bl_sample_sum_new(void)
{
    return g_new0(BlSampleSum, 1);
}

void bl_sample_sum_free(BlSampleSum *sum)
{
    for (size_t i = 0; sum && i < BL_MAX_CHANNELS; i++)
        g_checksum_free(sum->channels[i]);
    g_free(sum);
}

void bl_sample_sum_add(BlSampleSum *sum, const BlBlock *block)
{
    for (size_t i = 0; i < BL_MAX_CHANNELS; i++) {
        if (!block->samples[i]) {
            g_clear_pointer(&sum->channels[i], g_checksum_free);
            continue;
        }
        if (!sum->channels[i])
            sum->channels[i] = g_checksum_new(G_CHECKSUM_SHA256);
        g_checksum_update(sum->channels[i], (const guchar *)block->samples[i],
                          (gssize)(block->count * sizeof(float)));
    }
}

char *bl_sample_sum_text(const BlSampleSum *sum)
{
    g_autoptr(GString) digests = g_string_new(NULL);
    size_t count = 0;
    for (size_t i = 0; i < BL_MAX_CHANNELS; i++) {
        if (!sum->channels[i])
            continue;
        /* Reading a digest closes it. */
        g_autoptr(GChecksum) copy = g_checksum_copy(sum->channels[i]);
        g_string_append(digests, g_checksum_get_string(copy));
        count++;
    }
    g_autofree char *joint = g_compute_checksum_for_string(G_CHECKSUM_SHA256, digests->str, -1);
    return g_strconcat("samples-sha256:", count == 1 ? digests->str : joint, NULL);
}
