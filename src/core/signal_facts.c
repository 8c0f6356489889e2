#include "core/signal_facts.h"

const char *bl_scan_name(BlScan scan)
{
    static const char *const NAMES[] = {"unknown", "interlaced", "progressive"};
    return NAMES[scan];
}

const char *bl_vertical_name(BlVerticalForm form)
{
    static const char *const NAMES[] = {"unseen", "standard", "unequalised", "xnor", "unserrated"};
    return NAMES[form];
}
