/* Runs the real window in this process, works it through the X server as a user would, and reads what it
 * shows. Nothing here sleeps: every step waits for a condition, and fails the test after a long while. */
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

#include "reader.h"
#include "support/check.h"
#include "support/run.h"

/* For cmocka: a group's setup and teardown, and the teardown of each test. */
int driver_setup(void **state);
int driver_teardown(void **state);
int driver_reset(void **state);
#define window_test(function) cmocka_unit_test_teardown(function, driver_reset)

/* Starts the program with these arguments, and quits it as Ctrl+Q does. */
void launch(const char *first, ...);
void quit(void);
GtkWindow *main_window(void);

#define await(condition)                                                                                     \
    for (gint64 await_since = g_get_monotonic_time(); !(condition);)                                         \
    driver_wait(await_since, #condition, __FILE__, __LINE__)
void driver_wait(gint64 since_us, const char *what, const char *file, int line);
/* Returns once the window has handled all that was sent, and drawn it. */
void settle(void);

/* The keyboard, to the dialog in front or else the window. `keys` is as "<Control>o". */
void press(const char *keys);
void type_text(const char *text);

/* Where x and y are shares of the widget's size. */
void point_at(GtkWidget *widget, double x, double y);
/* In the widget's own pixels. */
void point_at_pixel(GtkWidget *widget, double x, double y);
void button(unsigned number, bool down);
void click_here(unsigned number);
/* Waits for the widget that `find` would find, and clicks its middle. */
void click(const char *name);
/* Opens the list of that name, and clicks an item. */
void choose(const char *list, const char *item);
/* Clicks the row of the table on screen whose first cell is `label`. */
void click_row(const char *label);
/* Clicks the entry or spin button of that name, and replaces its text. */
void fill_in(const char *name, const char *text);
/* Types a path into the file chooser that is opening, and accepts it. */
void choose_file(const char *path);
