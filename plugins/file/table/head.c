#include "table/head.h"

#include <inttypes.h>
#include <string.h>

#include "table/separator.h"

#define HEAD_BYTES (256 << 10)
#define HEAD_LINES 4096
#define MAX_HEADER_LINES 1000
/* Rows with text in them must be this many, or they could be a header of keys and values. */
#define LEAST_MIXED_ROWS 32
#define CERTAIN_LINES 16

typedef struct {
    const char *name; /* NULL for bytes */
    size_t width, low_byte;
    size_t mark_bytes;
} Encoding;

/* UTF-16 and UTF-32 show by the zeros around most characters, with a byte-order mark or without. */
static Encoding find_encoding(Bytes head)
{
    const size_t size = MIN(head.size, PROBE_BYTES);
    size_t zeros[4] = {0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 4] += head.data[i] == 0;
    const size_t most = size / 8;
    const bool little = bytes_match(head, 0, "\xff\xfe");
    if (zeros[1] > most && zeros[2] > most && zeros[3] > most)
        return (Encoding){"UTF-32LE", 4, 0, little ? 4 : 0};
    if (zeros[0] > most && zeros[1] > most && zeros[2] > most)
        return (Encoding){"UTF-32BE", 4, 3, bytes_match(head, 2, "\xfe\xff") ? 4 : 0};
    if (little || (zeros[1] > most && zeros[3] > most))
        return (Encoding){"UTF-16LE", 2, 0, little ? 2 : 0};
    if (bytes_match(head, 0, "\xfe\xff") || (zeros[0] > most && zeros[2] > most))
        return (Encoding){"UTF-16BE", 2, 1, head.data[0] == 0xfe ? 2 : 0};
    return (Encoding){NULL, 1, 0, bytes_match(head, 0, "\xef\xbb\xbf") ? 3 : 0};
}

Match head_probe(const Input *input G_GNUC_UNUSED, Bytes head)
{
    const Encoding encoding = find_encoding(head);
    size_t characters = 0, controls = 0, digits = 0, line_ends = 0;
    for (size_t i = encoding.mark_bytes; i + encoding.width <= head.size; i += encoding.width, characters++) {
        const uint8_t c = head.data[i + encoding.low_byte];
        if (encoding.width > 1 && head.data[i + (encoding.low_byte ^ 1)] != 0)
            continue;
        digits += g_ascii_isdigit(c);
        line_ends += c == '\n' || c == '\r';
        controls += c < ' ' && !g_ascii_isspace(c);
    }
    if (controls == 0 && line_ends >= CERTAIN_LINES && digits >= characters / 4)
        return MATCH_CERTAIN;
    /* Some scopes leave a NUL or two in their headers. */
    const bool text = controls <= characters / 100 + (line_ends > 0);
    return text && (line_ends > 0 || digits >= characters / 2) ? MATCH_LIKELY : MATCH_NO;
}

static bool decode(Input *input, GError **error)
{
    Bytes bytes;
    if (!input_peek(input, PROBE_BYTES, &bytes, error))
        return false;
    const Encoding encoding = find_encoding(bytes);
    input_skip(input, encoding.mark_bytes);
    return !encoding.name || input_transcode(input, encoding.name, error);
}

bool refuse_long_line(const Input *input, uint64_t line, GError **error)
{
    return input_fail(input, error,
                      "line %" PRIu64 " is over the limit of %d KiB; export one row for each sample", line,
                      MAX_LINE_BYTES >> 10);
}

static bool split_lines(const Input *input, Bytes bytes, Head *head, GError **error)
{

    const char *at = (const char *)bytes.data, *const end = at + MIN(bytes.size, HEAD_BYTES);
    head->newline =
        memchr(at, '\n', MIN(bytes.size, MAX_LINE_BYTES)) || !memchr(at, '\r', end - at) ? '\n' : '\r';
    head->lines = g_new(Span, HEAD_LINES);
    while (at < end && head->line_count < HEAD_LINES) {
        const char *stop = memchr(at, head->newline, end - at);
        if ((stop ? stop : end) - at > MAX_LINE_BYTES)
            return refuse_long_line(input, head->line_count + 1, error);
        /* A last line that has no end may have been cut, so nothing is learnt from it. */
        if (!stop)
            break;
        head->lines[head->line_count++] = (Span){at, stop - at};
        at = stop + 1;
    }
    return true;
}

