file_sources = files(
  'archive.c',
  'input.c',
  'isf.c',
  'keysight.c',
  'lecroy.c',
  'notes.c',
  'planes.c',
  'plugin.c',
  'raw.c',
  'samples.c',
  'sigrok.c',
  'sound.c',
  'tbc.c',
  'units.c',
  'unsupported.c',
)
file_deps = [
  declare_dependency(include_directories: '.'),
  dependency('json-glib-1.0', include_type: 'system'),
  dependency('libzip', include_type: 'system'),
  dependency('sndfile', include_type: 'system'),
]
plugin_specs += {'name': 'file', 'sources': file_sources, 'dependencies': file_deps}
