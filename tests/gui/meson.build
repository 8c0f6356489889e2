if gui_sources.length() == 0
  subdir_done()
endif
xtest_deps = [
  dependency('x11', include_type: 'system', required: get_option('gui')),
  dependency('xtst', include_type: 'system', required: get_option('gui')),
]
if not xtest_deps[0].found() or not xtest_deps[1].found()
  warning('The tests of the window are left out: they need libxtst-dev and xvfb')
  subdir_done()
endif

driver_deps = [gui_deps, support_dep, xtest_deps]
driver_dep = declare_dependency(
  link_with: static_library(
    'gui-driver',
    'captures.c',
    'desktop.c',
    'driver.c',
    'reader.c',
    dependencies: driver_deps,
    build_by_default: false,
  ),
  dependencies: driver_deps,
)
rig = shared_module('rig', 'rig.c', dependencies: core_dep, name_prefix: '', build_by_default: false)

gui_env = test_env
gui_env.set('BURSTLOCK_GUI', burstlock_gui.full_path())
gui_env.append('BURSTLOCK_PLUGIN_PATH', meson.current_build_dir())
# GLib has no frame pointers, and only the slow unwinder can tell its own leaks from ours.
gui_env.set(
  'LSAN_OPTIONS',
  'fast_unwind_on_malloc=0:malloc_context_size=8:print_suppressions=0',
  'suppressions=' + meson.current_source_dir() / 'leaks.supp',
)

foreach name : ['displays', 'files', 'instrument', 'judging', 'program', 'saving', 'simulator']
  test(
    'gui-' + name,
    executable('test-gui-' + name, 'test_@0@.c'.format(name), dependencies: driver_dep, build_by_default: false),
    suite: 'gui',
    env: gui_env,
    depends: [burstlock, burstlock_gui, plugins, rig],
    timeout: 900,
  )
endforeach

benchmark(
  'gui-window',
  executable('bench-gui-window', 'bench_window.c', dependencies: driver_dep, build_by_default: false),
  env: gui_env,
  depends: plugins,
  timeout: 0,
)
