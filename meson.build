project(
  'burstlock',
  'c',
  version: '0.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 1.0',
  default_options: ['c_std=c17', 'buildtype=debugoptimized', 'warning_level=2', 'werror=true'],
)

cc = meson.get_compiler('c')
fs = import('fs')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-D_FILE_OFFSET_BITS=64',
  '-fvisibility=hidden',
  cc.get_supported_arguments(
    '-fno-math-errno',
    '-fcx-limited-range',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wmissing-prototypes',
    '-Wformat=2',
    '-Wno-format-nonliteral',
    '-Wfloat-conversion',
    '-Wpointer-arith',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
  ),
  language: 'c',
)

if get_option('fuzz')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

plugin_dir = get_option('prefix') / get_option('libdir') / 'burstlock'
config = configuration_data()
config.set_quoted('BL_VERSION', meson.project_version())
config.set_quoted('BL_PLUGIN_DIR', plugin_dir)
config.set_quoted('BL_PLUGIN_DIR_FROM_LIB', 'burstlock')
config.set_quoted('BL_PLUGIN_DIR_FROM_BIN', '..' / get_option('libdir') / 'burstlock')
configure_file(output: 'config.h', configuration: config)

includes = include_directories('.', 'include', 'src')
base_deps = [
  dependency('gio-2.0', version: '>= 2.74', include_type: 'system'),
  dependency('gmodule-2.0', include_type: 'system'),
  dependency('threads'),
  cc.find_library('m'),
]

# Each layer is a static library with a dependency that brings in the layers below it.
subdir('src/dsp')
subdir('src/core')
subdir('src/pattern')
subdir('src/capture')
subdir('decoders')
subdir('src/engine')
subdir('src/judge')
subdir('src/plot')
subdir('src/report')
subdir('data')
subdir('plugins')
subdir('src/api')
subdir('src/cli')
subdir('gui')

# Defined here so that they land at the top of the build tree.
burstlock = executable('burstlock', cli_sources, dependencies: cli_deps, install: true)
if gui_sources.length() > 0
  burstlock_gui = executable('burstlock-gui', gui_sources, dependencies: gui_deps, install: true)
endif

if get_option('tests')
  subdir('tests')
endif
