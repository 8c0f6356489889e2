#include "pass.h"

#include <math.h>

/* Signal time, or scope records, without video before it counts as lost. */
#define LOST_AFTER_S 0.1
#define LOST_AFTER_RECORDS 3
/* A simulator that has fallen further behind real time than this does not try to catch up. */
#define MOST_BACKLOG_US 100000

static void on_block(const BlBlock *block, void *data)
{
    GuiPass *pass = data;
    pass->unlocked_records += block->begins_record;
    if (!pass->recording)
        return;
    /* What the last pass left stays to be saved until there is something to replace it. */
    if (!pass->recorded)
        gui_recording_start(pass->recording, bl_engine_info(pass->engine));
    pass->recorded = true;
    gui_recording_add(pass->recording, block);
}

static void on_cancelled(GCancellable *outer G_GNUC_UNUSED, void *own)
{
    g_cancellable_cancel(own);
}

GuiPass *gui_pass_open(const GuiSource *source, const BlAnalysisOptions *options, GuiRecording *recording,
                       GCancellable *cancellable, GError **error)
{
    GuiPass *pass = g_new0(GuiPass, 1);
    pass->own = g_cancellable_new();
    pass->outer = g_object_ref(cancellable);
    pass->link = g_cancellable_connect(cancellable, G_CALLBACK(on_cancelled), pass->own, NULL);
    BlReader *reader = bl_reader_open(source->address, &source->options, pass->own, error);
    pass->engine = reader ? bl_engine_new(reader, options, error) : NULL;
    if (!pass->engine) {
        gui_pass_free(pass);
        return NULL;
    }
    pass->recording = source->kind == GUI_SOURCE_FILE ? NULL : recording;
    pass->paced = source->kind == GUI_SOURCE_SIMULATOR;
    pass->sampled_us = pass->due_us = g_get_monotonic_time();
    bl_engine_watch(pass->engine, on_block, pass);
    return pass;
}

void gui_pass_free(GuiPass *pass)
{
    g_cancellable_disconnect(pass->outer, pass->link);
    g_cancellable_cancel(pass->own);
    g_clear_pointer(&pass->engine, bl_engine_free);
    g_object_unref(pass->own);
    g_object_unref(pass->outer);
    g_free(pass);
}

bool gui_pass_step(GuiPass *pass, GError **error)
{
    const BlProgress before = pass->progress;
    const bool stepped = bl_engine_step(pass->engine, error);
    const BlProgress after = pass->progress = bl_engine_progress(pass->engine);
    /* The count starts again when the signal changes. */
    const double fields = after.fields >= before.fields ? after.fields - before.fields : after.fields;
    const double signal_s = (double)(after.samples - before.samples) / bl_engine_info(pass->engine)->rate_hz;
    const gint64 now_us = g_get_monotonic_time();

    pass->position += fields;
    pass->unlocked_s += signal_s;
    if (fields > 0 || (after.locked && signal_s > 0)) {
        pass->unlocked_s = 0;
        pass->unlocked_records = 0;
    }
    if (signal_s > 0)
        pass->sampled_us = now_us;
    if (pass->paced)
        pass->due_us = MAX(pass->due_us, now_us - MOST_BACKLOG_US) + llround(signal_s * G_USEC_PER_SEC);
    return stepped;
}

void gui_pass_reset(GuiPass *pass)
{
    bl_engine_reset(pass->engine);
    pass->progress = bl_engine_progress(pass->engine);
}

bool gui_pass_lost_signal(const GuiPass *pass)
{
    return pass->unlocked_s >= LOST_AFTER_S || pass->unlocked_records >= LOST_AFTER_RECORDS;
}

double gui_pass_fraction(const GuiPass *pass)
{
    const uint64_t length = bl_engine_info(pass->engine)->length;
    if (pass->progress.ended)
        return 1;
    return length > 0 ? MIN(1, (double)pass->progress.samples / (double)length) : NAN;
}
