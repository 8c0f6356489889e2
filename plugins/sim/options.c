#include "options.h"

#include <math.h>
#include <string.h>

#include "fault.h"

/* A free-running crystal is never quite on frequency. */
#define ASYNCHRONOUS_PPM 12
#define RANGE_HEADROOM 1.3
/* Further beyond its corner, the front end's response is too long for a filter to hold. */
#define MOST_BANDWIDTHS 10

typedef enum { SCAN_INTERLACED, SCAN_PROGRESSIVE, SCAN_240P, SCAN_288P } Scan;
typedef enum { CLOCK_4FSC, CLOCK_FSC, CLOCK_CRYSTAL } Clock;

/* Each is in the order of its enum. */
static const char *const SCANS[] = {"interlaced", "progressive", "240p", "288p", NULL};
static const char *const CLOCKS[] = {"4fsc", "fsc", "crystal", NULL};
static const char *const VERTICALS[] = {"standard", "unserrated", "xnor", NULL};
static const char *const CORNERS[] = {"min", "typical", "max", NULL};
static const char *const SIGNALS[] = {"video", "sine", "dc", NULL};

static const char *const STANDARDS[] = {"ntsc", "pal", "pal-m", "pal-n", "ntsc-443", "pal-60", NULL};
static const char *const FORMS[] = {"studio", "legal", NULL};
static const char *const TIMINGS[] = {"synchronous", "asynchronous", NULL};
static const char *const OUTPUTS[] = {"composite", "svideo", NULL};

const BlOption sim_options[] = {
    {"standard", "Standard", "The colour standard", BL_OPTION_CHOICE, STANDARDS, "ntsc"},
    {"pattern", "Pattern", "What the R, G and B inputs show; matrix yields every measurement",
     BL_OPTION_CHOICE, bl_pattern_names, "bars"},
    {"fault", "Fault", "A fault to switch on, by the id of its finding", BL_OPTION_CHOICE, sim_fault_names,
     "none"},
    {"amount", "Fault amount", "How much of the fault, in that fault's own unit", BL_OPTION_NUMBER, NULL,
     NULL},
    {"form", "Pattern form", "Studio patterns may go below black; legal ones are what a DAC can make",
     BL_OPTION_CHOICE, FORMS, "studio"},
    {"image", "Image", "A PNG file to show instead of the pattern", BL_OPTION_FILE, NULL, NULL},
    {"pixel_clock", "Pixel clock", "The image's pixel clock in Hz; without it the image fills the line",
     BL_OPTION_NUMBER, NULL, NULL},
    {"output", "Output", "Composite, or the Y and C of S-video as a pair", BL_OPTION_CHOICE, OUTPUTS,
     "composite"},
    {"scan", "Scan", "Progressive is 240p or 288p, as the standard has it", BL_OPTION_CHOICE, SCANS,
     "interlaced"},
    {"vsync", "Vertical sync", "With equalising pulses, one long pulse, or H XNOR V", BL_OPTION_CHOICE,
     VERTICALS, "standard"},
    {"timing", "Timing", "Whether the picture source runs on the encoder's clock", BL_OPTION_CHOICE, TIMINGS,
     "synchronous"},
    {"clock", "Clock", "Only the AD724 takes fsc or a crystal; a crystal is asynchronous", BL_OPTION_CHOICE,
     CLOCKS, "4fsc"},
    {"ppm", "Clock error", "The error of the encoder's clock in ppm; by default 0, or 12 when asynchronous",
     BL_OPTION_NUMBER, NULL, NULL},
    {"corner", "Corner", "Which column of the data sheet the part follows", BL_OPTION_CHOICE, CORNERS,
     "typical"},
    {"trap", "Luma trap", "Fit a luma trap", BL_OPTION_FLAG, NULL, "no"},
    {"trap_l", "Trap inductor", "In henries; by default 68u. Giving it fits the trap", BL_OPTION_NUMBER, NULL,
     NULL},
    {"trap_c", "Trap capacitor", "In farads; by default tuned to the subcarrier. Giving it fits the trap",
     BL_OPTION_NUMBER, NULL, NULL},
    {"rate", "Sample rate", "The digitiser's rate in Hz, from 1M to 5G", BL_OPTION_NUMBER, NULL, "40M"},
    {"bits", "Bits", "The digitiser's resolution, from 4 to 16", BL_OPTION_NUMBER, NULL, "12"},
    {"range", "Range", "The digitiser's full scale in volts; by default it fits the signal", BL_OPTION_NUMBER,
     NULL, NULL},
    {"noise", "Noise", "The digitiser's noise in volts rms", BL_OPTION_NUMBER, NULL, "0.5m"},
    {"bandwidth", "Bandwidth", "Where the digitiser's one-pole response is 3 dB down, in Hz; by default flat",
     BL_OPTION_NUMBER, NULL, NULL},
    {"gain_error", "Gain error", "How much too high the digitiser reads, in percent", BL_OPTION_NUMBER, NULL,
     "0"},
    {"clock_error", "Timebase error", "How much too fast the digitiser samples, in ppm", BL_OPTION_NUMBER,
     NULL, "0"},
    {"seed", "Seed", "The same seed gives the same noise", BL_OPTION_NUMBER, NULL, "1"},
    {"fields", "Fields", "End after this many fields; by default it never ends", BL_OPTION_NUMBER, NULL,
     NULL},
    {"signal", "Signal", "Video, or a calibration signal straight into the digitiser", BL_OPTION_CHOICE,
     SIGNALS, "video"},
    {"frequency", "Sine frequency", "Of the calibration sine, in Hz", BL_OPTION_NUMBER, NULL, "1M"},
    {"level", "Signal level", "The calibration sine's peak to peak, or the DC level, in volts",
     BL_OPTION_NUMBER, NULL, "1"},
    {0},
};

