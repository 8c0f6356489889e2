gui_sources = []
gui_deps = []
gtk_dep = dependency('gtk+-3.0', version: '>= 3.24', include_type: 'system', required: get_option('gui'))
if not gtk_dep.found()
  subdir_done()
endif

# All but main is a library, which the tests drive too.
gui_resources = import('gnome').compile_resources(
  'resources',
  'resources.xml',
  c_name: 'gui',
  extra_args: '--manual-register',
)
gui_library_deps = [gtk_dep, engine_dep, judge_dep, report_dep, plot_dep, capture_dep]
gui_library = static_library(
  'gui',
  'acquisition.c',
  'actions_criteria.c',
  'actions_run.c',
  'actions_save.c',
  'actions_source.c',
  'address.c',
  'address_form.c',
  'application.c',
  'arguments.c',
  'banner.c',
  'bench.c',
  'control_bar.c',
  'controls.c',
  'criteria.c',
  'device_list.c',
  'field_bar.c',
  'file_chooser.c',
  'findings.c',
  'form_dialog.c',
  'mailbox.c',
  'marks.c',
  'option_field.c',
  'painter.c',
  'pane.c',
  'pane_input.c',
  'pass.c',
  'raw_prompt.c',
  'reading.c',
  'recording.c',
  'saving.c',
  'screens.c',
  'settings.c',
  'shortcuts.c',
  'sidebar.c',
  'simulator_bar.c',
  'source.c',
  'source_dialog.c',
  'source_options.c',
  'status_line.c',
  'value_rows.c',
  'value_table.c',
  'verdict.c',
  'widgets.c',
  'window.c',
  'worker.c',
  gui_resources,
  dependencies: gui_library_deps,
)
gui_sources = files('main.c')
gui_deps = [declare_dependency(link_with: gui_library, dependencies: gui_library_deps)]

install_data('data/burstlock-gui.desktop', install_dir: get_option('datadir') / 'applications')
install_data('data/burstlock.svg', install_dir: get_option('datadir') / 'icons/hicolor/scalable/apps')
install_man('data/burstlock-gui.1')
