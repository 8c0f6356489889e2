# sigrok: uses this too, to set up a Rigol scope and relay its data.
scope_dep = declare_dependency(
  link_with: static_library(
    'scope',
    files('link.c', 'reply.c', 'rigol.c', 'scope.c', 'setup.c', 'siglent.c'),
    dependencies: core_dep,
  ),
  dependencies: core_dep,
)
plugin_specs += {'name': 'scpi', 'sources': files('plugin.c'), 'dependencies': [scope_dep]}
