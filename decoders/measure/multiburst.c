/* Multiburst: the frequency and amplitude of each packet, and its level in dB against the first. */
#include <math.h>

#include "measure/readings.h"

#define USUAL_PACKETS 6
#define LEVEL_METHOD 3e-4
#define METHOD_MHZ 0.0002
/* Impurity might have bent the fit by this share of itself. */
#define IMPURITY_METHOD 0.3
#define LEAST_RESPONSE 0.003

static const BlQuantity FLAG = {"multiburst.flag", "Multiburst flag", BL_UNIT_MV, BL_GROUP_RESPONSE};

typedef enum { FREQUENCY, AMPLITUDE, RESPONSE, PARTS } Part;

typedef struct {
    BlReading parts[PARTS];
} Packet;

/* The standard forms, which give a multiburst its nominal values. */
typedef struct {
    int lines;
    double mhz[USUAL_PACKETS];
    double amplitude, flag; /* as shares of white */
} Form;

static const Form FORMS[] = {
    {525, {0.5, 1, 2, 3, 3.58, 4.2}, 0.5, 1},
    {525, {0.5, 1.25, 2, 3, 3.58, 4.1}, 0.6, 1},
    {625, {0.5, 1, 2, 4, 4.8, 5.8}, 0.6, 0.6},
};

static const Form *form_of(const BlMultiburstShape *shape, const BlSystem *system)
{
    for (const Form *form = FORMS; form < FORMS + G_N_ELEMENTS(FORMS); form++) {
        bool alike = form->lines == system->lines && shape->count <= USUAL_PACKETS;
        for (size_t i = 0; alike && i < shape->count; i++)
            alike = shape->packets[i].weak || fabs(shape->packets[i].mhz - form->mhz[i]) < 0.12;
        if (alike)
            return form;
    }
    return NULL;
}

static void report_packet(BlResult *result, size_t number, const Packet *packet)
{
    static const char *const NAMES[PARTS] = {"frequency", "amplitude", "response"};
    static const BlUnit UNITS[PARTS] = {BL_UNIT_MHZ, BL_UNIT_MV, BL_UNIT_DB};
    for (Part part = 0; part < PARTS; part++) {
        const BlQuantity quantity = {bl_result_printf(result, "multiburst.%zu.%s", number, NAMES[part]),
                                     bl_result_printf(result, "Packet %zu %s", number, NAMES[part]),
                                     UNITS[part], BL_GROUP_RESPONSE};
        bl_reading_set(result, &quantity, packet->parts[part]);
    }
}

static Packet withheld(const char *reason)
{
    const BlReading none = {.nominal = NAN, .spoiled = reason};
    return (Packet){{none, none, none}};
}

/* What a sine leaves unexplained, beyond noise. */
static double impurity_mv(const BlAverage *average, double residual_mv)
{
    return sqrt(fmax(0, pow(residual_mv, 2) - 2 * pow(average->luma_noise_mv, 2)));
}

/* A packet that has vanished between two others has met a trap. What is left of it at its standard frequency
 * can still be given. */
static Packet read_lost_packet(const BlSighting *sighting, size_t index, const Form *form)
{
    const BlMultiburstShape *shape = &sighting->multiburst;
    Packet packet = withheld("this packet is missing, or too weak to tell from what else is there");
    if (!form || index + 1 == shape->count || shape->packets[index + 1].weak)
        return packet;
    const BlSpan span = shape->packets[index].span;
    const BlWave wave = bl_stretch_wave(sighting->average, sighting->fine_mv, span,
                                        (BlChirp){bl_span_centre_us(span), form->mhz[index], 0});
    packet.parts[AMPLITUDE] = (BlReading){{2 * cabs(wave.wave_mv), 2.5 * wave.wave_error_mv},
                                          2 * impurity_mv(sighting->average, wave.residual_mv),
                                          NAN,
                                          NULL};
    return packet;
}

static Packet read_packet(const BlObservation *observation, const BlSighting *sighting, size_t index,
                          const Form *form, BlResult *result)
{
    const BlAverage *average = sighting->average;
    const BlPacket *packet = &sighting->multiburst.packets[index];
    const BlTone tone =
        bl_stretch_tone(average, packet->in_chroma ? sighting->composite_mv : sighting->fine_mv, packet->span,
                        packet->mhz, packet->image_mhz);
    const double size_mv = tone.amplitude_mv.value, stray_mv = impurity_mv(average, tone.residual_mv);
    if (packet->weak && !(size_mv > 5 * tone.amplitude_mv.error && size_mv > 4 * stray_mv &&
                          size_mv > LEAST_RESPONSE * sighting->multiburst.pedestal_mv &&
                          fabs(tone.mhz.value - packet->mhz) < 0.3))
        return read_lost_packet(sighting, index, form);
    const char *slow = bl_reason_slow(observation, result, 1e6 * tone.mhz.value / BL_USABLE_SHARE);
    const char *spoiled = slow ? slow : bl_reason_clipped(average, packet->span);
    const BlEstimate unblurring = bl_unblurring_gain(average, tone.mhz.value);
    const BlEstimate amplitude_mv = {size_mv * unblurring.value,
                                     hypot(tone.amplitude_mv.error, size_mv * unblurring.error)};
    const double bent_mv = IMPURITY_METHOD * stray_mv;
    return (Packet){{
        [FREQUENCY] = {tone.mhz, METHOD_MHZ + bent_mv / size_mv / bl_span_us(packet->span), NAN, slow},
        [AMPLITUDE] = {amplitude_mv, LEVEL_METHOD * size_mv + bent_mv, NAN, spoiled},
    }};
}

