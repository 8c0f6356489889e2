session_deps = [engine_dep, judge_dep, report_dep]
session_dep = declare_dependency(
  link_with: static_library('session', 'session.c', dependencies: session_deps),
  dependencies: session_deps,
)

# Everything is hidden but what is marked BL_API. A plugin links against this library for the accessors of
# plugin.h, so the files that define them are asked for by name.
libburstlock = shared_library(
  'burstlock',
  'burstlock.c',
  link_args: ['-Wl,--undefined=bl_request_target', '-Wl,--undefined=bl_info_add_channel'],
  dependencies: session_dep,
  version: meson.project_version(),
  install: true,
)

install_headers(
  '../../include/burstlock/base.h',
  '../../include/burstlock/burstlock.h',
  '../../include/burstlock/plugin.h',
  subdir: 'burstlock',
)

# Named by flags, not by target: the target would drag its private dependencies into every user's build.
import('pkgconfig').generate(
  name: 'burstlock',
  description: 'Composite-video measurement, and its acquisition plugin interface',
  libraries: ['-L${libdir}', '-lburstlock', get_option('prefix') == '/usr' ? [] : '-Wl,-rpath,${libdir}'],
  requires: 'gio-2.0',
  variables: {'plugindir': '${libdir}/burstlock'},
)
