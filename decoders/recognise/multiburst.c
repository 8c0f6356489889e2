/* Multiburst: a row of sine packets of rising frequency on one pedestal, usually after a flag. Packets may
 * touch, and a trap or a narrow channel may have all but removed some. */
#include <math.h>

#include "recognise/finders.h"

#define MOST_RUNS 20
#define STRONG_SHARE 0.15  /* of the strongest packet */
#define MOST_IMPURITY 0.22 /* rms, over the amplitude; a square-wave grating has 0.34 */
#define HIGHEST_FIRST_MHZ 1.1
#define USUAL_PACKETS 6
#define CLEARANCE_US 0.5
#define LEAST_FLAG_SHARE 0.15 /* of the pedestal, away from it */
#define LEAST_LEVEL_CELLS 8
#define NEAREST_IMAGE_BINS 8
#define LEAST_IMAGE_SHARE 0.25
#define LEAST_PIXEL_MHZ 4.5

typedef struct {
    size_t count;
    BlToneRun runs[MOST_RUNS];
} Runs;

/* Moves a run's ends, over free cells, and its frequency to where it explains most. */
static BlToneRun grow(const BlTones *tones, const bool *taken, BlToneRun best)
{
    for (int round = 0; round < 3; round++) {
        for (int first = best.end - BL_TONE_SEED_CELLS; first >= tones->first && !taken[first]; first--) {
            const BlToneRun run = bl_tones_run(tones, first, best.end, best.bin);
            best = run.energy > best.energy ? run : best;
        }
        for (int end = best.first + BL_TONE_SEED_CELLS; end <= tones->end && !taken[end - 1]; end++) {
            const BlToneRun run = bl_tones_run(tones, best.first, end, best.bin);
            best = run.energy > best.energy ? run : best;
        }
        if (best.bin > 0)
            best = bl_tones_strongest(tones, best.first, best.end, best.bin - 3, best.bin + 3);
    }
    return best;
}

static const BlToneRun *strongest_free_seed(const BlTones *tones, const bool *taken)
{
    const BlToneRun *best = NULL;
    for (int cell = tones->first, free_cells = 0; cell < tones->end; cell++) {
        free_cells = taken[cell] ? 0 : free_cells + 1;
        if (free_cells < BL_TONE_SEED_CELLS)
            continue;
        const BlToneRun *seed = &tones->seeds[cell + 1 - BL_TONE_SEED_CELLS];
        best = !best || seed->energy > best->energy ? seed : best;
    }
    return best;
}

static void take(Runs *found, bool *taken, BlToneRun run)
{
    for (int cell = run.first; cell < run.end; cell++)
        taken[cell] = true;
    size_t place = found->count++;
    for (; place > 0 && found->runs[place - 1].first > run.first; place--)
        found->runs[place] = found->runs[place - 1];
    found->runs[place] = run;
}

static int side_of(const BlProfile *profile, const BlTones *tones, int cell)
{
    const double share = profile->luma_mv[cell] / tones->pedestal_mv - 1;
    return (share > LEAST_FLAG_SHARE) - (share < -LEAST_FLAG_SHARE);
}

/* Flags and blanking stay on one side of the pedestal for longer than half of any packet's cycle. They go
 * first, since a step from one to the other looks like a slow tone. */
static void take_levels(const BlProfile *profile, const BlTones *tones, Runs *found, bool *taken)
{
    for (int first = tones->first, end; first < tones->end && found->count < MOST_RUNS; first = end) {
        const int side = side_of(profile, tones, first);
        for (end = first + 1; end < tones->end && side_of(profile, tones, end) == side;)
            end++;
        if (side != 0 && (end - first >= LEAST_LEVEL_CELLS || first == tones->first || end == tones->end))
            take(found, taken, bl_tones_run(tones, first, end, 0));
    }
}

/* Of two tones that touch, the one found first has taken the start of the other. */
static void settle_border(const BlTones *tones, BlToneRun *early, BlToneRun *late)
{
    if (early->end != late->first || early->bin == 0 || late->bin == 0)
        return;
    for (int border = early->first + BL_TONE_SEED_CELLS; border + BL_TONE_SEED_CELLS <= late->end; border++) {
        const BlToneRun before =
            bl_tones_strongest(tones, early->first, border, early->bin - 1, early->bin + 1);
        const BlToneRun after = bl_tones_strongest(tones, border, late->end, late->bin - 1, late->bin + 1);
        if (before.energy + after.energy > early->energy + late->energy) {
            *early = before;
            *late = after;
        }
    }
}

