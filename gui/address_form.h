/* Ties option fields to an address: each shows its part of the address, and changes it. */
#pragma once

#include "option_field.h"

/* Shows in every field within `container` what `address` says. An address that the plugin would not take
 * leaves them as they are. */
void gui_fields_show_address(GtkContainer *container, const BlPlugin *plugin, const char *address);
/* The address with the field's value in it. The caller frees it. */
char *gui_field_edit_address(GuiOptionField *field, const BlPlugin *plugin, const char *address);
