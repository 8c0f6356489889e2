core_deps = [dsp_dep]
core_dep = declare_dependency(
  link_with: static_library('core', run_command('sh', '-c', 'ls *.c 2>/dev/null || true', check: true).stdout().split(), include_directories: includes, dependencies: core_deps),
  include_directories: includes,
  dependencies: core_deps,
)
