/* Any table of numbers in text, whoever wrote it. head.c finds the rows, header.c what is said of them,
 * layout.c what each column is, timebase.c the rate; rows.c streams the numbers. */
#include <inttypes.h>
#include <string.h>

#include "table/edges.h"
#include "table/timebase.h"

/* An index that breaks more often than this is not one. */
#define LEAST_MEAN_RUN 16

struct FormatState {
    Opening opening;
    Layout layout;
    Rows rows;
    Edges *edges; /* NULL unless the table lists edges */
    /* Rows that are read and not yet given: a break in the index ends a block early. */
    float *held[BL_MAX_CHANNELS];
    size_t count, next;
    uint64_t position, breaks;
    double expected_index;
};

static void table_close(FormatState *table)
{
    for (size_t i = 0; i < BL_MAX_CHANNELS; i++)
        g_free(table->held[i]);
    edges_free(table->edges);
    g_free(table);
}

static bool prepare(FormatState *table, GError **error)
{
    const Opening *opening = &table->opening;
    const Layout *layout = &table->layout;
    if (!layout_read(opening, &table->layout, error))
        return false;
    bl_info_set_description(opening->info, "table of numbers");
    for (size_t i = 0; i < layout->channel_count; i++)
        table->held[i] = g_new(float, ROWS_RUN);
    if (layout->axis != AXIS_TIME) {
        timebase_take_stated(opening, layout);
        if (input_size(opening->input) > layout->first_row_offset)
            bl_info_set_length(opening->info,
                               (input_size(opening->input) - layout->first_row_offset) / layout->row_bytes);
        return rows_start(&table->rows, opening->input, layout, true, error);
    }
    /* The rate takes the whole time column to find, so that is read first. */
    if (!input_make_seekable(opening->input, error) ||
        !rows_start(&table->rows, opening->input, layout, false, error))
        return false;
    if (layout->edges)
        return (table->edges = edges_new(opening, &table->rows, error)) != NULL;
    return timebase_read(opening, &table->rows, error) &&
           rows_start(&table->rows, opening->input, layout, true, error);
}

static FormatState *table_open(const Opening *opening, GError **error)
{
    FormatState *table = g_new0(FormatState, 1);
    table->opening = *opening;
    if (!prepare(table, error))
        g_clear_pointer(&table, table_close);
    return table;
}

/* How many of the next `most` held rows count up without a break. */
static size_t unbroken_rows(FormatState *table, size_t most)
{
    if (table->layout.axis != AXIS_INDEX)
        return most;
    const Decimal *index = table->rows.axis + table->next;
    const double first = table->position == 0 ? index[0].value : table->expected_index;
    size_t count = 0;
    while (count < most && index[count].value == first + (double)(int)count)
        count++;
    table->expected_index = first + (double)count;
    return count;
}

static bool pass_break(FormatState *table, BlBlock *block, GError **error)
{
    const uint64_t line = table->rows.lines[table->next];
    if (table->breaks++ == 0)
        timebase_warn_of_gap(table->opening.input, line);
    if (table->breaks > LEAST_MEAN_RUN + table->position / LEAST_MEAN_RUN || table->breaks == MAX_RECORDS)
        return input_fail(table->opening.input, error,
                          "line %" PRIu64
                          ": the index does not count up by one; export one row for each sample, in order",
                          line);
    bl_block_begin_record(block);
    table->expected_index = table->rows.axis[table->next].value;
    return true;
}

static ptrdiff_t table_read(FormatState *table, BlBlock *block, size_t most, GError **error)
{
    if (table->edges)
        return edges_read(table->edges, block, most, error);
    size_t done = 0;
    while (done < most) {
        if (table->next == table->count) {
            const ptrdiff_t count = rows_read(&table->rows, table->held, ROWS_RUN, error);
            if (count <= 0)
                return count < 0 ? count : (ptrdiff_t)done;
            table->count = count;
            table->next = 0;
        }
        const size_t run = unbroken_rows(table, MIN(table->count - table->next, most - done));
        if (run == 0 && done > 0)
            break;
        if (run == 0 && !pass_break(table, block, error))
            return -1;
        for (size_t i = 0; i < table->layout.channel_count; i++)
            if (bl_block_samples(block, i))
                memcpy(bl_block_samples(block, i) + done, table->held[i] + table->next, run * sizeof(float));
        table->next += run;
        table->position += run;
        done += run;
    }
    return (ptrdiff_t)done;
}

const Format table_format = {head_probe, table_open, table_read, table_close};
