#include "plugins/sigrok/helper/quirks.h"

#include <glib.h>

static const Quirks QUIRKS[] = {
    {.driver = "demo", .advice = ""},
    {.driver = "fx2lafw", .sustained_rate_hz = 24e6, .wide_halves_rate = true, .advice = ""},
    /* Its 250 mV range is scaled for a gain of 4, and the scope's gain is 5. */
    {.driver = "hantek-6xxx",
     .sustained_rate_hz = 16e6,
     .vdiv_v = 0.5,
     .rail_divisions = 4.98,
     .packets_are_records = true,
     .mislabels_lone_channel = true,
     .advice = ""},
    {.driver = "rigol-ds", .waits_between_blocks = true, .logic_garbled = true},
    {.driver = "siglent-sds",
     .advice = "libsigrok's Siglent driver never finishes a frame and can misread the sample rate; use "
               "scpi:HOST with an SDS1000X-E"},
};

const Quirks *quirks_of(const char *driver)
{
    static const Quirks NONE = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(QUIRKS); i++)
        if (g_str_equal(QUIRKS[i].driver, driver))
            return &QUIRKS[i];
    return &NONE;
}
