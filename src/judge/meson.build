judge_dep = declare_dependency(
  link_with: static_library('judge', 'judge.c', dependencies: core_dep),
  dependencies: core_dep,
)
