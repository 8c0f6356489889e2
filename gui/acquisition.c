#include "acquisition.h"

#include <math.h>

#include "report/trace.h"

#define FRAME_US (G_USEC_PER_SEC / 30)
/* An unfinished average is shown this often, but does not replace a longer one before HOLD_US. */
#define TICK_US (G_USEC_PER_SEC / 4)
#define HOLD_US (2 * G_USEC_PER_SEC)
#define QUIET_US (5 * G_USEC_PER_SEC)
#define RETRY_US G_USEC_PER_SEC
/* Single takes this many fields when averaging has no end, and settles for fewer from a scope that
 * would take long to give them. */
#define SINGLE_FIELDS 16
#define SINGLE_PATIENCE_US (10 * G_USEC_PER_SEC)
/* Fewer fields than this lack some test lines and the scan. */
#define FRAME_FIELDS 2

struct GuiAcquisition {
    const GuiSetup *setup;
    GuiSource *source;
    unsigned opening;
    GuiMode mode;
    GuiStatus status;
    GuiPass *pass;        /* NULL while the source is closed */
    GuiReading *measured; /* the latest posted */

    bool in_field;                 /* GUI_MODE_FIELD: the field before the wanted one has passed */
    bool count_is_exact;           /* the file has been read to its end */
    double shown_fields;           /* averaged in `measured`; 0 when it is not to be held */
    double measured_at, framed_at; /* the pass's position at each */
    gint64 started_us, measured_us, explained_us, next_tick_us, next_frame_us, retry_us;
};

static void post(GuiAcquisition *self, GuiReading *measured, GuiReading *live)
{
    self->status.running = self->mode != GUI_MODE_STOPPED;
    gui_mailbox_post(self->setup->mailbox, &(GuiNews){self->opening, self->status, measured, live});
}

/* Takes the error. */
static void set_trouble(GuiAcquisition *self, GuiTrouble trouble, GError *error)
{
    g_clear_error(&self->status.error);
    self->status.trouble = trouble;
    self->status.error = error;
    self->shown_fields = 0;
}

static void close_source(GuiAcquisition *self)
{
    g_clear_pointer(&self->pass, gui_pass_free);
}

static void stop(GuiAcquisition *self)
{
    self->mode = GUI_MODE_STOPPED;
    /* An instrument left open would hold samples from now for the next run, and keep its panel locked. */
    if (self->source->kind == GUI_SOURCE_INSTRUMENT)
        close_source(self);
    if (self->status.trouble == GUI_TROUBLE_LOST)
        self->status.trouble = GUI_TROUBLE_FAILED;
    post(self, NULL, NULL);
}

static bool post_measured(GuiAcquisition *self, GError **error)
{
    BlSnapshot *snapshot = bl_engine_snapshot(self->pass->engine, error);
    if (!snapshot)
        return false;
    bl_trace_stamp(snapshot->result, &self->source->options, &self->setup->criteria->analysis.lines, 0);
    g_autoptr(GuiReading) reading =
        gui_reading_new(snapshot, self->pass->progress.fields, self->setup->criteria);
    gui_reading_set(&self->measured, reading);
    set_trouble(self, GUI_TROUBLE_NONE, NULL);
    self->shown_fields = self->pass->progress.fields;
    self->measured_at = self->framed_at = self->pass->position;
    self->measured_us = g_get_monotonic_time();
    self->next_tick_us = self->measured_us + TICK_US;
    post(self, reading, reading);
    return true;
}

static void post_frame(GuiAcquisition *self, gint64 now_us)
{
    const bool new_field = self->pass->position - self->framed_at >= 0.5;
    if (now_us < self->next_frame_us || !new_field || !self->measured || self->status.trouble)
        return;
    BlFrame *frame = bl_engine_frame(self->pass->engine);
    if (!frame)
        return;
    g_autoptr(GuiReading) live = gui_reading_with_frame(self->measured, frame);
    self->framed_at = self->pass->position;
    self->next_frame_us = MAX(self->next_frame_us, now_us - FRAME_US) + FRAME_US;
    post(self, NULL, live);
}

