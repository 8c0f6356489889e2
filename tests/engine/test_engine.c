/* The engine, over a plugin that plays closed-form video from memory. */
#include <string.h>

#include "engine/engine.h"
#include "support/board.h"

#define MEMORY_FIELDS 4 /* a whole NTSC colour sequence, so that it loops without a seam */

static struct {
    Synth board;
    float *mv;
    size_t count;
    int open_sources;
} memory;

struct BlSource {
    const BlRequest *request;
    size_t video_channel;
    uint64_t done, length, record, fail_at;
};

static BlSource *memory_open(const BlRequest *request, BlSourceInfo *info, G_GNUC_UNUSED GError **error)
{
    BlSource *source = g_new(BlSource, 1);
    *source = (BlSource){.request = request,
                         .video_channel = (size_t)bl_request_number(request, "video", 0),
                         .length = (uint64_t)bl_request_number(request, "length", 1e18),
                         .record = (uint64_t)bl_request_number(request, "record", 1e18),
                         .fail_at = (uint64_t)bl_request_number(request, "fail", 1e18)};
    static const char *const NAMES[] = {"A", "B", "C"};
    for (size_t i = 0; i < G_N_ELEMENTS(NAMES); i++)
        bl_info_set_volts(info, bl_info_add_channel(info, NAMES[i], BL_CHANNEL_ANALOG), 1e-3, 0);
    bl_info_set_rate(info, memory.board.rate_hz);
    if (!bl_request_text(request, "length"))
        bl_info_set_endless(info);
    memory.open_sources++;
    return source;
}

static ptrdiff_t memory_read(BlSource *source, BlBlock *block, GError **error)
{
    if (source->done >= source->fail_at) {
        while (bl_request_text(source->request, "hang") &&
               !g_cancellable_is_cancelled(bl_request_cancellable(source->request)))
            g_usleep(1000);
        g_set_error_literal(error, BL_ERROR, BL_ERROR_INSTRUMENT, "the scope fell silent");
        return -1;
    }
    /* Each record skips ahead, as a scope does between frames. */
    const size_t place = (source->done + 77777 * (source->done / source->record)) % memory.count;
    const uint64_t in_record = source->record - source->done % source->record;
    const size_t count = MIN(MIN(bl_block_capacity(block), memory.count - place),
                             MIN(in_record, source->length - source->done));
    if (in_record == source->record) {
        bl_block_begin_record(block);
        bl_block_warn(block, "new-record", "a record began");
    }
    for (size_t i = 0; i < 3; i++) {
        float *samples = bl_block_samples(block, i);
        if (samples && i == source->video_channel)
            memcpy(samples, memory.mv + place, count * sizeof(float));
        else if (samples)
            memset(samples, 0, count * sizeof(float));
    }
    source->done += count;
    return (ptrdiff_t)count;
}

static void memory_close(BlSource *source)
{
    memory.open_sources--;
    g_free(source);
}

static const BlPlugin MEMORY = {.abi = BL_PLUGIN_ABI,
                                .scheme = "memory",
                                .passes_options = true,
                                .open = memory_open,
                                .read = memory_read,
                                .close = memory_close};

static int render(G_GNUC_UNUSED void **state)
{
    memory.board = board_draw(BL_STANDARD_NTSC, 1);
    memory.board.rate_hz = 1300 * memory.board.line_hz;
    memory.board.lines = MEMORY_FIELDS * memory.board.field_lines;
    memory.mv = synth_render(&memory.board);
    memory.count = synth_count(&memory.board);
    return 0;
}

static int discard(G_GNUC_UNUSED void **state)
{
    g_free(memory.mv);
    return 0;
}

static BlEngine *start(const char *address, const BlSourceOptions *options, GCancellable *cancellable,
                       GError **error)
{
    BlReader *reader =
        bl_reader_open_plugin(&MEMORY, address, options ? options : &(BlSourceOptions){0}, cancellable, NULL);
    return bl_engine_new(reader, &(BlAnalysisOptions){.keep_frame = true}, error);
}

static BlSnapshot *run(const char *address, double fields, GError **error)
{
    g_autoptr(BlEngine) engine = start(address, NULL, NULL, error);
    return bl_engine_run(engine, fields, error) ? bl_engine_snapshot(engine, error) : NULL;
}

static void test_an_endless_source_gives_eight_fields_or_as_many_as_asked(G_GNUC_UNUSED void **state)
{
    for (int fields = 0; fields <= 3; fields++) {
        g_autoptr(BlSnapshot) snapshot = run("", fields, NULL);
        assert_int_equal(snapshot->result->signal.fields, fields ? fields : 8);
        board_check(snapshot->result, &memory.board, 2);
    }
}

