pattern_dep = core_dep
