shot_dep = declare_dependency(
  link_with: static_library('shot', 'shot.c', dependencies: support_dep),
  dependencies: support_dep,
)

foreach name : ['image', 'screens', 'vectorscope', 'waveform']
  test(
    'plot-' + name,
    executable('test-plot-' + name, 'test_@0@.c'.format(name), dependencies: shot_dep, build_by_default: false),
    suite: 'plot',
    env: test_env,
    depends: [burstlock, plugins],
    timeout: 300,
  )
endforeach

benchmark(
  'displays',
  executable('bench-displays', 'bench_displays.c', dependencies: shot_dep, build_by_default: false),
  suite: 'plot',
  env: test_env,
  depends: plugins,
  timeout: 300,
)
