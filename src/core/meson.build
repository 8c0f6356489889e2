core_sources = files(
  'average.c',
  'capture_notes.c',
  'digits.c',
  'error.c',
  'frame.c',
  'lineset.c',
  'number.c',
  'output.c',
  'request.c',
  'result.c',
  'result_copy.c',
  'sample_type.c',
  'signal_facts.c',
  'source.c',
  'standard.c',
  'text.c',
)

core_dep = declare_dependency(
  link_with: static_library('core', core_sources, dependencies: dsp_dep),
  dependencies: dsp_dep,
)
