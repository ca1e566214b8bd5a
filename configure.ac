AC_PREREQ([2.69])
AC_INIT([lib6x09], [1.1.0])
AC_CONFIG_SRCDIR([include/6x09/cpu.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

# current:revision:age, for both libraries. A release that only fixes raises revision. One that
# adds to the API raises current and age, and sets revision to 0. Nothing is ever removed.
AC_SUBST([LIBTOOL_VERSION], [2:0:1])

AC_PROG_CC
AM_PROG_AR
LT_INIT([win32-dll])
AM_CONDITIONAL([BUILD_SHARED], [test "$enable_shared" = yes])
AS_CASE([$host_os], [mingw* | cygwin* | msys*], [windows=yes], [windows=no])
AM_CONDITIONAL([WINDOWS], [test $windows = yes])
PKG_PROG_PKG_CONFIG

# With this, the CMake package refuses a project that is built for another word size.
AC_COMPUTE_INT([POINTER_SIZE], [sizeof(void *)])
AC_SUBST([POINTER_SIZE])

# The boards' firmware is assembled during the build, by a program that must run on this machine.
AC_ARG_VAR([CC_FOR_BUILD], [C compiler for programs that run during the build])
AC_ARG_VAR([CFLAGS_FOR_BUILD], [flags for CC_FOR_BUILD])
AS_IF([test "$cross_compiling" = yes], [: ${CC_FOR_BUILD=cc}], [: ${CC_FOR_BUILD=$CC}])

AC_DEFUN([M6X09_ADD_FLAG], [
    AC_MSG_CHECKING([whether $CC accepts $2])
    saved_CFLAGS=$CFLAGS
    CFLAGS="$CFLAGS -Werror $2"
    AC_COMPILE_IFELSE([AC_LANG_SOURCE([int declared;])],
                      [AC_MSG_RESULT([yes]); $1="$$1 $2"], [AC_MSG_RESULT([no])])
    CFLAGS=$saved_CFLAGS
    AC_SUBST([$1])
])
for flag in -std=c11 -fvisibility=hidden -fno-semantic-interposition \
            -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes \
            -Wmissing-prototypes -Wvla; do
    M6X09_ADD_FLAG([PROJECT_CFLAGS], [$flag])
done

# Tracking each variable through each inlined copy would double the time that an engine takes.
for flag in -fno-var-tracking -fno-var-tracking-assignments -gno-statement-frontiers \
            -gno-inline-points; do
    M6X09_ADD_FLAG([ENGINE_CFLAGS], [$flag])
done

# These passes of GCC's take a sixth of that time, and find nothing to improve there.
for flag in -fno-tree-pta -fno-tree-loop-optimize -fno-move-loop-invariants -fno-ipa-modref \
            --param=sccvn-max-alias-queries-per-access=100 \
            --param=dse-max-alias-queries-per-store=32; do
    M6X09_ADD_FLAG([SKIPPED_PASSES], [$flag])
done

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [PROJECT_CFLAGS="$PROJECT_CFLAGS -Werror"])

AC_MSG_CHECKING([whether the linker takes version scripts])
echo 'V { local: *; };' >conftest.map
saved_LDFLAGS=$LDFLAGS
LDFLAGS="$LDFLAGS -Wl,--version-script=conftest.map"
AC_LINK_IFELSE([AC_LANG_PROGRAM()], [have_version_script=yes], [have_version_script=no])
LDFLAGS=$saved_LDFLAGS
AC_MSG_RESULT([$have_version_script])
AM_CONDITIONAL([HAVE_VERSION_SCRIPT], [test $have_version_script = yes])

# Only the benchmark, which loads a second build of the library, needs this.
AC_CHECK_LIB([dl], [dlopen], [AC_SUBST([LIBDL], [-ldl])], [:])

AC_ARG_ENABLE([translator],
              [AS_HELP_STRING([--disable-translator], [never make or run machine code])])
AS_IF([test "$enable_translator" = no], [AC_DEFINE([M6X09_NO_TRANSLATOR])])

AC_ARG_ENABLE([command],
              [AS_HELP_STRING([--disable-command], [build the libraries without the 6x09 command])])
AM_CONDITIONAL([BUILD_COMMAND], [test "$enable_command" != no])

# The command does without line editing and screenshots when these are missing.
PKG_CHECK_MODULES([LIBEDIT], [libedit], [AC_DEFINE([HAVE_LIBEDIT])], [:])
PKG_CHECK_MODULES([LIBPNG], [libpng], [AC_DEFINE([HAVE_LIBPNG])], [:])

PKG_CHECK_MODULES([JANSSON], [jansson >= 2.14], [have_jansson=yes], [have_jansson=no])
AM_CONDITIONAL([HAVE_JANSSON], [test $have_jansson = yes])
AS_IF([test $have_jansson = yes], [AC_DEFINE([HAVE_JANSSON])],
      [AC_MSG_NOTICE([no Jansson 2.14: "6x09 dap", for editors, is left out])])

PKG_CHECK_MODULES([CHECK], [check >= 0.15 zlib], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test $have_check = yes])
AS_IF([test $have_check = no], [AC_MSG_NOTICE([no Check or no zlib: the C tests are left out])])

AC_ARG_VAR([PYTEST], [the command that runs pytest])
AC_CHECK_PROGS([PYTEST], [pytest-3 pytest])
AM_CONDITIONAL([HAVE_PYTEST], [test -n "$PYTEST"])
AS_IF([test -z "$PYTEST"], [AC_MSG_NOTICE([no pytest: the tests written in Python are left out])])

AC_CONFIG_FILES([Makefile lib6x09/lib6x09.pc lib6x09/lib6x09-boards.pc])
AC_OUTPUT
