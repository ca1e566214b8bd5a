command_sources += %D%/board.c %D%/disks.c %D%/host.h %D%/list.c %D%/live.c %D%/live.h \
	%D%/media.c \
	%D%/panel.h %D%/screen.c %D%/terminal.c %D%/terminal.h
