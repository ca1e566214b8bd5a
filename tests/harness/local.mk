c_tests += %D%/test
%C%_test_SOURCES = %D%/harness.c
%C%_test_CPPFLAGS = $(test_cppflags)
%C%_test_LDADD = $(test_libs)
