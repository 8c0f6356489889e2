plot_dep = decoders_dep
