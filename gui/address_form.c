#include "address_form.h"

#include "address.h"

void gui_fields_show_address(GtkContainer *container, const BlPlugin *plugin, const char *address)
{
    g_autofree char *scheme = gui_address_scheme(address);
    g_autoptr(BlRequest) request = gui_address_parse(address, NULL);
    if (!request || g_strcmp0(scheme, plugin->scheme) != 0)
        return;
    g_autoptr(GList) children = gtk_container_get_children(container);
    for (const GList *child = children; child; child = child->next) {
        GuiOptionField *field = GUI_IS_OPTION_FIELD(child->data) ? child->data : NULL;
        if (field)
            gui_option_field_set_value(field,
                                       gui_address_value(request, plugin, gui_option_field_option(field)));
    }
}

char *gui_field_edit_address(GuiOptionField *field, const BlPlugin *plugin, const char *address)
{
    return gui_address_with(address, plugin, gui_option_field_option(field), gui_option_field_value(field));
}
