#include "recognise/catalogue.h"

struct BlCatalogue {
    BlTestSignal flat;
};

BlCatalogue *bl_catalogue_new(const BlObservation *observation)
{
    BlCatalogue *catalogue = g_new0(BlCatalogue, 1);
    catalogue->flat = (BlTestSignal){.id = "flat", .label = "Flat field"};
    for (size_t i = 0; i < observation->group_count; i++) {
        const BlAverage *group = observation->groups[i];
        if (group->noise.count == 0)
            continue;
        catalogue->flat.lines += group->lines;
        bl_lineset_join(&catalogue->flat.where, &group->where);
    }
    return catalogue;
}

void bl_catalogue_free(BlCatalogue *catalogue)
{
    g_free(catalogue);
}

void bl_catalogue_list(const BlCatalogue *catalogue, BlResult *result)
{
    if (catalogue->flat.lines > 0)
        bl_result_add_test_signal(result, &catalogue->flat);
}
