simulate_dep = declare_dependency(
  link_with: static_library(
    'simulate',
    'simulate.c',
    '../../plugins/sim/plugin.c',
    dependencies: [sim_dep, support_dep],
    build_by_default: false,
  ),
  dependencies: [sim_dep, support_dep],
)

foreach name : ['blocks', 'digitiser', 'faults', 'generate', 'models', 'options', 'signal']
  test(
    'sim-' + name,
    executable('test-sim-' + name, 'test_' + name + '.c', dependencies: simulate_dep, build_by_default: false),
    suite: 'sim',
    env: test_env,
    depends: [burstlock, plugins],
    timeout: 900,
  )
endforeach

benchmark('sim', executable('bench-sim', 'bench_sim.c', dependencies: simulate_dep, build_by_default: false))

fuzz_specs += {
  'name': 'sim',
  'sources': files('../fuzz/fuzz_sim.c', '../../plugins/sim/plugin.c'),
  'dependencies': [sim_dep],
}
