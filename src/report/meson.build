report_dep = plot_dep
