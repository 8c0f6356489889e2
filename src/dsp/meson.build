dsp_deps = [base_deps, dependency('fftw3f')]
dsp_dep = declare_dependency(
  link_with: static_library('dsp', run_command('sh', '-c', 'ls *.c 2>/dev/null || true', check: true).stdout().split(), include_directories: includes, dependencies: dsp_deps),
  include_directories: includes,
  dependencies: dsp_deps,
)
