foreach name : ['captures', 'linearity', 'noise', 'response', 'synth', 'uncertainty']
  test(
    'measure-' + name,
    executable('test-measure-' + name, 'test_' + name + '.c', 'scene.c', dependencies: support_dep, build_by_default: false),
    suite: 'measure',
    env: test_env,
    depends: [burstlock, plugins],
    timeout: 600,
  )
endforeach

benchmark(
  'accuracy',
  executable('accuracy', 'accuracy.c', 'scene.c', dependencies: support_dep, build_by_default: false),
  timeout: 600,
)
