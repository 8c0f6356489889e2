/* Frames a second, CPU time a frame and memory of the opening view, on the simulator, under Xvfb.
 *
 *     bench-gui-window [SECONDS [SOURCE]] */
#include <malloc.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#include "driver.h"

#define WARM_UP_S 3
#define ROWS 10

static const char *const monitors[] = {"waveform", "vectorscope", "picture"};

/* A frame counts once a new image has reached the screen. */
typedef struct {
    bool painted;
    unsigned frames;
} Counter;

static void on_painted(Counter *counter)
{
    counter->painted = true;
}

static gboolean on_drawn(Counter *counter)
{
    counter->frames += counter->painted;
    counter->painted = false;
    return GDK_EVENT_PROPAGATE;
}

static gboolean on_time(void *loop)
{
    g_main_loop_quit(loop);
    return G_SOURCE_REMOVE;
}

/* Returns how long it really ran. */
static double run_for(double seconds)
{
    g_autoptr(GMainLoop) loop = g_main_loop_new(NULL, FALSE);
    g_autoptr(GTimer) timer = g_timer_new();
    g_timeout_add((guint)(1000 * seconds), on_time, loop);
    g_main_loop_run(loop);
    return g_timer_elapsed(timer, NULL);
}

static double cpu_s(int who)
{
    struct rusage usage;
    getrusage(who, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

static double resident_mib(void)
{
    g_autofree char *pages = NULL;
    if (!g_file_get_contents("/proc/self/statm", &pages, NULL, NULL))
        return NAN;
    return g_ascii_strtod(strchr(pages, ' '), NULL) * (double)sysconf(_SC_PAGESIZE) / (1 << 20);
}

int main(int argc, char **argv)
{
    const double seconds = argc > 1 ? g_ascii_strtod(argv[1], NULL) : 20;
    const char *source = argc > 2 ? argv[2] : "sim:ad725";
    Counter counters[G_N_ELEMENTS(monitors)] = {0};
    driver_setup(NULL);
    launch(source, NULL);
    await(says("lock", "Locked"));
    for (size_t i = 0; i < G_N_ELEMENTS(monitors); i++) {
        g_signal_connect_swapped(find(monitors[i]), "painted", G_CALLBACK(on_painted), &counters[i]);
        g_signal_connect_swapped(find(monitors[i]), "draw", G_CALLBACK(on_drawn), &counters[i]);
    }
    run_for(WARM_UP_S);

    printf("%s; frames a second are those of the slowest monitor\n", source);
    printf("time s  frames/s  CPU ms/frame  of which UI thread  resident MiB  heap in use MiB\n");
    double elapsed_s = 0;
    for (int row = 0; row < ROWS; row++) {
        const double process_s = cpu_s(RUSAGE_SELF), thread_s = cpu_s(RUSAGE_THREAD);
        memset(counters, 0, sizeof counters);
        const double row_s = run_for(seconds / ROWS);
        const double frames = MIN(counters[0].frames, MIN(counters[1].frames, counters[2].frames));
        elapsed_s += row_s;
        printf("%6.0f  %8.1f  %12.1f  %18.1f  %12.1f  %15.1f\n", elapsed_s, frames / row_s,
               1e3 * (cpu_s(RUSAGE_SELF) - process_s) / frames,
               1e3 * (cpu_s(RUSAGE_THREAD) - thread_s) / frames, resident_mib(),
               (double)mallinfo2().uordblks / (1 << 20));
        fflush(stdout);
    }
    quit();
    return driver_teardown(NULL);
}