/* Keeps the first complaint, so that reading can simply go on. */
typedef struct {
    const BlRequest *request;
    GError *error;
} Reader;

G_GNUC_PRINTF(2, 3) static void refuse(Reader *reader, const char *format, ...)
{
    if (reader->error)
        return;
    va_list arguments;
    va_start(arguments, format);
    reader->error = g_error_new_valist(BL_ERROR, BL_ERROR_USAGE, format, arguments);
    va_end(arguments);
    g_prefix_error(&reader->error, "sim: ");
}

static bool given(const Reader *reader, const char *key)
{
    for (size_t i = 0; bl_request_key(reader->request, i); i++)
        if (strcmp(bl_request_key(reader->request, i), key) == 0)
            return true;
    return false;
}

static bool is(const Reader *reader, const char *key, const char *value)
{
    return strcmp(bl_request_text(reader->request, key), value) == 0;
}

/* The host has checked that it is there. */
static unsigned index_of(const char *const *choices, const char *value)
{
    unsigned index = 0;
    while (choices[index + 1] && strcmp(choices[index], value) != 0)
        index++;
    return index;
}

static unsigned choice(const Reader *reader, const char *key, const char *const *choices)
{
    return index_of(choices, bl_request_text(reader->request, key));
}

static double within(Reader *reader, const char *key, double value, double least, double most)
{
    if (value < least || value > most)
        refuse(reader, "%s cannot be %g; give a value from %g to %g", key, value, least, most);
    return CLAMP(value, least, most);
}

static double number(Reader *reader, const char *key, double otherwise, double least, double most)
{
    if (!bl_request_text(reader->request, key))
        return otherwise;
    return within(reader, key, bl_request_number(reader->request, key, 0), least, most);
}

static uint64_t whole_number(Reader *reader, const char *key, double least, double most)
{
    const double value = number(reader, key, least, least, most);
    if (value != floor(value))
        refuse(reader, "%s cannot be %g; give a whole number", key, value);
    return (uint64_t)value;
}

static const BlStandard *read_standard(const Reader *reader, const SimFault *fault)
{
    if (fault->standard != BL_STANDARD_UNKNOWN)
        return bl_standard(fault->standard);
    if (!given(reader, "standard") && is(reader, "scan", "288p"))
        return bl_standard(BL_STANDARD_PAL);
    return bl_standard_named(bl_request_text(reader->request, "standard"));
}

static SimRaster read_raster(Reader *reader, const BlStandard *standard)
{
    const BlSystem *system = standard->system;
    const Scan scan = choice(reader, "scan", SCANS);
    if (scan == (system->lines == 525 ? SCAN_288P : SCAN_240P))
        refuse(reader, "%s has %d lines, so it cannot be %s; give scan=progressive", standard->label,
               system->lines, SCANS[scan]);
    return (SimRaster){.system = system,
                       .line_hz = system->line_hz,
                       .field_half_lines = system->lines - (scan != SCAN_INTERLACED),
                       .vertical = choice(reader, "vsync", VERTICALS),
                       .sync_us = system->sync_us};
}

static SimPicture read_picture(Reader *reader, const SimFault *fault)
{
    const char *image = bl_request_text(reader->request, "image");
    return (SimPicture){
        .pattern = given(reader, "pattern") ? choice(reader, "pattern", bl_pattern_names) : fault->pattern,
        .legal = is(reader, "form", "legal"),
        .image_path = image && *image ? image : NULL,
        .pixel_hz = number(reader, "pixel_clock", 0, 1e6, 1e8),
        .wiring = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}},
    };
}

static SimChip read_chip(Reader *reader, const BlStandard *standard)
{
    const Clock clock = choice(reader, "clock", CLOCKS);
    SimChip chip = {.part = sim_part(index_of(sim_part_names, bl_request_target(reader->request)), standard),
                    .corner = choice(reader, "corner", CORNERS),
                    .synchronous = is(reader, "timing", "synchronous") && clock != CLOCK_CRYSTAL,
                    .alternates = standard->alternates,
                    .chroma_gain = 1,
                    .burst_gain = 1};
    if (clock != CLOCK_4FSC && !chip.part.takes_fsc)
        refuse(reader,
               "the %s takes only a 4fsc clock; use sim:ad724, or timing=asynchronous for a clock of its own",
               chip.part.label);
    const double ppm = number(reader, "ppm", chip.synchronous ? 0 : ASYNCHRONOUS_PPM, -20000, 20000);
    chip.subcarrier_hz = standard->subcarrier_hz * (1 + ppm / 1e6);
    chip.feedthrough_mv = sim_at_corner(chip.part.feedthrough_mv, chip.corner);
    if (bl_request_flag(reader->request, "trap") || given(reader, "trap_l") || given(reader, "trap_c")) {
        chip.trap_h = number(reader, "trap_l", 68e-6, 10e-6, 220e-6);
        chip.trap_f =
            number(reader, "trap_c", sim_trap_farads(chip.trap_h, standard->subcarrier_hz), 1e-12, 470e-12);
    }
    return chip;
}

