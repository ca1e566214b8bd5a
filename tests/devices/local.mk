c_tests += %D%/test
%C%_test_SOURCES = %D%/main.c %D%/suites.h %D%/mc6840.c %D%/mc6850.c %D%/scheduler.c \
	%D%/serial.c %D%/tape.c
%C%_test_CPPFLAGS = $(test_cppflags)
%C%_test_LDADD = $(test_libs) -lm
