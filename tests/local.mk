# A test program is one folder's suites plus tests/support. pytest runs the tests in Python.
test_cppflags = $(AM_CPPFLAGS) -I$(top_srcdir)/tests -D_XOPEN_SOURCE=700 $(CHECK_CFLAGS)
test_libs = %D%/support/libsupport.la lib6x09-boards.la lib6x09.la $(CHECK_LIBS)

c_tests =
python_tests =

if HAVE_PYTEST
if BUILD_COMMAND
TESTS += $(python_tests)
endif
endif
EXTRA_DIST += $(python_tests) %D%/abi

if HAVE_CHECK
check_LTLIBRARIES = %D%/support/libsupport.la
check_PROGRAMS += $(c_tests)
TESTS += $(c_tests)
endif
%C%_support_libsupport_la_SOURCES = %D%/support/basics.h %D%/support/support.c %D%/support/support.h
%C%_support_libsupport_la_CPPFLAGS = $(test_cppflags)

AM_TESTS_ENVIRONMENT = \
	export M6X09_SOURCE='$(abs_top_srcdir)' M6X09_BUILD='$(abs_top_builddir)' \
	       PYTHONDONTWRITEBYTECODE=1;
TEST_EXTENSIONS = .py
PY_LOG_COMPILER = $(PYTEST)
AM_PY_LOG_FLAGS = -q -rs -p no:cacheprovider

include %D%/common/local.mk
include %D%/cpu/local.mk
include %D%/translate/local.mk
include %D%/image/local.mk
include %D%/disasm/local.mk
include %D%/asm/local.mk
include %D%/debug/local.mk
include %D%/harness/local.mk
include %D%/devices/local.mk
include %D%/mcu/local.mk
include %D%/boards/local.mk
include %D%/pegasus/local.mk
include %D%/sym169/local.mk
include %D%/machine/local.mk
include %D%/command/local.mk
include %D%/dap/local.mk
include %D%/allocation/local.mk
include %D%/snapshots/local.mk
include %D%/docs/local.mk
include %D%/adopting/local.mk
include %D%/bench/local.mk
include %D%/fuzz/local.mk