static SimDigitiser read_digitiser(Reader *reader)
{
    const double asked_hz = bl_request_rate_hz(reader->request);
    const double rate_hz = asked_hz > 0 ? asked_hz : bl_request_number(reader->request, "rate", 0);
    SimDigitiser digitiser = {.rate_hz = within(reader, "rate", rate_hz, 1e6, 5e9),
                              .headroom = RANGE_HEADROOM};
    digitiser.bits = (int)whole_number(reader, "bits", 4, 16);
    digitiser.range_v = number(reader, "range", 0, 1e-3, 1e3);
    digitiser.noise_v = number(reader, "noise", 0, 0, 1);
    digitiser.bandwidth_hz = number(reader, "bandwidth", 0, 5e5, 1e11);
    digitiser.gain_error = number(reader, "gain_error", 0, -50, 50) / 100;
    digitiser.clock_error = number(reader, "clock_error", 0, -1e5, 1e5) / 1e6;
    digitiser.seed = whole_number(reader, "seed", 0, 1e15);
    return digitiser;
}

static void inject_fault(Reader *reader, const SimFault *fault, SimSetup *setup)
{
    const char *name = bl_request_text(reader->request, "fault");
    const double amount = bl_request_number(reader->request, "amount", fault->amount.usual);
    if (given(reader, "amount") && !fault->amount.meaning)
        refuse(reader, "fault=%s takes no amount; leave it out", name);
    else if (fault->amount.meaning && (amount < fault->amount.least || amount > fault->amount.most))
        refuse(reader, "for %s the amount is %s; give a value from %g to %g", name, fault->amount.meaning,
               fault->amount.least, fault->amount.most);
    else if (fault->inject)
        fault->inject(setup, amount);
}

/* A synchronous source counts the encoder's clock, and real logic counts whole periods of it. */
static void lock_line_rate(SimSetup *setup)
{
    const double clocks = 4 * setup->standard->subcarrier_hz / setup->raster.line_hz;
    setup->raster.line_hz =
        4 * setup->chip.subcarrier_hz / (setup->chip.part.has_logic ? round(clocks) : clocks);
}

static void check_part(Reader *reader, const SimSetup *setup, const SimFault *fault)
{
    const SimPart *part = &setup->chip.part;
    if (fault->standard == BL_STANDARD_UNKNOWN && !sim_part_supports(part, setup->standard))
        refuse(reader, "the %s cannot make %s; use sim:ideal%s", part->label, setup->standard->label,
               setup->standard->alternates ? " or sim:ad723" : ", or fault=standard-unsupported");
    if (setup->chip.trap_h > 0 && part->trap_ohms == 0)
        refuse(reader, "the %s has no pin for a luma trap; use sim:ad723 or sim:ad725", part->label);
}

bool sim_setup_from_request(const BlRequest *request, SimSetup *setup, GError **error)
{
    Reader reader = {.request = request};
    const SimFault *fault = &sim_faults[choice(&reader, "fault", sim_fault_names)];
    *setup = (SimSetup){.signal = choice(&reader, "signal", SIGNALS),
                        .standard = read_standard(&reader, fault),
                        .s_video = is(&reader, "output", "svideo")};
    setup->tone_hz = number(&reader, "frequency", 0, 1, 1e8);
    setup->level_v = number(&reader, "level", 0, -100, 100);
    setup->raster = read_raster(&reader, setup->standard);
    setup->picture = read_picture(&reader, fault);
    setup->chip = read_chip(&reader, setup->standard);
    setup->wiring =
        (SimWiring){.load_ohms = 75, .coupling_f = setup->chip.part.coupling_uf / 1e6, .probe_gain = 1};
    setup->digitiser = read_digitiser(&reader);
    if (setup->signal == SIM_SIGNAL_SINE && setup->digitiser.bandwidth_hz > 0)
        within(&reader, "frequency", setup->tone_hz, 1, MOST_BANDWIDTHS * setup->digitiser.bandwidth_hz);
    inject_fault(&reader, fault, setup);
    if (setup->chip.synchronous)
        lock_line_rate(setup);
    check_part(&reader, setup, fault);

    const double field_s = setup->raster.field_half_lines / (2 * setup->raster.line_hz);
    setup->length =
        (uint64_t)ceil(number(&reader, "fields", 0, 1e-3, 1e9) * field_s * setup->digitiser.rate_hz);
    if (reader.error)
        g_propagate_error(error, reader.error);
    return !reader.error;
}
