/* Times are rounded, often more coarsely than the step. So each row only narrows the range of steps that
 * could have led to it from an earlier row, and a row that leaves no such step follows a gap. The rate is
 * the least-squares slope of the runs between gaps, in which the rounding averages out. */
#include "table/timebase.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

#include "core/number.h"

/* Forgives times that were added up in floats, as a share of the step. */
#define STEP_SLACK 0.1
/* Two runs in a row shorter than this are uneven steps, not gaps. */
#define LEAST_RUN 16
/* A rate less certain than this, 0.3 Hz of the line rate, earns a warning. */
#define PRECISE 2e-5
/* Unlabelled times with a step above this are in some other unit than seconds. */
#define MAX_STEP_S 1e-2

typedef struct {
    double time, rounding;
    uint64_t row;
} Point;

typedef struct {
    bool padded;        /* zeros at the end of a time are taken for no digits */
    double least, most; /* the steps still possible */
    Point anchor, previous;
    double first_time;
    bool single; /* every time so far could have been a float */
    double finest;
    /* Of the present run, against its first row: sums of t, row × t and t². */
    Point start;
    double sum, moment, squares;
    /* Of all runs, each about its own mean. */
    double xx, xt, tt, longest_span;
    uint64_t rows, repeats;
    bool was_short;
    uint64_t gap_line, uneven_line; /* the first of each, or 0 */
} Fit;

static Decimal without_zeros(Decimal time)
{
    int64_t digits = llround(fmin(fabs(time.value) / decimal_quantum(time), 1e18));
    for (; digits > 0 && digits % 10 == 0; digits /= 10)
        time.exponent++;
    return time.value == 0 ? (Decimal){0, 0} : time;
}

static Point make_point(Fit *fit, Decimal time)
{
    const double quantum = decimal_quantum(fit->padded ? without_zeros(time) : time);
    const double size = MAX(fabs(time.value), fabs(fit->first_time));
    fit->finest = MIN(fit->finest, quantum);
    fit->single = fit->single && fabs((float)time.value - time.value) <= quantum;
    return (Point){time.value, quantum + size * 2 * (fit->single ? FLT_EPSILON : DBL_EPSILON), fit->rows};
}

/* Narrows the possible steps, unless none would be left. */
static bool follows_on(Fit *fit, Point point)
{
    const double slack = STEP_SLACK * fit->least;
    const double step = point.time - fit->previous.time,
                 near = MAX(point.rounding, fit->previous.rounding) + slack;
    const double span = point.time - fit->anchor.time,
                 far = point.rounding + fit->anchor.rounding + 2 * slack;
    const double each = 1 / (double)(int64_t)(point.row - fit->anchor.row);
    const double least = MAX(fit->least, MAX(step - near, (span - far) * each));
    const double most = MIN(fit->most, MIN(step + near, (span + far) * each));
    if (!(least <= most))
        return false;
    fit->least = least;
    fit->most = most;
    if (point.rounding < fit->anchor.rounding / 2)
        fit->anchor = point;
    return true;
}

static void end_run(Fit *fit)
{
    const double n = (double)(fit->rows - fit->start.row);
    fit->xx += n * (n * n - 1) / 12;
    fit->xt += fit->moment - (n - 1) / 2 * fit->sum;
    fit->tt += fit->squares - fit->sum * fit->sum / n;
    fit->longest_span = fmax(fit->longest_span, fit->previous.time - fit->start.time);
    fit->sum = fit->moment = fit->squares = 0;
}

static void begin_run(Fit *fit, Point point, GArray *starts, uint64_t line)
{
    const bool is_short = fit->rows - fit->start.row < LEAST_RUN;
    if ((is_short && fit->was_short) || starts->len + 1 == MAX_RECORDS)
        fit->uneven_line = line;
    fit->gap_line = starts->len == 0 ? line : fit->gap_line;
    g_array_append_val(starts, fit->rows);
    end_run(fit);
    /* A step learnt from the first few rows may have been a gap itself. */
    if (fit->rows < LEAST_RUN) {
        fit->least = fit->xx = fit->xt = fit->tt = 0;
        fit->most = INFINITY;
    }
    fit->was_short = is_short && fit->rows > 2;
    fit->start = fit->anchor = point;
}

static void add_row(Fit *fit, Decimal written, GArray *starts, uint64_t line)
{
    const Point point = make_point(fit, written);
    if (fit->rows == 0) {
        fit->start = fit->anchor = point;
        fit->first_time = point.time;
    } else if (!follows_on(fit, point)) {
        begin_run(fit, point, starts, line);
    }
    const double time = point.time - fit->start.time;
    fit->sum += time;
    fit->moment += time * (double)(int64_t)(fit->rows - fit->start.row);
    fit->squares += time * time;
    fit->repeats += point.time == fit->previous.time;
    fit->previous = point;
    fit->rows++;
}

static bool fit_rows(Fit *fit, bool padded, const Opening *opening, Rows *rows, GError **error)
{
    *fit = (Fit){.padded = padded, .most = INFINITY, .single = true, .finest = INFINITY};
    g_array_set_size(opening->record_starts, 0);
    if (!rows_start(rows, opening->input, rows->layout, false, error))
        return false;
    ptrdiff_t count = 0;
    while (!fit->uneven_line && (count = rows_read_axis(rows, error)) > 0)
        for (ptrdiff_t i = 0; i < count && !fit->uneven_line; i++)
            add_row(fit, rows->axis[i], opening->record_starts, rows->lines[i]);
    end_run(fit);
    return count >= 0;
}

