/* The instruments that a plugin finds attached, looked for away from the UI thread. */
#pragma once

#include <burstlock/plugin.h>
#include <gtk/gtk.h>

/* Choosing one puts its address into `address`. It is empty if the plugin cannot list devices. */
GtkWidget *gui_device_list_new(const BlPlugin *plugin, GtkEntry *address);
