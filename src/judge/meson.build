# The limits are built in, so that they need no installed file, and installed for users to start from.
limit_names = ''
limit_texts = ''
foreach name : ['ad723', 'ad724', 'ad725', 'broadcast']
  path = meson.project_source_root() / 'data' / 'limits' / name + '.limits'
  limit_names += '"@0@", '.format(name)
  limit_texts += '"' + fs.read(path).replace('\\', '\\\\').replace('"', '\\"').replace('\n', '\\n') + '", '
  install_data(path, install_dir: get_option('datadir') / 'burstlock' / 'limits')
endforeach
configure_file(
  output: 'builtin_limits.h',
  configuration: {'BL_BUILTIN_LIMIT_NAMES': limit_names, 'BL_BUILTIN_LIMIT_TEXTS': limit_texts},
)

judge_dep = declare_dependency(
  link_with: static_library(
    'judge',
    'accuracy.c',
    'bar_fit.c',
    'calibration.c',
    'calibration_file.c',
    'diagnosis.c',
    'find_baseline.c',
    'find_capture.c',
    'find_colour.c',
    'find_level.c',
    'find_subcarrier.c',
    'find_sync.c',
    'finding_ids.c',
    'judge.c',
    'known_signal.c',
    'limit_file.c',
    'quantities.c',
    'table.c',
    'verdicts.c',
    dependencies: core_dep,
  ),
  dependencies: core_dep,
)
