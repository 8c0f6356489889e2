fuzz_specs += {'name': 'scpi', 'sources': files('../fuzz/fuzz_scpi.c'), 'dependencies': [scope_dep]}

emulator_sources = files('lan_panel.c', 'lan_rigol.c', 'lan_scope.c', 'lan_siglent.c', 'recording.c')
emulator_deps = [support_dep]
instrument_programs = [burstlock, plugins]
instrument_tests = [{'name': 'reply', 'dependencies': [scope_dep]}, {'name': 'scpi'}]

if sigrok_dep.found()
  instrument_programs += sigrok_helper
  instrument_tests += {'name': 'sigrok', 'sources': sigrok_analog, 'dependencies': [sigrok_dep]}
endif

if libusb_dep.found()
  emulator_sources += files('usb_device.c')
  emulator_deps += dependency('umockdev-1.0', include_type: 'system')
  umockdev_wrapper = find_program('umockdev-wrapper')
  # umockdev's library is preloaded, and so comes before the sanitizer's.
  usb_env = test_env
  usb_env.append('ASAN_OPTIONS', 'verify_asan_link_order=0')
  instrument_tests += [
    {'name': 'usb', 'usb': true, 'dependencies': [libusb_dep]},
    {'name': 'devices', 'usb': true, 'sources': usb_bus, 'dependencies': [libusb_dep]},
  ]
  if sigrok_dep.found()
    instrument_tests += {'name': 'bench', 'usb': true}
  endif
endif

emulators = static_library('emulators', emulator_sources, dependencies: emulator_deps, build_by_default: false)
foreach spec : instrument_tests
  program = executable(
    'test-instruments-' + spec['name'],
    'test_' + spec['name'] + '.c',
    spec.get('sources', []),
    link_with: emulators,
    dependencies: [emulator_deps, spec.get('dependencies', [])],
    build_by_default: false,
  )
  on_usb = spec.get('usb', false)
  test(
    'instruments-' + spec['name'],
    on_usb ? umockdev_wrapper : program,
    args: on_usb ? [program] : [],
    suite: 'instruments',
    env: on_usb ? usb_env : test_env,
    depends: instrument_programs,
    timeout: 300,
  )
endforeach
