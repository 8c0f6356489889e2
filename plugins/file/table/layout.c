#include "table/layout.h"

#include <string.h>

#include "table/profile.h"
#include "unsupported.h"

/* A scope's unlabelled numbers are volts, unless they are too large to be. */
#define MAX_PLAUSIBLE_V 50
#define MAX_WHOLE_V 5

#define TIME_NAME                                                                                            \
    "^(t|x|x[-_ ]?axis|(sim[_ ]?|rel(ative)?[_ ]?)?time([_ "                                                 \
    "]?stamp)?|zeit|temps|tiempo|tempo|tijd|czas|čas|время|時間|时间)$"
#define CHANNEL_NAME "^(ch|chan|channel|c|d|ref|math)[ _]?[0-9a-d]+$"
#define LOGIC_NAME "^(d|dio ?)[0-9]+$|sync|^cl(oc)?k$"
#define EXTREME_NAME "peak[ _]?detect|(^|[ _(])(min|max)(imum)?($|[ _)])"

typedef struct {
    const Input *input;
    Head head;
    Header header;
    Profile profile;
} Evidence;

/* How surely a column is the axis: a label outweighs behaviour. */
typedef enum { RANK_NONE, RANK_RISING, RANK_INDEX, RANK_LEADING, RANK_LABELLED } AxisRank;

static bool is_named(const Evidence *evidence, size_t column, const char *pattern)
{
    const char *name = evidence->header.labels[column].name;
    return *name && g_regex_match_simple(pattern, name, G_REGEX_CASELESS, 0);
}

static Unit column_unit(const Evidence *evidence, size_t column)
{
    const Unit labelled = evidence->header.labels[column].unit;
    const Quantity in_cells = evidence->profile.columns[column].unit.quantity;
    return labelled.quantity != QUANTITY_UNSTATED ? labelled : (Unit){in_cells, 1};
}

static AxisKind axis_kind(const Evidence *evidence, size_t column)
{
    const ColumnProfile *seen = &evidence->profile.columns[column];
    const size_t steps = evidence->profile.rows - 1;
    const Quantity quantity = column_unit(evidence, column).quantity;
    if (quantity == QUANTITY_SECONDS)
        return AXIS_TIME;
    if (quantity == QUANTITY_VOLTS || is_named(evidence, column, CHANNEL_NAME))
        return AXIS_NONE;
    const size_t most = steps - steps / 10;
    if (steps > 0 && seen->steps_of_one >= most)
        return AXIS_INDEX;
    /* Times that are rounded coarsely repeat, but never fall. */
    const bool rising = steps > 0 && (seen->rises >= most || (seen->falls == 0 && seen->rises > 2));
    const bool falling = steps > 2 && seen->falls >= most;
    return rising || falling || is_named(evidence, column, TIME_NAME) ? AXIS_TIME : AXIS_NONE;
}

static AxisRank axis_rank(const Evidence *evidence, size_t column)
{
    const AxisKind kind = evidence->head.numeric[column] ? axis_kind(evidence, column) : AXIS_NONE;
    if (kind != AXIS_TIME)
        return kind == AXIS_INDEX ? RANK_INDEX : RANK_NONE;
    if (column_unit(evidence, column).quantity == QUANTITY_SECONDS || is_named(evidence, column, TIME_NAME))
        return RANK_LABELLED;
    const bool steady = evidence->profile.columns[column].falls == 0;
    return steady && column == evidence->head.first_column ? RANK_LEADING : RANK_RISING;
}

static void find_axis(const Evidence *evidence, Layout *layout)
{
    AxisRank best = RANK_NONE;
    /* One number a line is the signal, whatever it does, unless it is labelled as time. */
    const bool alone = evidence->head.first_column + 1 == layout->width;
    for (size_t i = 0; i < layout->width; i++) {
        const AxisRank rank = axis_rank(evidence, i);
        if (rank > best && (!alone || column_unit(evidence, i).quantity == QUANTITY_SECONDS)) {
            best = rank;
            layout->axis = axis_kind(evidence, i);
            layout->axis_column = i;
        }
    }
    if (best != RANK_NONE)
        layout->columns[layout->axis_column] =
            (Column){COLUMN_AXIS, 0, column_unit(evidence, layout->axis_column)};
}

static bool is_binary(const Evidence *evidence, size_t column)
{
    const ColumnProfile *seen = &evidence->profile.columns[column];
    return seen->zeros + seen->ones == evidence->profile.rows &&
           (column_unit(evidence, column).quantity == QUANTITY_UNSTATED ||
            (seen->ones > 0 && seen->whole == evidence->profile.rows));
}

