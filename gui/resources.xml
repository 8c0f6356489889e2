<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/burstlock">
    <file alias="banner.ui">ui/banner.ui</file>
    <file alias="control_bar.ui">ui/control_bar.ui</file>
    <file alias="field_bar.ui">ui/field_bar.ui</file>
    <file alias="form_dialog.ui">ui/form_dialog.ui</file>
    <file alias="screens.ui">ui/screens.ui</file>
    <file alias="source_dialog.ui">ui/source_dialog.ui</file>
    <file alias="status_line.ui">ui/status_line.ui</file>
    <file alias="style.css">ui/style.css</file>
    <file alias="verdict.ui">ui/verdict.ui</file>
    <file alias="welcome.ui">ui/welcome.ui</file>
    <file alias="window.ui">ui/window.ui</file>
    <file alias="icons/scalable/apps/burstlock.svg">data/burstlock.svg</file>
  </gresource>
</gresources>
