# One make for the whole tree. lib6x09/sources.mk lists the files of the libraries, and every other
# folder its own in local.mk.
ACLOCAL_AMFLAGS = -I m4
AM_CPPFLAGS = -I$(top_srcdir)/include -I$(top_srcdir)/lib6x09
AM_CFLAGS = $(PROJECT_CFLAGS)

publicdir = $(includedir)/6x09
public_HEADERS =
check_PROGRAMS =
EXTRA_PROGRAMS = $(benchmarks)
benchmarks =
benchmark_scripts =
command_sources =
TESTS =
BUILT_SOURCES =
CLEANFILES = $(EXTRA_PROGRAMS)
EXTRA_DIST = build.sh docs

include lib6x09/local.mk
include cmake/local.mk
include tools/local.mk
include tools/amalgamation/local.mk
include tests/local.mk
include examples/local.mk
include bindings/python/local.mk
include bindings/js/local.mk
