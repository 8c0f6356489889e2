/* The list of modules, made from meson.build. */
#include "core/module.h"
#include "measure/module_list.h"

#define MODULE(name) extern const BlModule bl_module_##name;
BL_MODULE_LIST
#undef MODULE

#define MODULE(name) &bl_module_##name,
const BlModule *const bl_modules[] = {BL_MODULE_LIST NULL};
