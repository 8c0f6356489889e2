decoders_includes = include_directories('.')
subdir('measure')
decoders_dep = declare_dependency(
  link_with: static_library(
    'decoders',
    measure_sources,
    run_command('sh', '-c', 'ls *.c lock/*.c lines/*.c recognise/*.c picture/*.c 2>/dev/null || true', check: true).stdout().split(),
    include_directories: decoders_includes,
    dependencies: core_dep,
  ),
  dependencies: core_dep,
)
