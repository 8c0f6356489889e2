dsp_deps = [base_deps, dependency('fftw3f')]
dsp_parts = []
if host_machine.cpu_family() == 'x86_64'
  dsp_parts += static_library(
    'dsp_avx2',
    'kernels_vector.c',
    c_args: ['-DBL_WIDE_KERNELS', '-mavx2', '-mfma', '-ffp-contract=fast'],
    include_directories: includes,
  )
endif
dsp_dep = declare_dependency(
  link_with: static_library(
    'dsp',
    run_command('sh', '-c', 'ls *.c', check: true).stdout().split(),
    include_directories: includes,
    dependencies: dsp_deps,
    link_whole: dsp_parts,
  ),
  include_directories: includes,
  dependencies: dsp_deps,
)