/* Explains the line by levels, and then by tones, strongest first. They come back in order of time. */
static Runs decompose(const BlProfile *profile, const BlTones *tones)
{
    bool taken[BL_MAX_CELLS] = {0};
    Runs found = {0};
    take_levels(profile, tones, &found, taken);
    double least_mv = 6 * tones->noise_mv;
    while (found.count < MOST_RUNS) {
        const BlToneRun *seed = strongest_free_seed(tones, taken);
        if (!seed || !(bl_tones_amplitude_mv(tones, *seed) > least_mv))
            break;
        const BlToneRun run = grow(tones, taken, *seed);
        least_mv = fmax(least_mv, STRONG_SHARE * bl_tones_amplitude_mv(tones, run));
        take(&found, taken, run);
    }
    for (size_t i = 1; i < found.count; i++)
        settle_border(tones, &found.runs[i - 1], &found.runs[i]);
    return found;
}

/* A packet and its image add up to the pixel clock, which the harmonics of a slow square wave do not reach.
 */
static BlPacket packet_of(const BlTones *tones, BlToneRun run)
{
    const BlToneRun image =
        bl_tones_strongest(tones, run.first, run.end, run.bin + NEAREST_IMAGE_BINS, BL_TONE_BINS);
    const bool imaged = image.energy > LEAST_IMAGE_SHARE * LEAST_IMAGE_SHARE * run.energy &&
                        (image.bin + run.bin) * BL_TONE_STEP_MHZ > LEAST_PIXEL_MHZ;
    return (BlPacket){.span = bl_span_inset(bl_tones_span(run), CLEARANCE_US),
                      .mhz = bl_tones_mhz(tones, run),
                      .image_mhz = imaged ? bl_tones_mhz(tones, image) : 0};
}

static bool is_sine(const BlProfile *profile, const BlTones *tones, const float *samples, BlToneRun run)
{
    if (run.bin == 0)
        return false;
    const BlPacket packet = packet_of(tones, run);
    const BlTone tone = bl_stretch_tone(profile->average, samples, packet.span, packet.mhz, packet.image_mhz);
    const double amplitude_mv = tone.amplitude_mv.value / 2;
    return fabs(tone.mhz.value - packet.mhz) < 0.25 &&
           amplitude_mv * profile->scale > 0.7 * bl_tones_amplitude_mv(tones, run) &&
           tone.residual_mv < MOST_IMPURITY * amplitude_mv + 1.3 * profile->average->luma_noise_mv;
}

/* The sines among the runs. False if they do not rise in frequency, or something large lies between. */
static bool pick_row(const BlProfile *profile, const BlTones *tones, const float *samples, const Runs *runs,
                     Runs *row)
{
    double stray_mv = 0;
    for (size_t i = 0; i < runs->count; i++) {
        const BlToneRun run = runs->runs[i];
        const BlToneRun *last = row->count > 0 ? &row->runs[row->count - 1] : NULL;
        if (!is_sine(profile, tones, samples, run) || (!last && bl_span_us(bl_tones_span(run)) < 2.7)) {
            stray_mv = last ? fmax(stray_mv, bl_tones_amplitude_mv(tones, run)) : 0;
            continue;
        }
        if (last &&
            (run.bin < 1.05 * last->bin || stray_mv > 0.5 * bl_tones_amplitude_mv(tones, row->runs[0])))
            return false;
        row->runs[row->count++] = run;
    }
    return row->count >= 3 && row->count <= BL_MAX_PACKETS &&
           row->runs[0].bin * BL_TONE_STEP_MHZ < HIGHEST_FIRST_MHZ;
}

/* Any sweep falls apart into short tones too. Its pieces are better fitted by a frequency that rises. */
static bool is_steady(const BlProfile *profile, const BlTones *tones, const float *samples, const Runs *row)
{
    size_t rising = 0;
    for (size_t i = 0; i + 1 < row->count; i++) {
        const BlPacket packet = packet_of(tones, row->runs[i]), next = packet_of(tones, row->runs[i + 1]);
        const double at_us = bl_span_centre_us(packet.span);
        const BlChirp steady = {at_us, packet.mhz, 0};
        const BlChirp swept = {at_us, packet.mhz,
                               (next.mhz - packet.mhz) / (bl_span_centre_us(next.span) - at_us)};
        rising += bl_stretch_wave_beside(profile->average, samples, packet.span, swept, packet.image_mhz)
                      .residual_mv <
                  bl_stretch_wave_beside(profile->average, samples, packet.span, steady, packet.image_mhz)
                      .residual_mv;
    }
    return 2 * rising < row->count;
}

/* A packet that was too weak to be found, where the row's rhythm says that there is one. */
static BlPacket weak_packet(const BlTones *tones, double centre, int length, double above_mhz, int below_bin)
{
    const int reach = MAX(length / 2 - 4, 3), first = (int)lround(centre) - reach;
    const BlToneRun run =
        bl_tones_strongest(tones, MAX(first, tones->first), MIN(first + 2 * reach, tones->end),
                           (int)(1.06 * above_mhz / BL_TONE_STEP_MHZ) + 1, below_bin - 3);
    return (BlPacket){
        .span = bl_tones_span(run), .mhz = run.bin > 0 ? bl_tones_mhz(tones, run) : NAN, .weak = true};
}

