#include <burstlock/base.h>

GQuark bl_error_quark(void)
{
    return g_quark_from_static_string("burstlock-error");
}
