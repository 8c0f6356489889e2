# With -Dfuzz=true each target is a libFuzzer program. In every build its corpus is replayed as a test.
fuzz_specs += {'name': 'address', 'sources': files('fuzz_address.c'), 'dependencies': [core_dep]}

fuzzers = []
foreach spec : fuzz_specs
  fuzzer = executable(
    'fuzz-' + spec['name'],
    spec['sources'],
    get_option('fuzz') ? [] : 'replay.c',
    include_directories: [include_directories('..'), decoders_includes],
    dependencies: [core_dep, spec.get('dependencies', [])],
    link_args: get_option('fuzz') ? '-fsanitize=fuzzer' : [],
    build_by_default: false,
  )
  fuzzers += fuzzer
  test(
    'fuzz-' + spec['name'],
    fuzzer,
    args: [get_option('fuzz') ? '-runs=0' : [], meson.current_source_dir() / 'corpus' / spec['name']],
    suite: 'fuzz',
    env: test_env,
    timeout: 300,
  )
endforeach
alias_target('fuzzers', fuzzers)
