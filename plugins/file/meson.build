file_sources = files('input.c', 'plugin.c', 'raw.c', 'samples.c')
file_deps = []
plugin_specs += {'name': 'file', 'sources': file_sources, 'dependencies': file_deps}
