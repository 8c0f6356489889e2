#include "decoder.h"

#include <math.h>

#include "lines/observe.h"

#define MOST_HELD_LINES 700
#define LEAST_RECHECK_LINES 200
/* A burst that has not fitted for this many lines may be another standard's. */
#define DOUBTFUL_STREAK 32
#define RECHECK_EVERY_LINES 1500
/* Fewer lines than this are what plugging a cable in looks like, not a signal. */
#define LEAST_SIGNAL_LINES 20
#define MARGIN_US 8.0

void bl_decoder_init(BlDecoder *decoder, BlTape *tape, const BlAnalysisOptions *options, bool calibrated,
                     bool logic)
{
    *decoder = (BlDecoder){
        .tape = tape, .options = options, .calibrated = calibrated, .logic = logic, .most_fields = INFINITY};
    bl_sync_init(&decoder->sync, tape);
    bl_film_init(&decoder->film);
}

void bl_decoder_clear(BlDecoder *decoder)
{
    bl_sync_clear(&decoder->sync);
    bl_film_clear(&decoder->film);
    bl_tally_free(decoder->current);
    bl_tally_free(decoder->other);
}

static uint64_t lines_of(const BlTally *tally)
{
    return tally ? tally->horizontal.lines : 0;
}

static BlLine *held_lines(const BlDecoder *decoder)
{
    return (BlLine *)(void *)decoder->sync.lines->data;
}

/* Makes `tally` the current one, and keeps the longer of the two before it. */
static void change_signal(BlDecoder *decoder, BlTally *tally)
{
    BlTally *dropped = decoder->current;
    if (lines_of(dropped) > lines_of(decoder->other)) {
        dropped = decoder->other;
        decoder->other = decoder->current;
    }
    decoder->forgotten += lines_of(dropped) >= LEAST_SIGNAL_LINES;
    bl_tally_free(dropped);
    decoder->current = tally;
}

static void begin_lock(BlDecoder *decoder)
{
    BlSyncShape shape = decoder->sync.found.shape;
    if (decoder->sync.found.inverted)
        bl_tape_flip(decoder->tape);
    if (!bl_tally_fits(decoder->current, decoder->tape, shape) &&
        bl_tally_fits(decoder->other, decoder->tape, shape)) {
        BlTally *returning = decoder->other;
        decoder->other = decoder->current;
        decoder->current = returning;
    }
    /* Edges must be timed at the same height as before, or the averages would blur. */
    if (bl_tally_fits(decoder->current, decoder->tape, shape))
        shape.height = decoder->current->shape.height;
    bl_sync_follow(&decoder->sync, decoder->tape, shape);
    decoder->numbered = decoder->identified = false;
}

static bool held_enough(const BlDecoder *decoder)
{
    const size_t count = decoder->sync.lines->len;
    if (decoder->ending || count >= (decoder->numbered ? LEAST_RECHECK_LINES : MOST_HELD_LINES))
        return count > 0;
    size_t verticals = 0;
    for (size_t i = 0; i < count; i++)
        verticals += held_lines(decoder)[i].has_vertical;
    return verticals >= 2;
}

static void choose_tally(BlDecoder *decoder, BlSyncShape shape, const BlColour *colour)
{
    BlTally *tally = decoder->current;
    const BlTape *tape = decoder->tape;
    const bool fits = bl_tally_fits(tally, tape, shape);
    const BlColour *known = fits ? &tally->carrier.colour : NULL;
    if (fits && colour->present && !known->present) {
        bl_tally_gain_colour(tally, tape, colour);
    } else if (!fits || (colour->present && !bl_colour_same(known, colour, tape->rate_hz / shape.period))) {
        /* The lines that raised the doubt were the new signal's. */
        if (fits && decoder->numbered) {
            tally->carrier.missing = tally->carrier.missing_before_streak;
            tally->carrier.jumps = tally->carrier.jumps_before_streak;
        }
        change_signal(decoder, bl_tally_new(tape, shape, decoder->numbering.system, colour));
    } else if (!decoder->numbered && decoder->record_had_video) {
        tally->dropouts++;
    }
}

static void identify(BlDecoder *decoder)
{
    const BlTape *tape = decoder->tape;
    const BlLine *lines = held_lines(decoder);
    const size_t count = decoder->sync.lines->len;
    BlSyncShape shape = decoder->sync.raster.timer.shape;
    const BlColour colour = decoder->logic ? (BlColour){0} : bl_colour_find(tape, shape, lines, count);
    if (!decoder->numbered) {
        decoder->numbering = bl_numbering_make(lines, count, tape->rate_hz / shape.period);
        for (size_t i = count; i-- > 0;)
            if (lines[i].ordinary)
                decoder->film.blanking = lines[i].edge.blanking;
    }
    choose_tally(decoder, shape, &colour);
    decoder->current->records += !decoder->record_had_video || decoder->current->records == 0;
    decoder->recheck_after =
        decoder->current->lines + (decoder->numbered || !colour.present ? RECHECK_EVERY_LINES : 0);
    decoder->numbered = decoder->identified = decoder->record_had_video = true;
}

/* Starts the averages again, on a signal with the same syncs and burst. */
static BlTally *renewed(const BlDecoder *decoder)
{
    const BlTally *old = decoder->current;
    BlColour colour = old->carrier.colour;
    colour.hz += old->carrier.rate * decoder->tape->rate_hz / (2 * G_PI);
    BlTally *tally = bl_tally_new(decoder->tape, old->shape, old->system, &colour);
    tally->inverted = old->inverted;
    tally->records = 1;
    return tally;
}

