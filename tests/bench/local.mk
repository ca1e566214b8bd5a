# Each folder adds its own programs to `benchmarks`, or to `benchmark_scripts` if in Python.
bench_cppflags = $(AM_CPPFLAGS) -I$(top_srcdir)/tests -D_XOPEN_SOURCE=700
bench_libs = %D%/libmeasure.la lib6x09-boards.la lib6x09.la -lm

EXTRA_LTLIBRARIES = %D%/libmeasure.la
CLEANFILES += $(EXTRA_LTLIBRARIES)
%C%_libmeasure_la_SOURCES = %D%/measure.c %D%/measure.h %D%/workloads.c %D%/workloads.h
%C%_libmeasure_la_CPPFLAGS = $(bench_cppflags)

benchmarks += %D%/engines
%C%_engines_CPPFLAGS = $(bench_cppflags)
%C%_engines_CFLAGS = $(engine_cflags)
%C%_engines_LDADD = $(bench_libs)
%C%_engines_SOURCES = \
	%D%/engines.c \
	%D%/engines.h \
	%D%/inline/flat.h \
	%D%/inline/hd6309.c \
	%D%/inline/m6805.c \
	%D%/inline/mc6809.c

if BUILD_SHARED
benchmarks += %D%/driving %D%/translator
benchmark_scripts += %D%/instructions.py
endif
%C%_driving_CPPFLAGS = $(bench_cppflags)
%C%_driving_LDADD = $(bench_libs) $(LIBDL)
%C%_driving_SOURCES = %D%/driving.c %D%/library.c %D%/library.h
%C%_translator_CPPFLAGS = $(bench_cppflags)
%C%_translator_LDADD = $(bench_libs) $(LIBDL)
%C%_translator_SOURCES = %D%/translator.c %D%/library.c %D%/library.h tests/boards/programs.c

EXTRA_DIST += $(benchmark_scripts) %D%/mame-speed tests/workloads

.PHONY: bench
bench: all
	@$(MAKE) $(AM_MAKEFLAGS) $(benchmarks)
	@$(AM_TESTS_ENVIRONMENT) for program in $(benchmarks); do ./$$program && echo || exit; done
	@$(AM_TESTS_ENVIRONMENT) for script in $(benchmark_scripts); do \
	    python3 $(srcdir)/$$script || exit; done