/* Takes the error. */
static void fail(GuiAcquisition *self, GError *error)
{
    const int code = error->domain == BL_ERROR ? error->code : BL_ERROR_INSTRUMENT;
    const bool users_to_mend =
        code == BL_ERROR_USAGE || code == BL_ERROR_NEEDS_RATE || code == BL_ERROR_NEEDS_FORMAT;
    close_source(self);
    self->retry_us = g_get_monotonic_time() + RETRY_US;
    if (g_cancellable_is_cancelled(self->setup->cancellable)) {
        /* The order that cancelled is on its way. */
        g_error_free(error);
    } else if (self->source->kind == GUI_SOURCE_INSTRUMENT && !users_to_mend) {
        set_trouble(self, code == BL_ERROR_NO_VIDEO ? GUI_TROUBLE_NO_SIGNAL : GUI_TROUBLE_LOST, error);
        post(self, NULL, NULL);
    } else {
        set_trouble(self, GUI_TROUBLE_FAILED, error);
        stop(self);
    }
}

/* Shows what has been averaged, and stops. */
static void finish(GuiAcquisition *self)
{
    GError *error = NULL;
    const bool shown = self->source->kind != GUI_SOURCE_FILE && self->shown_fields > 0 &&
                       self->pass->progress.fields < MIN(self->shown_fields, FRAME_FIELDS);
    if (!shown && !post_measured(self, &error))
        set_trouble(self, GUI_TROUBLE_NO_SIGNAL, error);
    stop(self);
}

static void open_source(GuiAcquisition *self)
{
    const GuiSetup *setup = self->setup;
    GError *error = NULL;
    self->pass =
        gui_pass_open(self->source, &setup->criteria->analysis, setup->recording, setup->cancellable, &error);
    if (!self->pass) {
        fail(self, error);
        return;
    }
    self->status.rate_hz = bl_engine_info(self->pass->engine)->rate_hz;
    self->shown_fields = self->measured_at = self->framed_at = 0;
    self->started_us = g_get_monotonic_time();
    self->next_tick_us = self->started_us + TICK_US;
    post(self, NULL, NULL);
}

static void count_fields(GuiAcquisition *self)
{
    const GuiPass *pass = self->pass;
    const double fraction = self->status.fraction = gui_pass_fraction(pass);
    if (self->count_is_exact)
        return;
    self->count_is_exact = pass->progress.ended;
    const double fields = fraction > 0 ? pass->position / fraction : pass->position + 1;
    self->status.field_count = fields > 0 ? (int)CLAMP(round(fields), 1, G_MAXINT) : 0;
}

static void follow_file(GuiAcquisition *self, gint64 now_us)
{
    count_fields(self);
    if (self->pass->progress.ended) {
        finish(self);
    } else if (now_us >= self->next_tick_us) {
        self->next_tick_us = now_us + TICK_US;
        if (!post_measured(self, NULL))
            post(self, NULL, NULL);
    }
}

static void follow_field(GuiAcquisition *self)
{
    GuiPass *pass = self->pass;
    const int field = self->status.field;
    count_fields(self);
    if (pass->progress.ended && field > self->status.field_count && self->status.field_count > 0) {
        gui_acquisition_set_mode(self, GUI_MODE_FIELD, self->status.field_count);
    } else if (pass->progress.ended || (self->in_field && pass->position >= field)) {
        finish(self);
    } else if (!self->in_field && pass->position >= field - 1) {
        self->in_field = true;
        gui_pass_reset(pass);
    }
}

/* With nothing averaged, the engine says what it has seen instead. That is asked for now and then, so that
 * the message can be read. */
static void report_no_signal(GuiAcquisition *self, gint64 now_us)
{
    GError *error = NULL;
    if (self->status.trouble == GUI_TROUBLE_NO_SIGNAL && now_us - self->explained_us < HOLD_US)
        return;
    g_autoptr(BlSnapshot) none =
        self->pass->progress.fields > 0 ? NULL : bl_engine_snapshot(self->pass->engine, &error);
    /* What comes back may be another signal. */
    gui_pass_reset(self->pass);
    self->explained_us = now_us;
    set_trouble(self, GUI_TROUBLE_NO_SIGNAL, error);
    post(self, NULL, NULL);
}

static void tick(GuiAcquisition *self, gint64 now_us)
{
    const GuiPass *pass = self->pass;
    const bool may_replace = pass->progress.fields >= self->shown_fields ||
                             (now_us - self->measured_us >= HOLD_US &&
                              pass->progress.fields >= MIN(self->shown_fields, FRAME_FIELDS));
    self->next_tick_us = now_us + TICK_US;
    if (gui_pass_lost_signal(pass)) {
        report_no_signal(self, now_us);
    } else if (pass->position > self->measured_at && pass->progress.fields > 0 && may_replace) {
        post_measured(self, NULL);
    } else if (now_us - pass->sampled_us >= QUIET_US && self->status.trouble != GUI_TROUBLE_QUIET) {
        set_trouble(self, GUI_TROUBLE_QUIET, NULL);
        post(self, NULL, NULL);
    }
}

