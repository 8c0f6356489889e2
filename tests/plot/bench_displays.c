/* The processor time to draw each display in a quarter of a 1366x768 window, and alone in it. */
#include <stdio.h>
#include <time.h>

#include "engine/engine.h"
#include "shot.h"

#define FRAMES 25

/* The mean of many, after a first that loads the fonts. */
static double draw_ms(BlViewId view, int width, int height, const BlSnapshot *snapshot)
{
    g_autoptr(Shot) shot = shot_new(view, width, height, 1);
    clock_t start = 0;
    for (int i = 0; i <= FRAMES; i++) {
        const BlScene scene = {snapshot->observation, snapshot->result, .time_s = i / 25.0};
        shot_draw(shot, &scene, &(BlPlotSettings){.persistence_s = 0.2});
        if (i == 0)
            start = clock();
    }
    return 1e3 * (double)(clock() - start) / CLOCKS_PER_SEC / FRAMES;
}

static BlSnapshot *acquire(const char *address, GError **error)
{
    BlReader *reader = bl_reader_open(address, &(BlSourceOptions){0}, NULL, error);
    g_autoptr(BlEngine) engine =
        reader ? bl_engine_new(reader, &(BlAnalysisOptions){.keep_frame = true}, error) : NULL;
    return engine && bl_engine_run(engine, 0, error) ? bl_engine_snapshot(engine, error) : NULL;
}

static bool bench(const char *address, BlViewId last)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(BlSnapshot) snapshot = acquire(address, &error);
    if (!snapshot) {
        fprintf(stderr, "%s\n", error->message);
        return false;
    }
    printf("%s\n  %-12s %9s %9s\n", address, "ms", "683x384", "1366x768");
    for (BlViewId view = 0; view <= last; view++)
        printf("  %-12s %9.1f %9.1f\n", bl_view(view)->name, draw_ms(view, 683, 384, snapshot),
               draw_ms(view, 1366, 768, snapshot));
    return true;
}

int main(void)
{
    return !(bench("sim:ad725", BL_VIEW_PICTURE) && bench("sim:ad725,standard=pal", BL_VIEW_PICTURE) &&
             bench("sim:ad725,pattern=matrix", BL_VIEW_COUNT - 1));
}
