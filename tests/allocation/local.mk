c_tests += %D%/test
%C%_test_SOURCES = \
	%D%/allocator.c %D%/allocator.h \
	%D%/debugging.c \
	%D%/files.c \
	%D%/hosts.c \
	%D%/machines.c \
	%D%/trial.c %D%/trial.h \
	tests/boards/programs.c tests/boards/programs.h \
	tests/translate/counter.c
%C%_test_CPPFLAGS = $(test_cppflags)
%C%_test_LDADD = $(test_libs)

python_tests += %D%/test_full_disk.py %D%/test_limits.py
