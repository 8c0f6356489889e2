file_plugin_dep = declare_dependency(
  link_with: static_library('file_plugin', file_sources, dependencies: [core_dep, file_deps], build_by_default: false),
  dependencies: [core_dep, file_deps],
)
forge_dep = declare_dependency(
  link_with: static_library(
    'forge',
    'forge.c',
    'load.c',
    dependencies: [file_plugin_dep, support_dep],
    build_by_default: false,
  ),
  dependencies: [file_plugin_dep, support_dep],
)

foreach name : ['binary', 'formats', 'info', 'limits', 'raw', 'table', 'timebase']
  test(
    'file-' + name,
    executable('test-file-' + name, 'test_' + name + '.c', dependencies: forge_dep, build_by_default: false),
    suite: 'file',
    env: test_env,
    depends: [burstlock, plugins],
    timeout: 600,
  )
endforeach

benchmark(
  'file',
  executable('bench-file', 'bench_file.c', dependencies: forge_dep, build_by_default: false),
  timeout: 300,
)

fuzz_specs += {'name': 'file', 'sources': files('../fuzz/fuzz_file.c'), 'dependencies': [file_plugin_dep]}
