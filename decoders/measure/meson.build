# One module a file: NAME.c defines bl_module_NAME. They run, and are reported, in this order.
modules = []
foreach file : run_command('sh', '-c', 'grep -l "^const BlModule bl_module_" *.c 2>/dev/null || true', check: true).stdout().split()
  modules += fs.stem(file)
endforeach

measure_sources = files(run_command('sh', '-c', 'ls *.c 2>/dev/null || true', check: true).stdout().split())
module_list = ''
foreach name : modules
  module_list += 'MODULE(@0@) '.format(name)
endforeach
configure_file(output: 'module_list.h', configuration: {'BL_MODULE_LIST': module_list})