static void test_the_first_channel_with_video_is_taken(G_GNUC_UNUSED void **state)
{
    g_autoptr(BlSnapshot) snapshot = run(",video=2,length=1.2M", 0, NULL);
    assert_string_equal(snapshot->result->source.channel, "C");
    assert_int_equal(snapshot->result->source.samples, 1200000);

    g_autoptr(GError) error = NULL;
    assert_null(start("", &(BlSourceOptions){.channel = "D"}, NULL, &error));
    assert_non_null(strstr(error->message, "A, B, C"));
}

static void test_averages_carry_on_across_records(G_GNUC_UNUSED void **state)
{
    g_autoptr(BlSnapshot) snapshot = run(",record=130k,length=2.6M", 0, NULL);
    const BlSignal *signal = &snapshot->result->signal;
    assert_int_equal(signal->records, 20);
    assert_int_equal(signal->gaps + signal->dropouts + signal->changes + signal->phase_jumps, 0);
    board_check(snapshot->result, &memory.board, 2);
    assert_int_equal(snapshot->result->findings->len, 1);
}

static void test_a_lost_instrument_keeps_what_was_measured(G_GNUC_UNUSED void **state)
{
    g_autoptr(BlSnapshot) snapshot = run(",fail=1M", 0, NULL);
    board_check(snapshot->result, &memory.board, 1.5);
    assert_non_null(bl_result_finding(snapshot->result, "instrument-lost"));

    g_autoptr(GError) error = NULL;
    assert_null(run(",fail=0", 0, &error));
    assert_int_equal(error->code, BL_ERROR_INSTRUMENT);
}

static void test_an_endless_source_without_video_is_given_up(G_GNUC_UNUSED void **state)
{
    g_autoptr(GError) error = NULL;
    assert_null(run(",video=9", 0, &error));
    assert_int_equal(error->code, BL_ERROR_NO_VIDEO);
    assert_non_null(strstr(error->message, "flat"));
}

static void test_a_blocked_read_can_be_cancelled_or_freed(G_GNUC_UNUSED void **state)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    BlEngine *freed = start(",fail=0,hang=1", NULL, cancellable, NULL);
    assert_true(bl_engine_step(freed, NULL));
    bl_engine_free(freed);
    assert_false(g_cancellable_is_cancelled(cancellable));

    g_autoptr(BlEngine) engine = start(",fail=0,hang=1", NULL, cancellable, NULL);
    g_cancellable_cancel(cancellable);
    assert_false(bl_engine_run(engine, 0, NULL));
}

static void test_reset_keeps_the_lock_and_the_frame(G_GNUC_UNUSED void **state)
{
    g_autoptr(BlEngine) engine = start("", NULL, NULL, NULL);
    assert_true(bl_engine_run(engine, 4, NULL));
    bl_engine_reset(engine);
    assert_near(bl_engine_progress(engine).fields, 0, 0);
    assert_true(bl_engine_progress(engine).locked);
    assert_true(bl_engine_run(engine, 3, NULL));
    g_autoptr(BlSnapshot) snapshot = bl_engine_snapshot(engine, NULL);
    board_check(snapshot->result, &memory.board, 1.5);

    const BlFrame *frame = snapshot->observation->frame;
    assert_int_equal(frame->line_count, 525);
    for (size_t i = 1; i < frame->line_count; i++) {
        const BlFrameLine *line = &frame->lines[i];
        assert_int_equal(line->number, line[-1].number % 525 + 1);
        assert_near(frame->samples_mv[(size_t)line->start + 25] - line->blanking_mv, -memory.board.sync_mv,
                    20);
    }
}

/* The sanitizers' runs turn any leak here into a failure. */
static void test_a_thousand_opens_leave_nothing(G_GNUC_UNUSED void **state)
{
    for (int i = 0; i < 1000; i++) {
        g_autoptr(BlEngine) engine = start(",length=9k", &(BlSourceOptions){.channel = "A"}, NULL, NULL);
        assert_true(i % 2 || bl_engine_run(engine, 0, NULL));
    }
    assert_int_equal(memory.open_sources, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_an_endless_source_gives_eight_fields_or_as_many_as_asked),
        cmocka_unit_test(test_the_first_channel_with_video_is_taken),
        cmocka_unit_test(test_averages_carry_on_across_records),
        cmocka_unit_test(test_a_lost_instrument_keeps_what_was_measured),
        cmocka_unit_test(test_an_endless_source_without_video_is_given_up),
        cmocka_unit_test(test_a_blocked_read_can_be_cancelled_or_freed),
        cmocka_unit_test(test_reset_keeps_the_lock_and_the_frame),
        cmocka_unit_test(test_a_thousand_opens_leave_nothing),
    };
    return cmocka_run_group_tests(tests, render, discard);
}
