/* A private X server, and a home folder, for the tests of one process. */
#pragma once

/* 1366 by 768 logical pixels. Sets the environment, so that GTK here and in child processes uses nothing
 * of the user's desktop. The server ends with the process. */
void desktop_start(int scale);
void desktop_stop(void);

/* The settings file, which desktop_forget_settings removes. */
const char *desktop_settings_path(void);
void desktop_forget_settings(void);