/* Another copy of the axis, as where each channel has a time column of its own. */
static bool is_spare_axis(const Evidence *evidence, const Layout *layout, size_t column)
{
    const ColumnProfile *seen = &evidence->profile.columns[column];
    return layout->axis != AXIS_NONE &&
           (axis_rank(evidence, column) > RANK_RISING ||
            (layout->axis_column == evidence->head.first_column && seen->unlike_first == 0));
}

static bool check_spare_axis(const Evidence *evidence, const Layout *layout, size_t column, GError **error)
{
    const ColumnProfile *seen = &evidence->profile.columns[column],
                        *axis = &evidence->profile.columns[layout->axis_column];
    const bool same_kind =
        axis_kind(evidence, column) == AXIS_TIME &&
        layout->columns[layout->axis_column].unit.factor == column_unit(evidence, column).factor;
    const double span = axis->last - axis->first;
    /* Channels may be skewed by a little, but must share their steps. */
    return !same_kind || G_APPROX_VALUE(seen->last - seen->first, span, 1e-3 * ABS(span) + 1e-30) ||
           input_fail(evidence->input, error,
                      "columns %zu and %zu hold different times; export one time column for all channels",
                      layout->axis_column + 1, column + 1);
}

/* 1,234 among whole numbers of three digits, or in a table whose other columns have points. */
static bool may_be_thousands(const Evidence *evidence, const ColumnProfile *seen)
{
    bool other_mark = false;
    for (size_t i = 0; i < evidence->head.width; i++)
        other_mark |= evidence->profile.columns[i].mark && evidence->profile.columns[i].mark != seen->mark;
    return seen->grouped > 0 && seen->grouped + seen->whole == evidence->profile.rows &&
           (seen->large_whole > 0 || other_mark);
}

static bool check_numbers(const Evidence *evidence, size_t column, GError **error)
{
    const ColumnProfile *seen = &evidence->profile.columns[column];
    const size_t rows = evidence->profile.rows, line = evidence->head.first_row + 1;
    if (column_unit(evidence, column).quantity == QUANTITY_HERTZ)
        return refuse_not_waveform(evidence->input, "a column in hertz", error);
    if (seen->bit_strings == rows && seen->rises > 0)
        return input_fail(evidence->input, error,
                          "from line %zu, column %zu is written in binary; print it in decimal", line,
                          column + 1);
    if (may_be_thousands(evidence, seen))
        return input_fail(evidence->input, error,
                          "from line %zu, column %zu has numbers like 1%c234, which could be thousands or a "
                          "fraction; save it without thousands separators",
                          line, column + 1, seen->mark);
    return true;
}

/* Marks every column of samples as analog, for now. */
static bool find_samples(const Evidence *evidence, Layout *layout, GError **error)
{
    bool extremes = false;
    for (size_t i = 0; i < layout->width; i++) {
        if (!evidence->head.numeric[i])
            continue;
        if (!check_numbers(evidence, i, error))
            return false;
        if (layout->columns[i].role == COLUMN_AXIS)
            continue;
        if (is_spare_axis(evidence, layout, i)) {
            if (!check_spare_axis(evidence, layout, i, error))
                return false;
        } else if (is_named(evidence, i, EXTREME_NAME)) {
            extremes = true;
        } else {
            layout->columns[i] = (Column){COLUMN_ANALOG, layout->channel_count++, column_unit(evidence, i)};
        }
    }
    if (layout->channel_count > BL_MAX_CHANNELS)
        return input_fail(
            evidence->input, error,
            "it has over %d columns of samples; export one row for each sample, and fewer channels",
            BL_MAX_CHANNELS);
    if (layout->channel_count == 0 && extremes)
        return refuse_peak_detect(evidence->input, "each column's name", error);
    return layout->channel_count > 0 ||
           input_fail(evidence->input, error,
                      "there are no samples in it, only times; export it with a channel turned on");
}

/* A list of edges changes something in every row but its last; or in many, at uneven times, if some of its
 * channels were left out. */
static bool lists_edges(const Evidence *evidence, const Layout *layout)
{
    const Profile *profile = &evidence->profile;
    const ColumnProfile *time = &profile->columns[layout->axis_column];
    for (size_t i = 0; i < layout->width; i++)
        if (layout->columns[i].role == COLUMN_ANALOG && !is_binary(evidence, i))
            return false;
    const bool uneven = time->least_rise > 0 && time->most_rise > 3 * time->least_rise;
    return layout->axis == AXIS_TIME && profile->rows > 2 &&
           (profile->repeats <= 1 || (uneven && profile->repeats < profile->rows - profile->rows / 10));
}