static void follow_stream(GuiAcquisition *self, gint64 now_us)
{
    GuiPass *pass = self->pass;
    const bool single = self->mode == GUI_MODE_SINGLE;
    const int average = self->setup->average_fields;
    const bool complete =
        average > 0 ? pass->progress.fields >= average : single && pass->progress.fields >= SINGLE_FIELDS;
    const bool tired = self->source->kind == GUI_SOURCE_INSTRUMENT && pass->progress.fields > 0 &&
                       now_us - self->started_us >= SINGLE_PATIENCE_US;
    self->status.fraction = pass->progress.ended ? 1 : NAN;
    if (pass->progress.ended || (single && (complete || tired))) {
        finish(self);
    } else if (complete) {
        post_measured(self, NULL);
        gui_pass_reset(pass);
    } else if (now_us >= self->next_tick_us) {
        tick(self, now_us);
    } else {
        post_frame(self, now_us);
    }
}

void gui_acquisition_advance(GuiAcquisition *self)
{
    GError *error = NULL;
    if (!self->pass) {
        open_source(self);
    } else if (!gui_pass_step(self->pass, &error)) {
        /* A file that is damaged part way still shows what came before, marked as such. */
        if (self->source->kind == GUI_SOURCE_FILE)
            post_measured(self, NULL);
        fail(self, error);
    } else if (self->mode == GUI_MODE_FIELD) {
        follow_field(self);
    } else if (self->source->kind == GUI_SOURCE_FILE) {
        follow_file(self, g_get_monotonic_time());
    } else {
        follow_stream(self, g_get_monotonic_time());
    }
}

gint64 gui_acquisition_due_us(const GuiAcquisition *self)
{
    if (self->mode == GUI_MODE_STOPPED)
        return -1;
    return self->pass ? self->pass->due_us : self->retry_us;
}

/* Whether the open pass can no longer give what the mode asks for. */
static bool must_reopen(const GuiAcquisition *self)
{
    const GuiPass *pass = self->pass;
    if (self->mode == GUI_MODE_FIELD)
        return pass->progress.ended || pass->position > self->status.field - 0.5;
    return pass->progress.ended || self->source->kind == GUI_SOURCE_FILE;
}

void gui_acquisition_set_mode(GuiAcquisition *self, GuiMode mode, int field)
{
    if (mode == GUI_MODE_STOPPED) {
        stop(self);
        return;
    }
    self->mode = mode;
    self->status.field = mode == GUI_MODE_FIELD ? field : 0;
    self->retry_us = 0;
    if (self->pass && must_reopen(self))
        close_source(self);
    self->in_field = field <= 1;
    if (self->pass) {
        self->in_field = self->pass->position >= field - 1;
        gui_pass_reset(self->pass);
        self->shown_fields = 0;
        self->pass->sampled_us = self->pass->due_us = self->started_us = g_get_monotonic_time();
        self->next_tick_us = self->started_us + TICK_US;
    }
    post(self, NULL, NULL);
}

void gui_acquisition_reset(GuiAcquisition *self)
{
    if (self->mode != GUI_MODE_STOPPED && self->source->kind != GUI_SOURCE_FILE)
        gui_acquisition_set_mode(self, self->mode, 0);
}

void gui_acquisition_rejudge(GuiAcquisition *self)
{
    if (!self->measured)
        return;
    g_autoptr(GuiReading) reading = gui_reading_rejudge(self->measured, self->setup->criteria);
    /* The monitors have seen later frames than the reading's, and their clock must not run back. */
    g_autoptr(GuiReading) live = gui_reading_with_frame(reading, NULL);
    gui_reading_set(&self->measured, reading);
    post(self, reading, live);
}

GuiAcquisition *gui_acquisition_new(const GuiSetup *setup, GuiSource *source, unsigned opening)
{
    GuiAcquisition *self = g_new0(GuiAcquisition, 1);
    self->setup = setup;
    self->source = gui_source_ref(source);
    self->opening = opening;
    self->status.fraction = NAN;
    gui_recording_clear(setup->recording);
    gui_acquisition_set_mode(self, GUI_MODE_RUN, 0);
    return self;
}

void gui_acquisition_free(GuiAcquisition *self)
{
    close_source(self);
    gui_source_unref(self->source);
    gui_reading_set(&self->measured, NULL);
    g_clear_error(&self->status.error);
    g_free(self);
}
