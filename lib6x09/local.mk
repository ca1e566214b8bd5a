# The rules that build the libraries. Their files are listed in sources.mk.
api_headers =
core_headers =
engine_sources =
library_sources =
boards_sources =
firmware_tool_main =
firmware_tool_needs =
firmware =
firmware_sources =
include %D%/sources.mk

public_HEADERS += $(api_headers)
coredir = $(publicdir)/core
core_HEADERS = $(core_headers)

lib_LTLIBRARIES = lib6x09.la lib6x09-boards.la
library_flags = -version-info $(LIBTOOL_VERSION) -no-undefined

lib6x09_la_SOURCES = $(library_sources)
lib6x09_la_LIBADD = %D%/cpu/libengines.la
lib6x09_la_LDFLAGS = $(library_flags)
EXTRA_lib6x09_la_DEPENDENCIES = %D%/lib6x09.map

lib6x09_boards_la_SOURCES = $(boards_sources)
lib6x09_boards_la_LIBADD = lib6x09.la
lib6x09_boards_la_LDFLAGS = $(library_flags)
EXTRA_lib6x09_boards_la_DEPENDENCIES = %D%/lib6x09-boards.map

# Each file is compiled once: the static libraries share the shared ones' objects. Not on Windows,
# where a program that linked those would export our functions, and a DLL no longer its own.
if !WINDOWS
%.lo: AM_LIBTOOLFLAGS = --tag=disable-static
endif

engine_cflags = $(AM_CFLAGS) $(ENGINE_CFLAGS)
noinst_LTLIBRARIES = %D%/cpu/libengines.la
%C%_cpu_libengines_la_CFLAGS = $(engine_cflags) $(SKIPPED_PASSES)
%C%_cpu_libengines_la_SOURCES = $(engine_sources)

# An engine's variables are optimised away, so a debugger can use only its lines and frames.
%D%/cpu/engines/libengines_la-%.lo: CFLAGS := $(if $(filter -O2,$(CFLAGS)),$(CFLAGS:-g=-g1),$(CFLAGS))

if HAVE_VERSION_SCRIPT
lib6x09_la_LDFLAGS += -Wl,--version-script=$(srcdir)/%D%/lib6x09.map
lib6x09_boards_la_LDFLAGS += -Wl,--version-script=$(srcdir)/%D%/lib6x09-boards.map
endif
EXTRA_DIST += %D%/lib6x09.map %D%/lib6x09-boards.map

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = %D%/lib6x09.pc %D%/lib6x09-boards.pc

include %D%/boards/firmware.mk

# The API reference, in reference/html. It needs Doxygen.
reference:
	SOURCE='$(abs_top_srcdir)' VERSION='$(VERSION)' doxygen '$(top_srcdir)/docs/Doxyfile'
.PHONY: reference
