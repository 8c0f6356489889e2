#include "reading.h"

static double now_s(void)
{
    return (double)g_get_monotonic_time() / G_USEC_PER_SEC;
}

static GuiReading *new_judged(const BlSnapshot *snapshot, GuiCriteria *criteria)
{
    GuiReading *reading = g_atomic_rc_box_new0(GuiReading);
    reading->observation = *snapshot->observation;
    reading->judged = gui_criteria_judge(criteria, snapshot->result);
    reading->result = reading->judged;
    reading->criteria = gui_criteria_ref(criteria);
    return reading;
}

GuiReading *gui_reading_new(BlSnapshot *snapshot, double fields, GuiCriteria *criteria)
{
    GuiReading *reading = new_judged(snapshot, criteria);
    reading->snapshot = snapshot;
    reading->fields = fields;
    reading->time_s = now_s();
    return reading;
}

GuiReading *gui_reading_rejudge(GuiReading *reading, GuiCriteria *criteria)
{
    while (!reading->snapshot)
        reading = reading->origin;
    GuiReading *again = new_judged(reading->snapshot, criteria);
    again->origin = gui_reading_ref(reading);
    again->fields = reading->fields;
    again->time_s = reading->time_s;
    return again;
}

GuiReading *gui_reading_with_frame(GuiReading *reading, BlFrame *frame)
{
    GuiReading *later = g_atomic_rc_box_new0(GuiReading);
    later->origin = gui_reading_ref(reading);
    later->observation = reading->observation;
    later->frame = frame;
    if (frame)
        later->observation.frame = frame;
    later->result = reading->result;
    later->criteria = gui_criteria_ref(reading->criteria);
    later->fields = reading->fields;
    later->time_s = now_s();
    return later;
}

GuiReading *gui_reading_ref(GuiReading *reading)
{
    return g_atomic_rc_box_acquire(reading);
}

static void clear(void *data)
{
    GuiReading *reading = data;
    gui_criteria_unref(reading->criteria);
    g_clear_pointer(&reading->origin, gui_reading_unref);
    g_clear_pointer(&reading->snapshot, bl_snapshot_free);
    g_clear_pointer(&reading->judged, bl_result_free);
    g_clear_pointer(&reading->frame, bl_frame_free);
}

void gui_reading_unref(GuiReading *reading)
{
    g_atomic_rc_box_release_full(reading, clear);
}

void gui_reading_set(GuiReading **holder, GuiReading *reading)
{
    g_autoptr(GuiReading) former = *holder;
    *holder = reading ? gui_reading_ref(reading) : NULL;
}