/* One letter for the kind of each cell. Text after the last number is a remark, and does not count. */
static char *shape_of(const Cells *cells)
{
    char shape[MAX_COLUMNS];
    size_t length = 0;
    for (size_t i = 0; i < cells->count; i++) {
        shape[i] = "-nt"[cells->cells[i].kind];
        length = cells->cells[i].kind == CELL_NUMBER ? i + 1 : length;
    }
    return g_strndup(shape, length);
}

/* NULL if no shape is common enough to be that of the rows. */
static char *usual_shape(const Head *head)
{
    g_autoptr(GHashTable) counts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    char *usual = NULL;
    size_t most = 0;
    Cells cells;
    for (size_t i = 0; i < head->line_count; i++) {
        cells_split(head->lines[i], head->separator, &cells);
        char *shape = shape_of(&cells);
        const size_t count = GPOINTER_TO_SIZE(g_hash_table_lookup(counts, shape)) + 1;
        const bool plausible = *shape && (!strchr(shape, 't') || count >= LEAST_MIXED_ROWS) &&
                               !cells_are_comment(head->lines[i], head->separator);
        if (plausible && count > most && (!usual || strcmp(usual, shape) != 0)) {
            g_free(usual);
            usual = g_strdup(shape);
        }
        most = plausible ? MAX(most, count) : most;
        g_hash_table_insert(counts, shape, GSIZE_TO_POINTER(count));
    }
    return usual;
}

bool head_is_row(const Head *head, const Cells *cells)
{
    for (size_t i = 0; i < head->width; i++)
        if (head->numeric[i] && cells_at(cells, i)->kind != CELL_NUMBER)
            return false;
    return true;
}

/* A number where the rows start with one, and text where they have another: a row gone wrong, not a heading.
 */
static bool is_broken_row(const Head *head, const Cells *cells)
{
    const Cell *first = cells_at(cells, head->first_column);
    bool text = false;
    for (size_t i = 0; i < head->width; i++)
        text |= head->numeric[i] && cells_at(cells, i)->kind == CELL_TEXT;
    /* Keysight names its channels 1 to 4. */
    return text && first->kind == CELL_NUMBER && (first->text.length > 1 || first->number.value == 0);
}

static void find_first_row(Head *head, const char *shape)
{
    head->width = strlen(shape);
    head->first_column = strcspn(shape, "n");
    for (size_t i = 0; i < head->width; i++)
        head->numeric[i] = shape[i] == 'n';
    Cells cells;
    for (bool broken = false; head->first_row < head->line_count; head->first_row++) {
        const Span line = head->lines[head->first_row];
        cells_split(line, head->separator, &cells);
        /* "Record Length,1000" is no row. Tektronix puts such notes beside the first rows, further left. */
        const bool keyed =
            head->first_column == 1 && shape[0] == '-' && cells_at(&cells, 0)->kind == CELL_TEXT;
        if (head_is_row(head, &cells) && !keyed && !cells_are_comment(line, head->separator)) {
            head->first_row -= broken;
            return;
        }
        broken = is_broken_row(head, &cells);
    }
}

bool head_read(Input *input, Head *head, GError **error)
{
    Bytes bytes;
    if (!decode(input, error) || !input_peek(input, HEAD_BYTES, &bytes, error) ||
        !split_lines(input, bytes, head, error) ||
        !separator_find(input, head->lines, head->line_count, &head->separator, error))
        return false;
    g_autofree char *shape = usual_shape(head);
    if (shape)
        find_first_row(head, shape);
    if (!shape || head->first_row >= MIN(head->line_count, MAX_HEADER_LINES + 1))
        return input_fail(
            input, error,
            "there are no samples in it: no rows of numbers start within the limit of %d lines or "
            "%d KiB; export the waveform as CSV, in decimal",
            MAX_HEADER_LINES, HEAD_BYTES >> 10);
    head->first_row_offset =
        input_tell(input) + (head->lines[head->first_row].start - (const char *)bytes.data);
    return true;
}

void head_clear(Head *head)
{
    g_clear_pointer(&head->lines, g_free);
}
