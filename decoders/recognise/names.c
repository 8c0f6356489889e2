#include "recognise/names.h"

#include <math.h>

#define PULSES (BL_ELEMENT_PULSE_AND_BAR | BL_ELEMENT_MODULATED_PULSE)

static bool bar_leads(const BlSighting *sighting)
{
    return sighting->pulses.bar.from_us < sighting->stairs.whole.from_us;
}

static bool has_two_flags(const BlSighting *sighting)
{
    return !isnan(sighting->multiburst.low_flag.from_us);
}

static bool has_fcc_packets(const BlSighting *sighting)
{
    return fabs(sighting->multiburst.packets[1].mhz - 1.25) < 0.1;
}

static bool is_in_first_half(const BlSighting *sighting)
{
    return sighting->chroma.whole.to_us < 32;
}

const BlSignalName bl_signal_names[] = {
    {"ntc7-composite", "NTC-7 composite", PULSES | BL_ELEMENT_MODULATED_STAIRS, 525, bar_leads},
    {"ntc7-combination", "NTC-7 combination", BL_ELEMENT_MULTIBURST | BL_ELEMENT_THREE_LEVEL_CHROMA, 525,
     NULL},
    {"j63-17", "J.63 line 17", PULSES | BL_ELEMENT_PLAIN_STAIRS, 625, NULL},
    {"j63-18", "J.63 line 18", BL_ELEMENT_MULTIBURST, 625, has_two_flags},
    {"j63-330", "J.63 line 330", BL_ELEMENT_PULSE_AND_BAR | BL_ELEMENT_MODULATED_STAIRS, 625, NULL},
    {"j63-331", "J.63 line 331", BL_ELEMENT_THREE_LEVEL_CHROMA, 625, is_in_first_half},
    {"j63-331-bar", "J.63 line 331, with chroma bar", BL_ELEMENT_CHROMA_BAR, 625, NULL},
    {"fcc-composite", "FCC composite", PULSES | BL_ELEMENT_MODULATED_STAIRS, 525, NULL},
    {"fcc-multiburst", "FCC multiburst", BL_ELEMENT_MULTIBURST, 525, has_fcc_packets},
    {"colour-bars", "Colour bars", BL_ELEMENT_COLOUR_BARS, 0, NULL},
    {"modulated-staircase", "Modulated staircase", BL_ELEMENT_MODULATED_STAIRS, 0, NULL},
    {"staircase", "Staircase", BL_ELEMENT_PLAIN_STAIRS, 0, NULL},
    {"modulated-ramp", "Modulated ramp", BL_ELEMENT_MODULATED_RAMP, 0, NULL},
    {"pulse-and-bar", "2T pulse and bar", BL_ELEMENT_PULSE_AND_BAR, 0, NULL},
    {"modulated-pulse", "Modulated pulse", BL_ELEMENT_MODULATED_PULSE, 0, NULL},
    {"multiburst", "Multiburst", BL_ELEMENT_MULTIBURST, 0, NULL},
    {"sweep", "Line sweep", BL_ELEMENT_SWEEP, 0, NULL},
    {"sinx", "sin x/x", BL_ELEMENT_SINX, 0, NULL},
    {"three-level-chroma", "Three-level chroma", BL_ELEMENT_THREE_LEVEL_CHROMA, 0, NULL},
    {"flat", "Flat field", BL_ELEMENT_FLAT, 0, NULL},
    {"flat-colour", "Flat colour", BL_ELEMENT_FLAT_COLOUR, 0, NULL},
    {"blank", "Blank lines", BL_ELEMENT_BLANK, 0, NULL},
    {0},
};

static bool fits(const BlSignalName *name, const BlSighting *sighting, const BlSystem *system)
{
    return (sighting->elements & name->elements) == name->elements &&
           (name->lines == 0 || name->lines == system->lines) && (!name->agrees || name->agrees(sighting));
}

const BlSignalName *bl_signal_name(const BlSighting *sighting, const BlSystem *system)
{
    const BlSignalName *name = bl_signal_names;
    while (name->id && !fits(name, sighting, system))
        name++;
    return name;
}

bool bl_signal_name_applies(const BlSignalName *name, const BlSighting *sighting, const BlSystem *system)
{
    const BlSignalName *first = bl_signal_name(sighting, system);
    return first->lines ? name == first : fits(name, sighting, system);
}
