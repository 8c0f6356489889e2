test(
  'engine-engine',
  executable('test-engine-engine', 'test_engine.c', dependencies: support_dep, build_by_default: false),
  suite: 'engine',
  env: test_env,
  timeout: 600,
)
benchmark(
  'analyser',
  executable('bench-analyser', 'bench_analyser.c', dependencies: support_dep, build_by_default: false),
  timeout: 600,
)
fuzz_specs += {'name': 'analyser', 'sources': files('../fuzz/fuzz_analyser.c'), 'dependencies': [decoders_dep]}
