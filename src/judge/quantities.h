/* The measurements that a limits file may name, known before any is made. */
#pragma once

#include "core/result.h"

/* Fills the unit and the group, and takes `id` as id and label. False if there is no such measurement. */
bool bl_known_quantity(const char *id, BlQuantity *quantity);
/* The known id that is spelled most like this one, or NULL if none is close. The caller frees it. */
char *bl_nearest_quantity(const char *id);
