command_sources += %D%/debug.c %D%/prompt.c %D%/script.c %D%/session.c %D%/session.h