/* How far the slope may be off, as a ratio: by chance, and by the steps of the rounding not averaging out. */
static double tolerance_of(const Fit *fit, double step)
{
    const double scatter = sqrt(fmax(fit->tt - step * fit->xt, 0) / (double)fit->rows);
    const double share = scatter / fit->longest_span;
    return fmax(3 * scatter / sqrt(fit->xx) / step + 36 * share * share, 1e-9);
}

/* Seconds in one of the column's units; 0 if nothing tells. */
static double seconds_per_unit(const Layout *layout, double step)
{
    const Unit unit = layout->columns[layout->axis_column].unit;
    if (unit.quantity != QUANTITY_UNSTATED)
        return unit.quantity == QUANTITY_SECONDS ? unit.factor : 0;
    const double stated = layout->stated_rate_hz > 0 ? 1 / (layout->stated_rate_hz * step) : 1;
    const double thousands = pow(1000, round(log10(stated) / 3));
    if (layout->stated_rate_hz > 0 && thousands <= 1 && fabs(stated / thousands - 1) < 0.5)
        return thousands;
    if (layout->stated_time_unit.quantity == QUANTITY_SECONDS)
        return layout->stated_time_unit.factor;
    return step <= MAX_STEP_S ? 1 : 0;
}

static void set_rate(const Opening *opening, double rate_hz, double tolerance)
{
    bl_info_set_rate(opening->info, rate_hz);
    if (rate_hz > 0 && tolerance > PRECISE && bl_request_rate_hz(opening->request) == 0)
        input_warn(
            opening->input, "rate-imprecise",
            "The file's times are rounded so coarsely that its sample rate, and with it every frequency, "
            "may be %.0f ppm off. Give the true rate with --rate.",
            ceil(tolerance * 1e6));
}

void timebase_take_stated(const Opening *opening, const Layout *layout)
{
    set_rate(opening, layout->stated_rate_hz, layout->stated_tolerance);
}

static void warn_of_conflict(const Opening *opening, double stated_hz, double rate_hz)
{
    g_autofree char *stated = bl_format_si(stated_hz, "S/s"), *found = bl_format_si(rate_hz, "S/s");
    if (bl_request_rate_hz(opening->request) == 0)
        input_warn(opening->input, "rate-conflict",
                   "The header states %s, but the time column steps at %s, which was used. If that is wrong, "
                   "give --rate.",
                   stated, found);
}

static void choose_rate(const Opening *opening, const Layout *layout, const Fit *fit)
{
    const double step = fit->xt / fit->xx, stated_hz = layout->stated_rate_hz;
    const double tolerance = step > 0 ? tolerance_of(fit, step) : INFINITY;
    const double unit_s = tolerance < 0.01 ? seconds_per_unit(layout, step) : 0;
    if (unit_s == 0) {
        /* Even steps in no known unit may be every tenth sample, so the header is no guide to those. */
        if (!(tolerance < 0.01))
            timebase_take_stated(opening, layout);
        return;
    }
    const double rate_hz = 1 / (step * unit_s), difference = fabs(stated_hz / rate_hz - 1);
    /* sigrok adds up a step that it has first rounded down, as 83 ns for 12 MS/s. */
    const bool summed = stated_hz > 0 && layout->stated_tolerance == 0 && fit->finest == 1 &&
                        fabs(floor(1 / (stated_hz * unit_s)) - step) < 1e-6;
    if (summed || (difference <= tolerance && layout->stated_tolerance <= tolerance)) {
        timebase_take_stated(opening, layout);
        return;
    }
    if (stated_hz > 0 && difference > fmax(0.001, tolerance + layout->stated_tolerance))
        warn_of_conflict(opening, stated_hz, rate_hz);
    set_rate(opening, rate_rounded(rate_hz, tolerance), tolerance);
}

bool timebase_read(const Opening *opening, Rows *rows, GError **error)
{
    Fit fit;
    if (!fit_rows(&fit, false, opening, rows, error))
        return false;
    const uint64_t uneven_line = fit.uneven_line;
    /* A spreadsheet may have padded coarse times with zeros, so that they look fine and uneven. */
    if ((uneven_line || (fit.gap_line && fit.repeats > fit.rows / 10)) &&
        !fit_rows(&fit, true, opening, rows, error))
        return false;
    if (fit.uneven_line)
        return input_fail(opening->input, error,
                          "line %" PRIu64 ": the times do not rise in even steps; export one row for each "
                          "sample, in order, or resample it to a fixed step",
                          uneven_line ? uneven_line : fit.uneven_line);
    if (fit.gap_line)
        timebase_warn_of_gap(opening->input, fit.gap_line);
    bl_info_set_length(opening->info, fit.rows);
    choose_rate(opening, rows->layout, &fit);
    return true;
}

void timebase_warn_of_gap(Input *input, uint64_t line)
{
    input_warn(input, "time-gap",
               "The rows do not follow on at line %" PRIu64
               ". Each unbroken run of them is taken as a record of its own.",
               line);
}
