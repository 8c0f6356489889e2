/* The cost of each stage of analysis, in CPU time for each sample, on closed-form signals. */
#include <stdio.h>
#include <time.h>

#include "lock/front.h"
#include "lock/sync.h"
#include "support/board.h"

#define SAMPLES_PER_TRIAL 2e8

typedef enum { STAGE_FRONT, STAGE_SYNC, STAGE_ALL } Stage;

static const BlChannel CHANNEL = {
    .calibrated = true, .volts_per_unit = 1e-3, .rail_low = -1e4, .rail_high = 1e4};

static double cpu_s(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static void run_lock(const Synth *board, const float *mv, size_t repeats, bool with_sync)
{
    BlTape tape;
    BlSync sync;
    BlFront *front = bl_front_new(board->rate_hz, &CHANNEL, NULL, 1, &tape);
    bl_sync_init(&sync, &tape);
    for (size_t done = 0, count = synth_count(board); done < repeats * count;) {
        done += bl_front_feed(front, mv + done % count, NULL, count - done % count);
        if (with_sync && bl_sync_advance(&sync, &tape, false) == BL_SYNC_FOUND)
            bl_sync_follow(&sync, &tape, sync.found.shape);
        g_array_set_size(sync.lines, 0);
        bl_tape_release(&tape, with_sync ? bl_sync_needs(&sync, &tape) : tape.end);
    }
    bl_sync_clear(&sync);
    bl_front_free(front);
    bl_tape_clear(&tape);
}

/* Returns the time of one snapshot. */
static double run_all(const Synth *board, const float *mv, size_t repeats)
{
    g_autoptr(BlAnalyser) analyser = bl_analyser_new(
        board->rate_hz, (const BlChannel *[BL_ROLE_COUNT]){&CHANNEL}, &(BlAnalysisOptions){0});
    for (size_t i = 0; i < repeats; i++)
        bl_analyser_feed(analyser, (const float *[BL_ROLE_COUNT]){mv}, synth_count(board));
    bl_analyser_end_record(analyser);
    const double start = cpu_s();
    g_autoptr(BlObservation) observation = bl_analyser_observe(analyser, NULL);
    g_autoptr(BlResult) result = bl_result_new();
    bl_measure(observation, result);
    return cpu_s() - start;
}

static void time_stages(double samples_per_line, double lines)
{
    Synth board = board_draw(BL_STANDARD_NTSC, 1);
    const SynthLine grey = synth_flat(350);
    board.bands[1] = board.bands[2] = board.bands[0];
    board.bands[3] = &grey;
    board.rate_hz = samples_per_line * board.line_hz;
    board.start_line = 120;
    board.lines = lines;
    g_autofree float *mv = synth_render(&board);
    const size_t repeats = (size_t)(SAMPLES_PER_TRIAL / (double)synth_count(&board));
    double ns[STAGE_ALL + 1], snapshot_s = 0;
    for (Stage stage = STAGE_FRONT; stage <= STAGE_ALL; stage++) {
        const double start = cpu_s();
        if (stage == STAGE_ALL)
            snapshot_s = run_all(&board, mv, repeats);
        else
            run_lock(&board, mv, repeats, stage == STAGE_SYNC);
        ns[stage] = 1e9 * (cpu_s() - start - snapshot_s) / (double)(repeats * synth_count(&board));
    }
    printf("%7.0f %9.2f %9.2f %9.2f %9.2f %9.1f\n", board.rate_hz / 1e6, ns[STAGE_FRONT],
           ns[STAGE_SYNC] - ns[STAGE_FRONT], ns[STAGE_ALL] - ns[STAGE_SYNC], ns[STAGE_ALL], 1e3 * snapshot_s);
}

int main(void)
{
    printf("%s kernels; ns a sample, and ms a snapshot\n", bl_kernels()->name);
    printf("%7s %9s %9s %9s %9s %9s\n", "MS/s", "front", "sync", "lines", "all", "snapshot");
    /* Whole samples a line and whole colour sequences, so that copies join without a seam. */
    time_stages(910, 1050);
    time_stages(2542, 1050);
    time_stages(7627, 1050);
    time_stages(63556, 120);
    return 0;
}
