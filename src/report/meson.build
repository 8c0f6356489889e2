style = fs.read('page.css').replace('\\', '\\\\').replace('"', '\\"').replace('\n', '\\n')
configure_file(output: 'page_style.h', configuration: {'BL_PAGE_STYLE': '"' + style + '"'})

report_deps = [core_dep, plot_dep, dependency('json-glib-1.0', include_type: 'system')]
report_dep = declare_dependency(
  link_with: static_library(
    'report',
    'csv.c',
    'escape.c',
    'facts.c',
    'html.c',
    'html_page.c',
    'json.c',
    'json_reader.c',
    'json_writer.c',
    'junit.c',
    'report.c',
    'summary.c',
    'summary_formats.c',
    'table.c',
    'text.c',
    'trace.c',
    'watch_log.c',
    'wording.c',
    dependencies: report_deps,
  ),
  dependencies: report_deps,
)
