#include "lines/fields.h"

#include <math.h>

#define SETTLED_FIELDS 3
/* XNOR moves a field's end by a sync width. Any further from a half line is the signal's own. */
#define HALF_LINE_SLACK 0.15

/* Of two lengths seen equally often the longer is believed, because faults lose lines. */
static const BlMean *usual(const BlFields *fields)
{
    const BlMean *best = fields->lengths;
    for (const BlMean *kind = best; kind < fields->lengths + BL_FIELD_LENGTHS; kind++)
        if (kind->count > best->count || (kind->count == best->count && kind->mean > best->mean))
            best = kind;
    return best;
}

/* Some consoles make fields of 262 and 263 lines by turns. */
static bool belongs(const BlMean *kind, const BlMean *best)
{
    const double apart = fabs(bl_nearest_half(kind->mean) - bl_nearest_half(best->mean));
    return kind == best || (kind->count > 0 && apart == 1 && best->count - kind->count <= 1 &&
                            bl_nearest_half(best->mean) == round(best->mean));
}

static bool add_length(BlFields *fields, double lines)
{
    const BlMean best = *usual(fields);
    BlMean *slot = fields->lengths;
    for (BlMean *kind = slot; kind < fields->lengths + BL_FIELD_LENGTHS; kind++) {
        if (kind->count > 0 && bl_nearest_half(kind->mean) == bl_nearest_half(lines)) {
            slot = kind;
            break;
        }
        if (kind->count < slot->count)
            slot = kind;
    }
    if (bl_nearest_half(slot->mean) != bl_nearest_half(lines))
        *slot = (BlMean){0};
    bl_mean_add(slot, lines);
    fields->undisturbed++;
    fields->last_repeats = bl_nearest_half(lines) == fields->last_length ? fields->last_repeats + 1 : 1;
    fields->last_length = bl_nearest_half(lines);
    return fields->last_repeats >= SETTLED_FIELDS && best.count >= SETTLED_FIELDS &&
           bl_nearest_half(best.mean) != fields->last_length;
}

static void add_if_seen(BlMean *mean, double value)
{
    if (isfinite(value))
        bl_mean_add(mean, value);
}

bool bl_fields_add(BlFields *fields, const BlVertical *vertical, BlFieldEnd ended)
{
    if (!isnan(vertical->start)) {
        fields->forms[vertical->form]++;
        bl_mean_add(&fields->sync_lines, vertical->end - vertical->start);
        bl_mean_add(&fields->broad_pulses, vertical->broad_pulses);
    }
    if (vertical->whole) {
        bl_mean_add(&fields->pre_equalisers, vertical->pre_equalisers);
        bl_mean_add(&fields->post_equalisers, vertical->post_equalisers);
    }
    add_if_seen(&fields->equaliser_us, vertical->equaliser_us);
    add_if_seen(&fields->serration_us, vertical->serration_us);
    add_if_seen(&fields->broad_us, vertical->broad_us);
    if (ended.disturbed)
        add_if_seen(&fields->disturbed, ended.lines);
    return !ended.disturbed && !isnan(ended.lines) && add_length(fields, ended.lines);
}

BlEstimate bl_fields_length(const BlFields *fields)
{
    /* Where sync steps in every field, as from tape, the fields must still agree with each other. */
    if (fields->undisturbed == 0)
        return bl_mean_variance(&fields->disturbed) < 0.1 ? (BlEstimate){fields->disturbed.mean, 0.25}
                                                          : (BlEstimate){NAN, NAN};
    const BlMean *best = usual(fields);
    double sum = 0, kinds = 0;
    for (const BlMean *kind = fields->lengths; kind < fields->lengths + BL_FIELD_LENGTHS; kind++) {
        if (belongs(kind, best)) {
            sum += bl_nearest_half(kind->mean);
            kinds++;
        }
    }
    if (kinds == 1 && fabs(best->mean - bl_nearest_half(best->mean)) > HALF_LINE_SLACK)
        return (BlEstimate){best->mean, HALF_LINE_SLACK / 2 / best->count};
    return (BlEstimate){sum / kinds, 0};
}

uint64_t bl_fields_irregular(const BlFields *fields)
{
    uint64_t count = fields->undisturbed;
    for (const BlMean *kind = fields->lengths; kind < fields->lengths + BL_FIELD_LENGTHS; kind++)
        if (belongs(kind, usual(fields)))
            count -= (uint64_t)kind->count;
    return count;
}

/* `noise` is the standard error of one value; scatter beyond it is the signal's. */
static BlEstimate estimate(const BlMean *mean, double noise)
{
    const double variance = fmax(noise * noise, bl_mean_variance(mean));
    return mean->count > 0 ? (BlEstimate){mean->mean, sqrt(variance / mean->count)} : (BlEstimate){NAN, NAN};
}

void bl_fields_describe(const BlFields *fields, double edge_noise_us, BlObservation *observation)
{
    BlRasterFacts *raster = &observation->raster;
    raster->field_lines = bl_fields_length(fields);
    raster->equaliser_us = estimate(&fields->equaliser_us, edge_noise_us * 0.7);
    raster->serration_us = estimate(&fields->serration_us, edge_noise_us);
    raster->broad_us = estimate(&fields->broad_us, edge_noise_us * 1.5);
    raster->vertical_sync_lines = estimate(&fields->sync_lines, edge_noise_us / 32);
    raster->pre_equalisers = estimate(&fields->pre_equalisers, 0);
    raster->broad_pulses = estimate(&fields->broad_pulses, 0);
    raster->post_equalisers = estimate(&fields->post_equalisers, 0);

    BlSignal *signal = &observation->signal;
    const double length =
        bl_nearest_half(fields->undisturbed ? usual(fields)->mean : raster->field_lines.value);
    signal->scan = isnan(length)             ? BL_SCAN_UNKNOWN
                   : length == floor(length) ? BL_SCAN_PROGRESSIVE
                                             : BL_SCAN_INTERLACED;
    signal->vertical = BL_VERTICAL_UNSEEN;
    for (BlVerticalForm form = BL_VERTICAL_STANDARD; form <= BL_VERTICAL_UNSERRATED; form++)
        if (fields->forms[form] > fields->forms[signal->vertical])
            signal->vertical = form;
}
