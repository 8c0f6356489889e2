# NAME.c defines bl_module_NAME. Modules run, and are reported within each group, in this order.
modules = [
  'line',
  'field',
  'sync_pulse',
  'burst',
  'porches',
  'subcarrier',
  'baseline',
  'bars',
  'dgdp',
  'luma_linearity',
  'white_bar',
  'pulse',
  'chroma_luma',
  'multiburst',
  'sweep',
  'sinx',
  'chroma_linearity',
  'feedthrough',
  'noise',
  'ripple',
  'logic_inputs',
]

decoders_sources += files('baseline_fit.c', 'list.c', 'readings.c', 'timing.c')
module_list = ''
foreach name : modules
  decoders_sources += files(name + '.c')
  module_list += 'MODULE(@0@) '.format(name)
endforeach
configure_file(output: 'module_list.h', configuration: {'BL_MODULE_LIST': module_list})
