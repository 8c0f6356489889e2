data_dir = get_option('datadir')
install_data('report.schema.json', install_dir: data_dir / 'burstlock')
install_data('burstlock.bash', rename: 'burstlock', install_dir: data_dir / 'bash-completion' / 'completions')
install_man('burstlock.1')

doc_dir = data_dir / 'doc' / 'burstlock'
install_subdir('../docs', install_dir: doc_dir)
install_data('../examples/embed.c', '../examples/plugin.c', install_dir: doc_dir / 'examples')
