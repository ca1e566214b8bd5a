c_tests += %D%/test
%C%_test_SOURCES = \
	%D%/banks.c \
	%D%/breakpoints.c \
	%D%/commands.c \
	%D%/expression.c \
	%D%/history.c \
	%D%/inspect.c \
	%D%/machines.c \
	%D%/observers.c \
	%D%/protocol.c \
	%D%/rig.c %D%/rig.h \
	%D%/steps.c \
	tests/boards/programs.c
%C%_test_CPPFLAGS = $(test_cppflags)
%C%_test_LDADD = $(test_libs)

python_tests += %D%/test_example.py %D%/test_gdb.py %D%/test_linked.py
EXTRA_DIST += %D%/linked

check_PROGRAMS += examples/debugger
examples_debugger_LDADD = lib6x09.la

benchmarks += %D%/bench
%C%_bench_SOURCES = %D%/bench.c %D%/costs.c %D%/costs.h
%C%_bench_CPPFLAGS = $(bench_cppflags)
%C%_bench_LDADD = $(bench_libs)
