#include "controls.h"

#include <string.h>

#include "settings.h"
#include "widgets.h"

#define ZOOM_STEP 2.0

struct _GuiControls {
    GSimpleActionGroup parent;
    BlPlotSettings settings;
    BlPlotGeometry waveform;
    int line_count;
};

G_DEFINE_TYPE(GuiControls, gui_controls, G_TYPE_SIMPLE_ACTION_GROUP)

static const GuiSelector selectors[] = {
    {"sweep",
     NULL,
     NULL,
     {{"line", "Line", "Sweep one line: all overlaid, or the chosen one", BL_SWEEP_LINE},
      {"two-lines", "2 lines", "Sweep two lines", BL_SWEEP_TWO_LINES},
      {"field", "Field", "Sweep one field", BL_SWEEP_FIELD},
      {"two-fields", "2 fields", "Sweep two fields", BL_SWEEP_TWO_FIELDS}},
     0},
    {"filter",
     NULL,
     NULL,
     {{"flat", "Flat", "The whole signal", BL_FILTER_FLAT},
      {"luma", "Luma", "The signal without its chroma", BL_FILTER_LUMA},
      {"chroma", "Chroma", "The chroma alone", BL_FILTER_CHROMA}},
     0},
    {"graticule",
     "Scale",
     "The unit of the graticule and the cursors; Auto is IRE for 525 lines and mV for 625",
     {{"auto", "Auto", NULL, BL_GRATICULE_AUTO},
      {"mv", "mV", NULL, BL_GRATICULE_MV},
      {"ire", "IRE", NULL, BL_GRATICULE_IRE}},
     0},
    {"targets",
     "Targets",
     NULL,
     {{"auto", "Auto", "Targets for the bars that were found", BL_TARGETS_AUTO},
      {"75", "75 %", "Targets for 75 % bars", BL_TARGETS_75},
      {"100", "100 %", "Targets for 100 % bars", BL_TARGETS_100}},
     0},
    {"gain",
     "Gain",
     NULL,
     {{"1", "×1", "No magnification", 1},
      {"1.5", "×1.5", "Magnify 1.5 times", 1.5},
      {"2", "×2", "Magnify twice", 2},
      {"5", "×5", "Magnify 5 times", 5},
      {"10", "×10", "Magnify 10 times", 10}},
     0},
    {"persistence",
     "Persistence",
     "How long a trace glows",
     {{"off", "Off", NULL, 0},
      {"short", "0.1 s", NULL, 0.1},
      {"medium", "0.5 s", NULL, 0.5},
      {"long", "2 s", NULL, 2},
      {"longest", "10 s", NULL, 10}},
     1},
};

const GuiSelector *gui_selector(const char *action)
{
    for (size_t i = 0; i < G_N_ELEMENTS(selectors); i++)
        if (strcmp(selectors[i].action, action) == 0)
            return &selectors[i];
    return NULL;
}

static const GuiChoice *find_choice(const char *action, GVariant *state)
{
    for (const GuiChoice *choice = gui_selector(action)->choices; choice->name; choice++)
        if (strcmp(choice->name, g_variant_get_string(state, NULL)) == 0)
            return choice;
    return NULL;
}

static const GuiChoice *chosen(GuiControls *controls, const char *action)
{
    g_autoptr(GVariant) state = g_action_group_get_action_state(G_ACTION_GROUP(controls), action);
    return find_choice(action, state);
}

static bool is_on(GuiControls *controls, const char *action)
{
    g_autoptr(GVariant) state = g_action_group_get_action_state(G_ACTION_GROUP(controls), action);
    return g_variant_get_boolean(state);
}

static void read_actions(GuiControls *controls)
{
    BlPlotSettings *settings = &controls->settings;
    const BlSweep sweep = (BlSweep)chosen(controls, "sweep")->value;
    if (sweep != settings->sweep)
        settings->time_zoom = (BlZoom){0};
    settings->sweep = sweep;
    settings->filter = (BlFilter)chosen(controls, "filter")->value;
    settings->graticule = (BlGraticule)chosen(controls, "graticule")->value;
    settings->targets = (BlTargets)chosen(controls, "targets")->value;
    settings->vector_gain = chosen(controls, "gain")->value;
    settings->persistence_s = chosen(controls, "persistence")->value;
    settings->pal_overlaid = is_on(controls, "pal-overlaid");
    settings->pulse_cross = is_on(controls, "pulse-cross");
    g_signal_emit_by_name(controls, "changed");
}

static void on_select(GSimpleAction *action, GVariant *state, void *data G_GNUC_UNUSED)
{
    if (find_choice(g_action_get_name(G_ACTION(action)), state))
        g_simple_action_set_state(action, state);
}

static void on_cycle(GSimpleAction *action G_GNUC_UNUSED, GVariant *selector, void *controls)
{
    const char *name = g_variant_get_string(selector, NULL);
    const GuiChoice *next = chosen(controls, name) + 1;
    g_action_group_change_action_state(
        controls, name, g_variant_new_string(next->name ? next->name : gui_selector(name)->choices[0].name));
}

