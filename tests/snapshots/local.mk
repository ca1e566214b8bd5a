c_tests += %D%/bare
%C%_bare_SOURCES = %D%/bare.c tests/boards/programs.c tests/boards/programs.h
%C%_bare_CPPFLAGS = $(test_cppflags)
%C%_bare_LDADD = $(test_libs)

python_tests += %D%/test_snapshots.py
EXTRA_DIST += %D%/README.md %D%/format-1 %D%/make-snapshots %D%/programs %D%/python-1.0
