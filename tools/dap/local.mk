command_sources += %D%/dap.c

if HAVE_JANSSON
command_sources += \
	%D%/adapter.c %D%/adapter.h \
	%D%/breakpoints.c \
	%D%/console.c \
	%D%/devices.c \
	%D%/launch.c \
	%D%/memory.c \
	%D%/running.c \
	%D%/sources.c \
	%D%/stack.c \
	%D%/streams.c %D%/streams.h \
	%D%/variables.c \
	%D%/wire.c %D%/wire.h
endif
