/* What is remembered from one run to the next, in burstlock/gui.ini under the user's configuration
 * folder. A file that is missing or damaged gives the defaults; one from a newer version is neither
 * read nor replaced. For the UI thread only. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>

void gui_settings_load(void);
/* Writes the file, and forgets the settings. */
bool gui_settings_close(GError **error);

/* NULL if it was never set. The caller frees it. */
char *gui_settings_text(const char *group, const char *key);
void gui_settings_set_text(const char *group, const char *key, const char *text);
/* `otherwise` if it was never set, or lies outside the range. */
int gui_settings_number(const char *group, const char *key, int least, int most, int otherwise);
void gui_settings_set_number(const char *group, const char *key, int number);

/* Asks a stateful action to take the state stored under its name, and stores each state it takes. */
void gui_settings_bind(const char *group, GAction *action);