static void find_logic(const Evidence *evidence, Layout *layout)
{
    layout->edges = lists_edges(evidence, layout);
    for (size_t i = 0; i < layout->width; i++) {
        /* Zeros alone, or 1.0 alone, may be a signal that has not started yet. */
        const ColumnProfile *seen = &evidence->profile.columns[i];
        const bool marked = layout->edges || (seen->ones > 0 && (seen->zeros > 0 || seen->whole > 0)) ||
                            evidence->header.labels[i].logic || is_named(evidence, i, LOGIC_NAME);
        if (layout->columns[i].role == COLUMN_ANALOG && is_binary(evidence, i) && marked)
            layout->columns[i].role = COLUMN_LOGIC;
    }
}

static Unit sample_unit(const Evidence *evidence, const Layout *layout, size_t column)
{
    const ColumnProfile *seen = &evidence->profile.columns[column];
    const bool whole = seen->whole == evidence->profile.rows;
    Unit unit = layout->columns[column].unit;
    if (unit.quantity == QUANTITY_UNSTATED)
        unit = evidence->header.value_unit;
    /* Some scopes say "Vertical Units,V" above their converter's counts. */
    if (unit.quantity == QUANTITY_VOLTS && unit.factor == 1 && whole && seen->largest > MAX_WHOLE_V &&
        seen->unit.quantity == QUANTITY_UNSTATED)
        return (Unit){QUANTITY_OTHER, 1};
    const bool timed = layout->axis == AXIS_TIME || layout->stated_rate_hz > 0;
    if (unit.quantity == QUANTITY_UNSTATED && timed && seen->largest <= (whole ? 0 : MAX_PLAUSIBLE_V))
        return (Unit){QUANTITY_VOLTS, 1};
    return unit;
}

static char *channel_name(const Evidence *evidence, const Layout *layout, size_t column)
{
    const Label *given = &evidence->header.labels[column];
    const bool unitless =
        layout->columns[column].role == COLUMN_LOGIC && given->unit.quantity == QUANTITY_VOLTS;
    const char *label = unitless ? given->whole_name : given->name;
    char **listed = evidence->header.channel_names;
    const size_t channel = layout->columns[column].channel;
    if (*label)
        return g_strconcat(g_ascii_isdigit(label[0]) && !label[1] ? "CH" : "", label, NULL);
    if (listed && g_strv_length(listed) == layout->channel_count)
        return g_strstrip(g_strdup(listed[channel]));
    return g_strdup_printf("CH%zu", channel + 1);
}

static void add_channels(const Evidence *evidence, Layout *layout, BlSourceInfo *info)
{
    for (size_t i = 0; i < layout->width; i++) {
        Column *column = &layout->columns[i];
        if (column->role != COLUMN_ANALOG && column->role != COLUMN_LOGIC)
            continue;
        g_autofree char *name = channel_name(evidence, layout, i);
        bl_info_add_channel(info, name, column->role == COLUMN_LOGIC ? BL_CHANNEL_LOGIC : BL_CHANNEL_ANALOG);
        column->unit = sample_unit(evidence, layout, i);
        if (column->role == COLUMN_ANALOG && column->unit.quantity == QUANTITY_VOLTS)
            bl_info_set_volts(info, column->channel, column->unit.factor, 0);
    }
}

static bool weigh(Evidence *evidence, const Opening *opening, Layout *layout, GError **error)
{
    const Head *head = &evidence->head;
    if (!head_read(opening->input, &evidence->head, error) ||
        !header_read(opening->input, head, &evidence->header, error))
        return false;
    profile_rows(head, &evidence->profile);
    *layout = (Layout){.newline = head->newline,
                       .separator = head->separator,
                       .first_row_offset = head->first_row_offset,
                       .first_row_line = head->first_row + 1,
                       .width = head->width,
                       .row_bytes = head->lines[head->line_count - 1].length + 1,

                       .last_digits = evidence->profile.last_digits,
                       .stated_rate_hz = evidence->header.rate_hz,
                       .stated_tolerance = evidence->header.rate_tolerance,
                       .stated_time_unit = evidence->header.time_unit};
    find_axis(evidence, layout);
    if (!find_samples(evidence, layout, error))
        return false;
    find_logic(evidence, layout);
    add_channels(evidence, layout, opening->info);
    return true;
}

bool layout_read(const Opening *opening, Layout *layout, GError **error)
{
    g_autofree Evidence *evidence = g_new0(Evidence, 1);
    evidence->input = opening->input;
    const bool good = weigh(evidence, opening, layout, error);
    head_clear(&evidence->head);
    header_clear(&evidence->header);
    return good;
}
