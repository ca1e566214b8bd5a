difference_sources = \
	%D%/choices.h \
	%D%/difference.c %D%/difference.h \
	%D%/host.c %D%/host.h \
	%D%/program.c %D%/program.h

c_tests += %D%/test
%C%_test_CPPFLAGS = $(test_cppflags)
%C%_test_LDADD = $(test_libs)
%C%_test_LDFLAGS = -pthread
%C%_test_SOURCES = \
	$(difference_sources) \
	%D%/cases.h \
	%D%/counter.c %D%/counter.h \
	%D%/main.c \
	%D%/test-automatic.c \
	%D%/test-cache.c \
	%D%/test-difference.c \
	%D%/test-limits.c \
	%D%/test-system.c

python_tests += %D%/test_command.py

EXTRA_PROGRAMS += %D%/differ
%C%_differ_CPPFLAGS = $(bench_cppflags)
%C%_differ_LDADD = lib6x09.la
%C%_differ_SOURCES = $(difference_sources) %D%/differ.c
