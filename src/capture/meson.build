capture_deps = [core_dep, dependency('zlib', include_type: 'system')]
capture_sources = files(
  'bytes.c',
  'capture.c',
  'write_float.c',
  'write_integer.c',
  'write_sigrok.c',
  'write_wav.c',
  'zip_stream.c',
)
capture_dep = declare_dependency(
  link_with: static_library('capture', capture_sources, dependencies: capture_deps),
  dependencies: capture_deps,
)
