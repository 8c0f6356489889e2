capture_dep = core_dep
