dsp_sources = files(
  'fft.c',
  'fit.c',
  'interpolate.c',
  'kernels.c',
  'kernels_vector.c',
  'minimise.c',
  'probe.c',
  'resample.c',
  'shape.c',
  'sine.c',
  'trend.c',
)
dsp_deps = [base_deps, dependency('fftw3f')]

# Only these files are built for wider vectors, and kernels.c chooses among them at run time.
dsp_parts = []
if host_machine.cpu_family() == 'x86_64'
  foreach name, flags : {'avx2': ['-mavx2', '-mfma'], 'avx512': ['-mavx512f', '-mfma']}
    dsp_parts += static_library(
      'dsp_' + name,
      'kernels_vector.c',
      c_args: ['-DBL_KERNELS_' + name.to_upper(), '-ffp-contract=fast', flags],
      include_directories: includes,
    )
  endforeach
endif
dsp_dep = declare_dependency(
  link_with: static_library(
    'dsp',
    dsp_sources,
    include_directories: includes,
    dependencies: dsp_deps,
    link_whole: dsp_parts,
  ),
  include_directories: includes,
  dependencies: dsp_deps,
)
