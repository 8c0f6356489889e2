/* How many times faster than real time the simulator runs, on one core. */
#include <stdio.h>
#include <time.h>

#include "core/request.h"
#include "core/source.h"

static double cpu_s(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static void time_run(const char *options, uint64_t channels, const char *what)
{
    g_autofree char *address = g_strconcat(options, ",pattern=matrix,rate=27M,fields=100", NULL);
    g_autoptr(BlRequest) request = bl_request_parse(&bl_plugin, address, &(BlSourceOptions){0}, NULL, NULL);
    g_autoptr(BlBlock) block = bl_block_new(channels, 1 << 16);
    BlSourceInfo info = {0};
    const double started = cpu_s();
    BlSource *source = bl_plugin.open(request, &info, NULL);
    const double opened = cpu_s();
    while (bl_plugin.read(source, block, NULL) > 0)
        continue;
    printf("%-40s %-13s opens in %3.0f ms, runs at %.1f times real time\n", options, what,
           1e3 * (opened - started), (double)info.length / info.rate_hz / (cpu_s() - opened));
    bl_plugin.close(source);
    bl_info_clear(&info);
}

int main(void)
{
    time_run("ad725", 1, "composite");
    time_run("ad725,standard=pal", 1, "composite");
    time_run("ad725,standard=pal,timing=asynchronous", 1, "composite");
    time_run("ideal,standard=pal", 1, "composite");
    time_run("ad725,standard=pal", 31, "all channels");
    return 0;
}
