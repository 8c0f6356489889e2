judge_dep = core_dep
