c_tests += %D%/test
%C%_test_SOURCES = \
	%D%/binaries.c \
	%D%/cases.h \
	%D%/formats.c \
	%D%/helpers.c %D%/helpers.h \
	%D%/image.c \
	%D%/main.c \
	%D%/symbol-files.c \
	%D%/symbols.c
%C%_test_CPPFLAGS = $(test_cppflags)
%C%_test_LDADD = $(test_libs)

python_tests += %D%/test_elf.py
