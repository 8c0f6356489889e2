cmocka_dep = dependency('cmocka')
test_env = environment({
  'BURSTLOCK': burstlock.full_path(),
  'BURSTLOCK_PLUGIN_PATH': meson.project_build_root() / 'plugins',
  'BURSTLOCK_SOURCE_DIR': meson.project_source_root(),
  'G_DEBUG': 'fatal-warnings',
  'G_SLICE': 'always-malloc',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'leaks.supp',
})
product_deps = cli_deps
support_dep = declare_dependency(
  link_with: static_library(
    'support',
    run_command('sh', '-c', 'ls support/*.c 2>/dev/null || true', check: true).stdout().split(),
    include_directories: decoders_includes,
    dependencies: [product_deps, cmocka_dep, dependency('json-glib-1.0', include_type: 'system')],
  ),
  include_directories: [include_directories('.'), decoders_includes],
  dependencies: [product_deps, cmocka_dep, dependency('json-glib-1.0', include_type: 'system')],
)

# Tests that need only the product and tests/support.
foreach path : run_command('sh', '-c', 'for d in */; do [ -e $d/meson.build ] || ls ${d}test_*.c 2>/dev/null; done; true', check: true).stdout().split()
  name = fs.parent(path) + '-' + fs.stem(path).substring(5)
  test(
    name,
    executable('test-' + name, path, dependencies: support_dep, build_by_default: false),
    suite: fs.parent(path),
    env: test_env,
    depends: [burstlock, plugins],
    timeout: 300,
  )
endforeach

# Each folder below may add {'name': ..., 'sources': files(...), 'dependencies': [...]}. The target
# defines LLVMFuzzerTestOneInput, and tests/fuzz/corpus/NAME holds its regression inputs.
fuzz_specs = []
foreach path : run_command('sh', '-c', 'ls */meson.build 2>/dev/null | grep -v ^fuzz/; true', check: true).stdout().split()
  subdir(fs.parent(path))
endforeach
if fs.exists('fuzz/meson.build')
  subdir('fuzz')
endif
