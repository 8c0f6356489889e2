# cmd_NAME.c defines bl_command_NAME. Help lists them in this order.
commands = [
  'measure',
  'watch',
  'summary',
  'plot',
  'info',
  'capture',
  'devices',
  'generate',
  'pattern',
  'limits',
  'calibrate',
]

cli_sources = files(
  'excerpt.c',
  'interrupt.c',
  'main.c',
  'options.c',
  'save.c',
  'session.c',
  'survey.c',
  'terminal.c',
)
command_list = ''
foreach name : commands
  cli_sources += files('cmd_' + name + '.c')
  command_list += 'COMMAND(@0@) '.format(name)
endforeach
configure_file(output: 'command_list.h', configuration: {'BL_COMMAND_LIST': command_list})

cli_deps = [session_dep, engine_dep, judge_dep, report_dep, plot_dep, capture_dep, pattern_dep]