static void on_cursors(GSimpleAction *action, GVariant *state, void *data)
{
    GuiControls *controls = data;
    const BlRect *area = &controls->waveform.area;
    if (g_variant_get_boolean(state) && area->width <= 0)
        return;
    for (int i = 0; i < BL_CURSOR_COUNT; i++) {
        const double share = (i + 1.0) / (BL_CURSOR_COUNT + 1);
        controls->settings.cursors[i].shown = false;
        if (g_variant_get_boolean(state))
            bl_plot_place_cursor(&controls->settings, &controls->waveform, i, area->x + share * area->width,
                                 area->y + (1 - share) * area->height);
    }
    g_simple_action_set_state(action, state);
}

/* Positive zooms in, negative out, and 0 shows everything. */
static void on_zoom(GSimpleAction *action G_GNUC_UNUSED, GVariant *direction, void *data)
{
    GuiControls *controls = data;
    const BlRect *area = &controls->waveform.area;
    const int step = g_variant_get_int32(direction);
    if (step == 0)
        controls->settings.time_zoom = controls->settings.level_zoom = (BlZoom){0};
    else if (area->width > 0)
        bl_plot_zoom(&controls->settings, &controls->waveform, area->x + area->width / 2,
                     area->y + area->height / 2, step > 0 ? ZOOM_STEP : 1 / ZOOM_STEP, 1);
    g_signal_emit_by_name(controls, "changed");
}

/* 0 goes back to all lines. */
static void on_step_line(GSimpleAction *action G_GNUC_UNUSED, GVariant *direction, void *data)
{
    GuiControls *controls = data;
    const int step = g_variant_get_int32(direction), places = controls->line_count + 1;
    gui_controls_set_line(controls, step == 0 ? 0 : (controls->settings.line + step + places) % places);
}

static void gui_controls_init(GuiControls *controls)
{
    static const GActionEntry entries[] = {
        {.name = "pal-overlaid", .state = "false"},
        {.name = "pulse-cross", .state = "false"},
        {.name = "cursors", .state = "false", .change_state = on_cursors},
        {.name = "cycle", .parameter_type = "s", .activate = on_cycle},
        {.name = "zoom", .parameter_type = "i", .activate = on_zoom},
        {.name = "step-line", .parameter_type = "i", .activate = on_step_line},
    };
    GActionMap *map = G_ACTION_MAP(controls);
    controls->line_count = bl_system_625.lines;
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), controls);
    gui_settings_bind("display", g_action_map_lookup_action(map, "pal-overlaid"));
    gui_settings_bind("display", g_action_map_lookup_action(map, "pulse-cross"));
    for (size_t i = 0; i < G_N_ELEMENTS(selectors); i++) {
        const GuiSelector *selector = &selectors[i];
        g_autoptr(GSimpleAction) action =
            g_simple_action_new_stateful(selector->action, G_VARIANT_TYPE_STRING,
                                         g_variant_new_string(selector->choices[selector->initial].name));
        g_signal_connect(action, "change-state", G_CALLBACK(on_select), NULL);
        gui_settings_bind("display", G_ACTION(action));
        g_action_map_add_action(map, G_ACTION(action));
    }
    g_signal_connect(controls, "action-state-changed", G_CALLBACK(read_actions), NULL);
}

static void gui_controls_class_init(GuiControlsClass *class)
{
    gui_signal_new(class, "changed");
}

GuiControls *gui_controls_new(void)
{
    GuiControls *controls = g_object_new(GUI_TYPE_CONTROLS, NULL);
    read_actions(controls);
    return controls;
}

const BlPlotSettings *gui_controls_settings(GuiControls *controls)
{
    return &controls->settings;
}

void gui_controls_set_view(GuiControls *controls, const BlPlotSettings *settings)
{
    controls->settings.time_zoom = settings->time_zoom;
    controls->settings.level_zoom = settings->level_zoom;
    memcpy(controls->settings.cursors, settings->cursors, sizeof settings->cursors);
    g_signal_emit_by_name(controls, "changed");
}

void gui_controls_set_waveform(GuiControls *controls, const BlPlotGeometry *geometry)
{
    controls->waveform = *geometry;
}

void gui_controls_set_line(GuiControls *controls, int line)
{
    if (line == controls->settings.line)
        return;
    controls->settings.line = line;
    g_signal_emit_by_name(controls, "changed");
}

int gui_controls_line_count(GuiControls *controls)
{
    return controls->line_count;
}

void gui_controls_set_line_count(GuiControls *controls, int count)
{
    if (count == controls->line_count)
        return;
    controls->line_count = count;
    if (controls->settings.line > count)
        controls->settings.line = 0;
    g_signal_emit_by_name(controls, "changed");
}
