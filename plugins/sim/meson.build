# The simulator is a library of its own so that tests can reach its stages. -O3 vectorises its plain loops.
sim_dep = declare_dependency(
  link_with: static_library(
    'simulator',
    'bench.c',
    'digitiser.c',
    'edge.c',
    'encoder.c',
    'fault.c',
    'filter.c',
    'generator.c',
    'options.c',
    'outputs.c',
    'parts.c',
    'raster.c',
    'sampler.c',
    c_args: cc.get_supported_arguments('-ffp-contract=fast'),
    override_options: get_option('optimization') == '2' ? ['optimization=3'] : [],
    dependencies: pattern_dep,
  ),
  include_directories: include_directories('..'),
  dependencies: pattern_dep,
)
plugin_specs += {'name': 'sim', 'sources': files('plugin.c'), 'dependencies': [sim_dep]}
