engine_deps = [decoders_dep]
engine_dep = declare_dependency(
  link_with: static_library('engine', run_command('sh', '-c', 'ls *.c 2>/dev/null || true', check: true).stdout().split(), include_directories: includes, dependencies: engine_deps),
  include_directories: includes,
  dependencies: engine_deps,
)
