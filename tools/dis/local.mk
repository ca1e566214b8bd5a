command_sources += %D%/dis.c %D%/recording.c
