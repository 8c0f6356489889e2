/* Small services that the screens share. */
#include "plot/screen.h"

const char *bl_lack_of_value(const BlResult *result, const char *id, const char *otherwise)
{
    const BlMeasurement *measurement = bl_result_find(result, id);
    if (measurement && isfinite(measurement->value))
        return NULL;
    return measurement && measurement->reason ? measurement->reason : otherwise;
}

const char *bl_lack_of_curve(const BlResult *result, const char *curve, const char *id, const char *otherwise)
{
    const BlCurve *found = bl_result_curve(result, curve);
    if (found && found->count > 0)
        return NULL;
    const char *reason = bl_lack_of_value(result, id, otherwise);
    return reason ? reason : otherwise;
}

const char *bl_lack_of_frame(const BlObservation *observation, const BlResult *result)
{
    (void)result;
    if (observation->frame && observation->frame->line_count > 0)
        return NULL;
    return "no whole line was kept; capture a longer record";
}

void bl_stage_remark(BlStage *stage, const char *format, ...)
{
    if (stage->remarks->len > 0)
        g_string_append(stage->remarks, " · ");
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(stage->remarks, format, arguments);
    va_end(arguments);
}

void bl_stage_missing_line(const BlStage *stage, BlRect area)
{
    g_autofree char *text = g_strdup_printf("Line %d is not in this record", stage->settings->line);
    bl_canvas_paragraph(stage->canvas, area, (BlFont){.backed = true}, text);
}

BlRect bl_stage_row(const BlStage *stage, int index, int count)
{
    const BlRect *body = &stage->body;
    return (BlRect){body->x, body->y + body->height * index / count, body->width, body->height / count};
}

BlChart bl_stage_curve(const BlStage *stage, BlRect box, const BlCurve *curve, const char *caption,
                       double least_span, BlRange allowed)
{
    const BlRange x = bl_curve_x_range(curve);
    BlRange y = bl_curve_y_range(curve);
    bl_range_add(&y, allowed.low);
    bl_range_add(&y, allowed.high);
    const BlChartSpec spec = {
        caption, .x = {.range = x, .unit = bl_unit_symbol(curve->x_unit)},
        .y = {.range = bl_range_rounded(y, least_span),
              .unit = curve->y_unit == BL_UNIT_DEG ? "deg" : bl_unit_symbol(curve->y_unit)}};
    BlChart chart = bl_chart_begin(stage->canvas, box, &spec);
    bl_chart_limits(&chart, x, allowed);
    if (isfinite(allowed.low) || isfinite(allowed.high))
        bl_chart_legend(&chart, BL_LIMIT_PEN, "limit");
    bl_chart_curve(&chart, curve, (double)curve->count > box.width / 2 ? BL_DENSE_PEN : BL_TRACE_PEN);
    return chart;
}

BlRange bl_band_about(BlRange seen, const BlMeasurement *spread)
{
    const double middle = (seen.low + seen.high) / 2, half = bl_limits_of(spread).high / 2;
    return (BlRange){middle - half, middle + half};
}

const BlMeasurement *bl_measured(const BlResult *result, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *id = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    const BlMeasurement *measurement = bl_result_find(result, id);
    return measurement && isfinite(measurement->value) ? measurement : NULL;
}

BlRange bl_limits_of(const BlMeasurement *measurement)
{
    if (!measurement || !measurement->limit.origin)
        return BL_NO_LIMITS;
    return (BlRange){measurement->limit.min, measurement->limit.max};
}

BlBarKind bl_bar_kind(const BlStage *stage, BlTargets targets)
{
    const BlSystem *system = stage->observation->signal.system;
    const double setup_mv = 0.075 * system->white_mv;
    const BlMeasurement *black = bl_result_find(stage->result, "bars.black.luma");
    const BlMeasurement *yellow = bl_result_find(stage->result, "bars.yellow.luma");
    BlBarKind kind = {
        .amplitude = 0.75,
        .black_mv = black && black->nominal > setup_mv / 2 ? setup_mv : 0,
        .white_mv = system->white_mv,
    };
    if (targets == BL_TARGETS_100 ||
        (targets == BL_TARGETS_AUTO && yellow && yellow->nominal > 0.8 * system->white_mv))
        kind.amplitude = 1;
    return kind;
}

BlYuv bl_bar_ideal(const BlBarKind *kind, const BlBar *bar)
{
    const double level_mv = kind->amplitude * (kind->white_mv - kind->black_mv);
    BlYuv ideal = bl_yuv(bar->red * level_mv, bar->green * level_mv, bar->blue * level_mv);
    ideal.y += kind->black_mv;
    return ideal;
}

const char *bl_bar_symbol(size_t index)
{
    static const char *const symbols[BL_BAR_COUNT] = {"W", "Yl", "Cy", "G", "Mg", "R", "B", "Bk"};
    return symbols[index];
}
