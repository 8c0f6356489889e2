foreach name : ['formats', 'reader', 'summary', 'trace']
  test(
    'report-' + name,
    executable('test-report-' + name, 'test_' + name + '.c', 'fixture.c', dependencies: support_dep, build_by_default: false),
    suite: 'report',
    env: test_env,
    timeout: 300,
  )
endforeach

fuzz_specs += {'name': 'report', 'sources': files('../fuzz/fuzz_report.c'), 'dependencies': [report_dep]}
