c_tests += %D%/test
%C%_test_SOURCES = \
	%D%/cases.h \
	%D%/columns.c \
	%D%/core.c \
	%D%/hints.c \
	%D%/instructions.c \
	%D%/main.c \
	%D%/round-trip.c \
	tests/image/helpers.c
%C%_test_CPPFLAGS = $(test_cppflags)
%C%_test_LDADD = $(test_libs)

python_tests += %D%/test_analysis.py %D%/test_dis.py %D%/test_info.py
