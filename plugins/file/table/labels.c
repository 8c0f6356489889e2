#include "table/labels.h"

#include <string.h>

/* A name row, a unit row, and perhaps one more, such as the offsets that Rigol adds. */
#define MAX_LABEL_ROWS 3

static bool is_known(Unit unit)
{
    return unit.quantity != QUANTITY_OTHER && unit.quantity != QUANTITY_UNSTATED;
}

static bool is_among(const char *text, const char *const *words)
{
    for (; *words; words++)
        if (g_ascii_strcasecmp(text, *words) == 0)
            return true;
    return false;
}

/* Units that are surely not volts or seconds. Anything else in brackets is part of a name, as in V(out). */
static bool is_other_unit(const char *text)
{
    static const char *const UNITS[] = {"A",     "mA",  "uA",  "µA",   "W",   "mW",    "%",      "dB",
                                        "dBV",   "dBm", "dBu", "dBFS", "LSB", "count", "counts", "code",
                                        "codes", "ADC", "raw", "div",  "IRE", "U",     NULL};
    return is_among(text, UNITS);
}

/* Each of these takes a unit off the end of `name`, if it finds one there. */
static bool take_bracketed(char *name, Unit *unit)
{
    char *open = strpbrk(name, "([{");
    for (char *next = open; next; next = strpbrk(next + 1, "([{"))
        open = next;
    if (!open)
        return false;
    g_autofree char *inside = g_strstrip(g_strndup(open + 1, strcspn(open + 1, ")]}")));
    if (!is_known(unit_named(inside)) && !is_other_unit(inside) && open > name)
        return false;
    *unit = unit_named(inside);
    *open = '\0';
    return true;
}

/* "Volt", "in s", "t/us", "ch1_mV", "CH1V" or "TimeMs". */
static bool take_last_word(char *name, Unit *unit)
{
    for (char *at = name; *at; at++) {
        const bool starts_word = at == name || strchr(" _/-:.0123456789", at[-1]) ||
                                 (g_ascii_islower(at[-1]) && g_ascii_isupper(*at) && at - name > 2);
        if (starts_word && is_known(unit_named(at))) {
            *unit = unit_named(at);
            *at = '\0';
            return true;
        }
    }
    return false;
}

static void drop_ending(char *name, const char *ending)
{
    const size_t length = strlen(name), size = strlen(ending);
    if (length >= size && g_ascii_strcasecmp(name + length - size, ending) == 0)
        name[length - size] = '\0';
}

/* A long name is cut between characters. */
static void keep_name(char *kept, const char *name)
{
    const char *end;
    g_strlcpy(kept, name, MAX_NAME_BYTES);
    g_utf8_validate(kept, -1, &end);
    kept[end - kept] = '\0';
}

/* Lower rows come first: the unit nearest to the numbers counts, and so does the nearest name. */
static void add_text(Label *label, Span span)
{
    static const char *const FILLERS[] = {"in", "sequence", "value", "ampl", "source", "-", NULL};
    g_autofree char *text = span_plain_text(span);
    char *name = text + strspn(text, "#%; ");
    keep_name(label->whole_name, name);
    Unit unit = {QUANTITY_UNSTATED, 1};
    if (take_bracketed(name, &unit) || take_last_word(name, &unit)) {
        static const char *const ENDINGS[] = {" ", "_", "/", "-", ":", ".", " in", "_Voltage", " "};
        for (size_t i = 0; i < G_N_ELEMENTS(ENDINGS); i++)
            drop_ending(name, ENDINGS[i]);
    }
    if (label->unit.quantity == QUANTITY_UNSTATED)
        label->unit = unit;
    if (g_ascii_strcasecmp(name, "logic") == 0)
        label->logic = true;
    else if (!*label->name && !is_among(name, FILLERS))
        keep_name(label->name, name);
}

/* Keysight calls its channels 1 to 4. Any other number, a date, a time or a colon makes the line a key and
 * its value. */
static bool is_label(const Cell *cell)
{
    const Span text = cell->text;
    if (cell->kind == CELL_TEXT)
        return !memmem(text.start, text.length, ": ", 2) &&
               !(g_ascii_isdigit(text.start[0]) && g_ascii_isdigit(text.start[text.length - 1]));
    return cell->kind == CELL_NUMBER && text.length == 1 && cell->number.value > 0;
}

static bool is_label_row(const Head *head, const Cells *cells)
{
    size_t columns = 0, labels = 0, texts = 0;
    for (size_t i = 0; i < head->width; i++) {
        const Cell *cell = cells_at(cells, i);
        if (!head->numeric[i])
            continue;
        if (cell->kind != CELL_EMPTY && !is_label(cell))
            return false;
        columns++;
        labels += is_label(cell);
        texts += cell->kind == CELL_TEXT;
    }
    /* An index column may go unnamed, and a row of units may be partly empty; a title is neither. */
    const bool title = labels == 1 && columns > 1 && cells->count == 1;
    return texts > 0 && !title;
}

static bool is_without_text(const Cells *cells)
{
    for (size_t i = 0; i < cells->count; i++)
        if (cells->cells[i].kind == CELL_TEXT)
            return false;
    return true;
}

static bool any_named(const Head *head, const Label *labels)
{
    for (size_t i = 0; i < head->width; i++)
        if (*labels[i].name)
            return true;
    return false;
}

void labels_read(const Head *head, Label *labels)
{
    for (size_t i = 0; i < MAX_COLUMNS; i++)
        labels[i] = (Label){.unit = {QUANTITY_UNSTATED, 1}};
    Cells cells;
    for (size_t line = head->first_row, rows = 0;
         line-- > 0 && rows < MAX_LABEL_ROWS && !any_named(head, labels);) {
        Span span = head->lines[line];
        const bool comment = cells_are_comment(span, head->separator);
        for (; comment && span.length > 0 && strchr("#%/ ", *span.start); span.length--)
            span.start++;
        cells_split(span, head->separator, &cells);
        if (is_without_text(&cells))
            continue;
        rows++;
        /* numpy writes the names as a comment, but a remark has no word for each column. */
        if (!is_label_row(head, &cells) ||
            (comment && (cells.count != head->width || memchr(span.start, ':', span.length))))
            continue;
        for (size_t i = 0; i < head->width; i++)
            if (head->numeric[i])
                add_text(&labels[i], cells_at(&cells, i)->text);
    }
}
