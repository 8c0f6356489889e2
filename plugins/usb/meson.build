libusb_dep = dependency('libusb-1.0', required: get_option('usb'), include_type: 'system')
usb_bus = files('bus.c')
if libusb_dep.found()
  plugin_specs += {
    'name': 'usb',
    'sources': [usb_bus, files('hantek.c', 'plugin.c', 'stream.c')],
    'dependencies': [libusb_dep],
  }
endif
if libusb_dep.found() or sigrok_dep.found()
  install_data('60-burstlock.rules', install_dir: get_option('prefix') / 'lib/udev/rules.d')
endif
