#include "core/sample_type.h"

#include <glib.h>
#include <math.h>
#include <stdint.h>

const BlSampleTraits bl_sample_traits[BL_SAMPLE_TYPE_COUNT] = {
    [BL_SAMPLE_S8] = {"s8", 1, INT8_MIN, INT8_MAX},     [BL_SAMPLE_U8] = {"u8", 1, 0, UINT8_MAX},
    [BL_SAMPLE_S16] = {"s16", 2, INT16_MIN, INT16_MAX}, [BL_SAMPLE_U16] = {"u16", 2, 0, UINT16_MAX},
    [BL_SAMPLE_S32] = {NULL, 4, INT32_MIN, INT32_MAX},  [BL_SAMPLE_F32] = {"f32", 4, -INFINITY, INFINITY},
};

bool bl_sample_type_find(const char *name, BlSampleType *type)
{
    for (BlSampleType each = 0; each < BL_SAMPLE_TYPE_COUNT; each++) {
        if (bl_sample_traits[each].name && g_ascii_strcasecmp(name, bl_sample_traits[each].name) == 0) {
            *type = each;
            return true;
        }
    }
    return false;
}
