sigrok_dep = dependency('libsigrok', version: '>= 0.5.2', required: get_option('sigrok'), include_type: 'system')
if sigrok_dep.found()
  sigrok_analog = files('helper/analog.c')
  # Only the helper links libsigrok. The plugin finds it in the folder "sigrok" beside itself.
  sigrok_helper = executable(
    'burstlock-sigrok',
    sigrok_analog,
    files(
      'helper/config.c',
      'helper/device.c',
      'helper/feed.c',
      'helper/main.c',
      'helper/quirks.c',
      'helper/relay.c',
      'helper/settings.c',
      'helper/tell.c',
    ),
    dependencies: [scope_dep, sigrok_dep],
    install: true,
    install_dir: plugin_dir / 'sigrok',
  )
  plugin_specs += {'name': 'sigrok', 'sources': files('child.c', 'plugin.c'), 'dependencies': [scope_dep]}
endif
