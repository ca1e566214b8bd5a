c_tests += %D%/test
%C%_test_SOURCES = \
	%D%/api.c \
	%D%/cases.h \
	%D%/ccasm.c \
	%D%/comments.c \
	%D%/dialects.c \
	%D%/errors.c \
	%D%/harness.c \
	%D%/listing.c \
	%D%/motorola.c \
	%D%/rasm05.c \
	%D%/vectors.c
%C%_test_CPPFLAGS = $(test_cppflags)
%C%_test_LDADD = $(test_libs)

python_tests += %D%/test_asm.py
EXTRA_DIST += %D%/samples

benchmarks += %D%/bench
%C%_bench_SOURCES = %D%/bench.c
%C%_bench_CPPFLAGS = $(bench_cppflags)
%C%_bench_LDADD = $(bench_libs)