static BlReading response_of(const BlReading *amplitude, const BlReading *first)
{
    const double method =
        hypot(amplitude->method / amplitude->estimate.value, first->method / first->estimate.value);
    return (BlReading){bl_estimate_db(bl_estimate_ratio(amplitude->estimate, first->estimate)),
                       BL_DB_PER_NEPER * method, 0, amplitude->spoiled ? amplitude->spoiled : first->spoiled};
}

/* Above blanking; or, where it has two levels, from one to the other. */
static void report_flag(BlResult *result, const BlSighting *sighting, double nominal_mv)
{
    const BlAverage *average = sighting->average;
    const BlMultiburstShape *shape = &sighting->multiburst;
    const BlEstimate low_mv = isnan(shape->low_flag.from_us)
                                  ? (BlEstimate){0, average->blanking_noise_mv}
                                  : bl_stretch_level(average, average->luma_mv, shape->low_flag);
    const BlEstimate flag_mv =
        bl_estimate_difference(bl_stretch_level(average, average->luma_mv, shape->flag), low_mv);
    bl_reading_set(result, &FLAG,
                   (BlReading){flag_mv, LEVEL_METHOD * flag_mv.value, nominal_mv,
                               isnan(shape->flag.from_us) ? "this multiburst has no flag"
                                                          : bl_reason_clipped(average, shape->flag)});
}

static void add_curves(BlResult *result, const BlSighting *sighting, const Packet *packets)
{
    const BlMultiburstShape *shape = &sighting->multiburst;
    BlCurve *curve =
        bl_result_add_curve(result, "multiburst.response", BL_UNIT_MHZ, BL_UNIT_DB, shape->count);
    curve->count = 0;
    for (size_t i = 0; i < shape->count; i++) {
        if (packets[i].parts[RESPONSE].spoiled)
            continue;
        const BlReading *mhz = &packets[i].parts[FREQUENCY];
        curve->x[curve->count] = mhz->spoiled ? mhz->nominal : mhz->estimate.value;
        curve->y[curve->count++] = packets[i].parts[RESPONSE].estimate.value;
    }
    const BlSpan shown = {fmin(shape->flag.from_us, shape->packets[0].span.from_us) - 2,
                          shape->packets[shape->count - 1].span.to_us + 2};
    bl_curve_of_samples(result, "multiburst.waveform", sighting->average, sighting->composite_mv, shown);
}

static void measure(const BlObservation *observation, BlResult *result)
{
    const BlSighting *sighting = bl_catalogue_choose(observation->catalogue, BL_ELEMENT_MULTIBURST);
    if (!sighting) {
        const Packet none = withheld(bl_reason_absent(observation, result, "multiburst", "multiburst"));
        bl_reading_set(result, &FLAG, none.parts[AMPLITUDE]);
        for (size_t i = 0; i < USUAL_PACKETS; i++)
            report_packet(result, i + 1, &none);
        return;
    }
    const BlMultiburstShape *shape = &sighting->multiburst;
    const double white_mv = observation->signal.system->white_mv;
    const Form *form = form_of(shape, observation->signal.system);
    report_flag(result, sighting, form ? form->flag * white_mv : NAN);
    Packet packets[BL_MAX_PACKETS];
    for (size_t i = 0; i < MAX(shape->count, USUAL_PACKETS); i++) {
        Packet *packet = &packets[i];
        *packet = i < shape->count ? read_packet(observation, sighting, i, form, result)
                                   : withheld("this multiburst has fewer packets");
        packet->parts[RESPONSE] = response_of(&packet->parts[AMPLITUDE], &packets[0].parts[AMPLITUDE]);
        packet->parts[FREQUENCY].nominal = form ? form->mhz[i] : NAN;
        packet->parts[AMPLITUDE].nominal = form ? form->amplitude * white_mv : NAN;
        report_packet(result, i + 1, packet);
    }
    add_curves(result, sighting, packets);
}

const BlModule bl_module_multiburst = {"multiburst", measure};