static void film_line(BlDecoder *decoder, const BlLine *line, const BlBurst *burst)
{
    const BlTally *tally = decoder->current;
    const double field_lines = decoder->numbering.field_lines;
    decoder->film.keep =
        field_lines <= BL_MAX_LINE / 2.0 ? (size_t)(2 * field_lines) : (size_t)tally->system->lines;
    decoder->film.period = decoder->sync.raster.period;
    decoder->film.subcarrier_hz =
        tally->carrier.colour.hz + tally->carrier.rate * decoder->tape->rate_hz / (2 * G_PI);
    decoder->film.scale = bl_tally_rough_scale(tally, decoder->calibrated);
    bl_film_add(&decoder->film, decoder->tape, line, burst);
}

static void use_line(BlDecoder *decoder, BlLine *line, BlLine *next)
{
    const BlFieldEnd ended = bl_numbering_apply(&decoder->numbering, line);
    if (line->has_vertical && bl_fields_add(&decoder->current->fields, &line->vertical, ended)) {
        change_signal(decoder, renewed(decoder));
        decoder->recheck_after = 0;
    }
    BlTally *tally = decoder->current;
    const BlBurst burst =
        bl_tally_add(tally, &(BlTallyInput){decoder->tape, &decoder->sync.raster, line, next,
                                            decoder->logic ? NULL : &decoder->options->lines});
    if (decoder->options->keep_frame)
        film_line(decoder, line, &burst);
    if (tally->carrier.streak == 0 && tally->grid.colour)
        decoder->recheck_after = 0;
    const bool doubtful = tally->grid.colour ? tally->carrier.streak >= DOUBTFUL_STREAK : !decoder->logic;
    if (doubtful && tally->lines >= decoder->recheck_after)
        decoder->identified = false;
}

static bool has_enough(const BlDecoder *decoder)
{
    return bl_tally_fields(decoder->current) >= decoder->most_fields;
}

static void use_lines(BlDecoder *decoder)
{
    GArray *lines = decoder->sync.lines;
    while (!has_enough(decoder) && lines->len > !decoder->ending &&
           (decoder->identified || held_enough(decoder))) {
        if (!decoder->identified)
            identify(decoder);
        BlLine *held = held_lines(decoder);
        guint used = 0;
        for (; used + !decoder->ending < lines->len && decoder->identified && !has_enough(decoder); used++)
            use_line(decoder, &held[used], used + 1 < lines->len ? &held[used + 1] : NULL);
        g_array_remove_range(lines, 0, used);
    }
}

static void end_lock(BlDecoder *decoder, int64_t search_from)
{
    bl_film_freeze(&decoder->film, decoder->tape);
    bl_sync_search(&decoder->sync, search_from);
    decoder->ending = false;
}

static void release_tape(BlDecoder *decoder)
{
    BlTape *tape = decoder->tape;
    int64_t needed = MIN(bl_sync_needs(&decoder->sync, tape), bl_film_needs(&decoder->film, tape));
    if (decoder->sync.lines->len > 0)
        needed = MIN(needed, (int64_t)held_lines(decoder)->start);
    bl_tape_release(tape, needed - (int64_t)(MARGIN_US * tape->per_us));
}

void bl_decoder_run(BlDecoder *decoder, bool closed)
{
    for (BlSyncEvent event = BL_SYNC_FOUND; event != BL_SYNC_WAITING;) {
        use_lines(decoder);
        if (has_enough(decoder))
            return;
        if (decoder->ending)
            end_lock(decoder, decoder->sync.place);
        event = bl_sync_advance(&decoder->sync, decoder->tape, closed);
        if (event == BL_SYNC_FOUND)
            begin_lock(decoder);
        decoder->ending = event == BL_SYNC_LOST;
    }
    use_lines(decoder);
    release_tape(decoder);
}

void bl_decoder_rewind(BlDecoder *decoder)
{
    end_lock(decoder, 0);
    bl_tape_rewind(decoder->tape);
    decoder->record_had_video = false;
}

void bl_decoder_reset(BlDecoder *decoder)
{
    BlTally *fresh = decoder->current && decoder->sync.following ? renewed(decoder) : NULL;
    bl_tally_free(decoder->current);
    g_clear_pointer(&decoder->other, bl_tally_free);
    decoder->current = fresh;
    decoder->forgotten = 0;
    decoder->recheck_after = MIN(decoder->recheck_after, RECHECK_EVERY_LINES);
}

bool bl_decoder_locked(const BlDecoder *decoder)
{
    return decoder->sync.following ? decoder->sync.raster.running : decoder->sync.held_to_the_end;
}

const BlTally *bl_decoder_tally(const BlDecoder *decoder)
{
    const uint64_t now = lines_of(decoder->current), before = lines_of(decoder->other);
    if (now > 0 && (now >= before || (decoder->options->follow && now >= LEAST_SIGNAL_LINES)))
        return decoder->current;
    return before > 0 ? decoder->other : NULL;
}

uint64_t bl_decoder_changes(const BlDecoder *decoder)
{
    return decoder->forgotten +
           (MIN(lines_of(decoder->current), lines_of(decoder->other)) >= LEAST_SIGNAL_LINES);
}
