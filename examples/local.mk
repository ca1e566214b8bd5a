# The examples of the CPU API. Those of other modules are listed beside their tests.
check_PROGRAMS += %D%/smallest %D%/banked %D%/header-only %D%/two-cpus
%C%_smallest_LDADD = lib6x09.la
%C%_banked_LDADD = lib6x09.la
%C%_two_cpus_LDADD = lib6x09.la
%C%_header_only_CFLAGS = $(engine_cflags)

c_tests += %D%/check-routine
%C%_check_routine_CPPFLAGS = $(test_cppflags)
%C%_check_routine_LDADD = lib6x09.la $(CHECK_LIBS)

EXTRA_DIST += %D%/verilator/Makefile %D%/verilator/README.md %D%/verilator/fibonacci.asm \
	%D%/verilator/lockstep.cpp %D%/verilator/tiny6809.v
EXTRA_DIST += %D%/cmake
