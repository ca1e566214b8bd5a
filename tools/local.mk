if BUILD_COMMAND
bin_PROGRAMS = 6x09
dist_man_MANS = %D%/6x09.1
endif
command_cppflags = $(AM_CPPFLAGS) -I$(top_srcdir)/tools -D_XOPEN_SOURCE=700 \
	-D_FILE_OFFSET_BITS=64 \
	$(LIBEDIT_CFLAGS) $(LIBPNG_CFLAGS) $(JANSSON_CFLAGS)
6x09_SOURCES = %D%/main.c $(command_sources)
6x09_CPPFLAGS = $(command_cppflags)
6x09_LDADD = lib6x09-boards.la lib6x09.la $(LIBEDIT_LIBS) $(LIBPNG_LIBS) $(JANSSON_LIBS) -lm

command_sources += \
	%D%/claims.c %D%/claims.h \
	%D%/command.h %D%/registry.h \
	%D%/files.c %D%/files.h \
	%D%/flat.c \
	%D%/machine.c %D%/machine.h \
	%D%/new-machine.c %D%/new-machine.h \
	%D%/numbers.c %D%/numbers.h \
	%D%/options.c %D%/options.h \
	%D%/paths.c %D%/paths.h \
	%D%/program.c %D%/program.h \
	%D%/report.c %D%/report.h \
	%D%/run.c %D%/profile.c %D%/trace.c \
	%D%/show.c %D%/show.h \
	%D%/signals.c %D%/signals.h \
	%D%/symbol-files.c \
	%D%/text.c %D%/text.h

include %D%/asm/local.mk
include %D%/dis/local.mk
include %D%/debug/local.mk
include %D%/gdb/local.mk
include %D%/dap/local.mk
include %D%/vectors/local.mk
include %D%/vscode/local.mk
include %D%/web/local.mk
include %D%/mcu/local.mk
include %D%/board/local.mk
include %D%/pegasus/local.mk
include %D%/sym169/local.mk

demo: 6x09$(EXEEXT)
	./6x09 run --cpu mc6809 --output-port FF00 --exit-port FF01 $(srcdir)/examples/demo.asm
.PHONY: demo
EXTRA_DIST += examples/demo.asm examples/commonest.asm
