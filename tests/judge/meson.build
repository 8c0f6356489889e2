foreach name : ['calibrate', 'calibration', 'diagnosis', 'limits']
  test(
    'judge-' + name,
    executable(
      'test-judge-' + name,
      'test_' + name + '.c',
      'board.c',
      dependencies: support_dep,
      build_by_default: false,
    ),
    suite: 'judge',
    env: test_env,
    depends: [burstlock, plugins],
    timeout: 300,
  )
endforeach

fuzz_specs += [
  {'name': 'limits', 'sources': files('../fuzz/fuzz_limits.c'), 'dependencies': [judge_dep]},
  {'name': 'calibration', 'sources': files('../fuzz/fuzz_calibration.c'), 'dependencies': [judge_dep]},
]
