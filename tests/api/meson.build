# These see what an outsider sees: the public headers and the shared library.
public_dep = declare_dependency(
  link_with: libburstlock,
  include_directories: '../../include',
  dependencies: base_deps,
)
example_plugin = shared_module('grey', '../../examples/plugin.c', dependencies: public_dep, name_prefix: '', build_by_default: false)
example_embed = executable('embed', '../../examples/embed.c', dependencies: public_dep, build_by_default: false)

test(
  'api-library',
  executable(
    'test-api-library',
    'test_library.c',
    '../support/check.c',
    '../support/run.c',
    include_directories: '..',
    dependencies: [public_dep, cmocka_dep, dependency('json-glib-1.0', include_type: 'system')],
    build_by_default: false,
  ),
  args: meson.current_build_dir(),
  suite: 'api',
  env: test_env,
  depends: [burstlock, plugins, example_plugin, example_embed],
  timeout: 300,
)
