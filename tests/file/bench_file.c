/* The CPU time that reading takes in each format, from a file in the page cache. */
#include <stdio.h>
#include <time.h>

#include "file/forge.h"
#include "file/load.h"

#define SAMPLES 2000000
#define TRIES 5

static double seconds_to_read(const char *path, const char *format)
{
    const clock_t started = clock();
    g_autoptr(BlReader) reader =
        bl_reader_open_plugin(&bl_plugin, path, &(BlSourceOptions){.format = format}, NULL, NULL);
    g_autoptr(BlBlock) block = bl_reader_new_block(reader, BL_ALL_CHANNELS);
    size_t count = 0;
    while (bl_reader_read(reader, block, NULL) && block->count > 0)
        count += block->count;
    g_assert(count == SAMPLES);
    return (double)(clock() - started) / CLOCKS_PER_SEC;
}

int main(void)
{
    g_autoptr(Scratch) scratch = scratch_new();
    g_autofree int16_t *counts = forge_noise(SAMPLES, 1);
    for (const Forgery *forgery = FORGERIES; forgery->name; forgery++) {
        g_autoptr(GString) file = forgery->make((Wave){counts, SAMPLES});
        const char *path = scratch_write(scratch, "capture", file->str, (gssize)file->len);
        double best_s = INFINITY;
        for (int i = 0; i < TRIES; i++)
            best_s = fmin(best_s, seconds_to_read(path, forgery->format));
        printf("%-14s %6.2f ns a sample, %5.2f ns a byte\n", forgery->name, 1e9 * best_s / SAMPLES,
               1e9 * best_s / (double)file->len);
    }
    return 0;
}
