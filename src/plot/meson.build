plot_deps = [
  decoders_dep,
  dependency('cairo', include_type: 'system'),
  dependency('pangocairo', include_type: 'system'),
]
plot_sources = files(
  'display.c',
  'geometry.c',
  'image.c',
  'views.c',
)
plot_dep = declare_dependency(
  link_with: static_library('plot', plot_sources, dependencies: plot_deps),
  dependencies: plot_deps,
)
