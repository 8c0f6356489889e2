cmocka_dep = dependency('cmocka')
test_env = environment({
  'BURSTLOCK': burstlock.full_path(),
  'BURSTLOCK_PLUGIN_PATH': meson.project_build_root() / 'plugins',
  'BURSTLOCK_SOURCE_DIR': meson.project_source_root(),
  'G_DEBUG': 'fatal-warnings',
  'G_SLICE': 'always-malloc',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'leaks.supp',
})

support_sources = files(
  'support/analyse.c',
  'support/board.c',
  'support/check.c',
  'support/expect.c',
  'support/ideal_frame.c',
  'support/run.c',
  'support/synth.c',
  'support/synth_channel.c',
  'support/synth_line.c',
  'support/synth_patterns.c',
)
support_deps = [cli_deps, cmocka_dep, dependency('json-glib-1.0', include_type: 'system')]
support_dep = declare_dependency(
  link_with: static_library(
    'support',
    support_sources,
    include_directories: decoders_includes,
    dependencies: support_deps,
  ),
  include_directories: [include_directories('.'), decoders_includes],
  dependencies: support_deps,
)

# FOLDER/test_NAME.c, where it needs only the product and tests/support.
plain_tests = {
  'baseline': ['baseline', 'ripple'],
  'capture': ['capture'],
  'cli': ['help', 'measure', 'summary', 'watch'],
  'core': ['lineset', 'number', 'output', 'request', 'result_copy'],
  'dsp': ['fits', 'kernels', 'resample'],
  'lock': ['abuse', 'logic', 'properties', 'standards', 'timing'],
  'pattern': ['on_a_board', 'pattern'],
  'picture': ['picture'],
  'recognise': ['catalogue', 'colour_bars', 'garbage'],
}
foreach folder, names : plain_tests
  foreach name : names
    test(
      folder + '-' + name,
      executable(
        'test-@0@-@1@'.format(folder, name),
        folder / 'test_' + name + '.c',
        dependencies: support_dep,
        build_by_default: false,
      ),
      suite: folder,
      env: test_env,
      depends: [burstlock, plugins],
      timeout: 300,
    )
  endforeach
endforeach

# Each folder below may add {'name': ..., 'sources': files(...), 'dependencies': [...]}. The target
# defines LLVMFuzzerTestOneInput, and fuzz/corpus/NAME holds its regression inputs.
fuzz_specs = []
subdir('api')
subdir('engine')
subdir('file')
subdir('gui')
subdir('instruments')
subdir('judge')
subdir('measure')
subdir('plot')
subdir('report')
subdir('sim')
subdir('fuzz')
