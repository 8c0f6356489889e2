cli_names = run_command('sh', '-c', 'ls *.c 2>/dev/null || true', check: true).stdout().split()
commands = ''
foreach name : cli_names
  if name.startswith('cmd_')
    commands += 'COMMAND(@0@) '.format(fs.stem(name).substring(4))
  endif
endforeach
configure_file(output: 'command_list.h', configuration: {'BL_COMMAND_LIST': commands})

cli_sources = files(cli_names)
cli_deps = [session_dep, engine_dep, judge_dep, report_dep, plot_dep, capture_dep, pattern_dep]