static double centre_of(BlToneRun run)
{
    return (run.first + run.end) / 2.0;
}

/* Packets may touch, in which case their length is the pitch. The first is often longer than the rest. */
static double pitch_of(const Runs *row)
{
    double pitch = INFINITY;
    for (size_t i = 2; i < row->count; i++)
        pitch = fmin(pitch, centre_of(row->runs[i]) - centre_of(row->runs[i - 1]));
    return pitch;
}

static void lay_packets(const BlTones *tones, const Runs *row, int end, BlMultiburstShape *shape)
{
    const double pitch = pitch_of(row);
    for (size_t i = 0; i < row->count && shape->count < BL_MAX_PACKETS; i++) {
        const BlToneRun run = row->runs[i], *next = i + 1 < row->count ? &row->runs[i + 1] : NULL;
        const int length = run.end - run.first;
        shape->packets[shape->count++] = packet_of(tones, run);
        const double room =
            next ? centre_of(*next) - centre_of(run) : end - centre_of(run) + pitch - length / 2.0;
        const int missing = next ? (int)((next->first - run.end) / pitch + 0.15)
                                 : MIN((int)(room / pitch + 0.2) - 1, USUAL_PACKETS - (int)shape->count);
        for (int k = 1; k <= missing && shape->count < BL_MAX_PACKETS; k++) {
            const double centre = centre_of(run) + k * (next ? room / (missing + 1) : pitch);
            const double above_mhz = fmax(shape->packets[shape->count - 1].mhz, run.bin * BL_TONE_STEP_MHZ);
            if (centre + 4 < tones->end)
                shape->packets[shape->count++] =
                    weak_packet(tones, centre, length, above_mhz, next ? next->bin : BL_TONE_BINS);
        }
    }
}

/* The levels before the first packet, leaving out blanking. */
static void lay_flags(const BlProfile *profile, const BlTones *tones, const Runs *runs, int before,
                      BlMultiburstShape *shape)
{
    for (size_t i = 0; i < runs->count && runs->runs[i].first < before; i++) {
        const BlSpan span = bl_span_inset(bl_tones_span(runs->runs[i]), 0.8);
        if (runs->runs[i].bin != 0 || bl_span_us(span) < 0.8)
            continue;
        const double level_mv = bl_profile_patch(profile, span).mean.luma_mv;
        if (level_mv > (1 + LEAST_FLAG_SHARE) * tones->pedestal_mv)
            shape->flag = span;
        else if (level_mv < (1 - LEAST_FLAG_SHARE) * tones->pedestal_mv && !isnan(shape->flag.from_us))
            shape->low_flag = span;
    }
}

/* A generator may make one packet from its subcarrier, and a comb then takes that for chroma. */
static void mark_subcarrier(const BlProfile *profile, const BlTones *tones, BlMultiburstShape *shape)
{
    const double complex tint_mv = bl_profile_patch(profile, shape->packets[1].span).mean.chroma_mv;
    for (size_t i = 2; i < shape->count && profile->average->combed; i++) {
        BlPacket *packet = &shape->packets[i];
        const double complex chroma_mv = bl_profile_patch(profile, packet->span).mean.chroma_mv;
        if (cabs(chroma_mv - tint_mv) > 0.1 * tones->pedestal_mv + 4 * profile->chroma_noise_mv)
            *packet = (BlPacket){
                .span = packet->span, .mhz = profile->average->subcarrier_hz / 1e6, .in_chroma = true};
    }
}

/* The cell at which the pedestal ends, after a packet. */
static int pedestal_end(const BlProfile *profile, const BlTones *tones, int from)
{
    int cell = from;
    while (cell < tones->end &&
           bl_profile_patch(profile, bl_span_around(cell * BL_CELL_US, 0.5)).mean.luma_mv >
               0.5 * tones->pedestal_mv)
        cell++;
    return cell;
}

void bl_find_multiburst(const BlProfile *profile, const BlTones *tones, BlSighting *sighting)
{
    const Runs runs = decompose(profile, tones);
    Runs row = {0};
    if (!pick_row(profile, tones, sighting->fine_mv, &runs, &row) ||
        !is_steady(profile, tones, sighting->fine_mv, &row))
        return;
    BlMultiburstShape *shape = &sighting->multiburst;
    *shape = (BlMultiburstShape){
        .flag = BL_NO_SPAN, .low_flag = BL_NO_SPAN, .pedestal_mv = tones->pedestal_mv / profile->scale};
    lay_packets(tones, &row, pedestal_end(profile, tones, row.runs[row.count - 1].end), shape);
    lay_flags(profile, tones, &runs, row.runs[0].first, shape);
    mark_subcarrier(profile, tones, shape);
    if (shape->count >= 5 && !bl_profile_obscured(profile, shape->packets[0].span))
        sighting->elements |= BL_ELEMENT_MULTIBURST;
}
