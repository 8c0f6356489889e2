pattern_deps = [core_dep, dependency('libpng', include_type: 'system')]
pattern_dep = declare_dependency(
  link_with: static_library('pattern', 'image.c', 'lines.c', 'memory.c', 'pattern.c', dependencies: pattern_deps),
  dependencies: pattern_deps,
)
