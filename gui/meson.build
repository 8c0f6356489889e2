gui_sources = []
gui_deps = []
