# Each folder adds {'name': ..., 'sources': files(...), 'dependencies': [...]} to plugin_specs.
plugin_specs = []
subdir('file')
subdir('sim')
subdir('scpi')
subdir('sigrok')
subdir('usb')

# Built here so that all land in one folder, as they do when installed.
plugins = []
foreach spec : plugin_specs
  plugins += shared_module(
    spec['name'],
    spec['sources'],
    dependencies: [core_dep, spec['dependencies']],
    name_prefix: '',
    install: true,
    install_dir: plugin_dir,
  )
endforeach
