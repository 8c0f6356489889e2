engine_sources = files(
  'engine.c',
  'plugins.c',
  'prefetch.c',
  'reader.c',
  'roles.c',
)

engine_dep = declare_dependency(
  link_with: static_library('engine', engine_sources, dependencies: decoders_dep),
  dependencies: decoders_dep,
)
