AC_PREREQ([2.69])
AC_INIT([taut], [1.0.0])
AC_CONFIG_SRCDIR([oracle/taut.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([build-aux/m4])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
LT_INIT
AC_PROG_AWK
AC_PROG_LN_S
AC_CHECK_TOOL([OBJCOPY], [objcopy], [:])

dnl GCC 11 and 12 take an fmpq_t for its first member once that has been used, and then warn of an
dnl overflow at every call that is given the whole.
AC_MSG_CHECKING([whether $CC has GCC's warnings on the sizes of array arguments])
saved_CFLAGS=$CFLAGS
CFLAGS="$CFLAGS -Werror -Wstringop-overflow -Wstringop-overread"
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([])],
  [AC_MSG_RESULT([yes]); FMPQ_CFLAGS="-Wno-stringop-overflow -Wno-stringop-overread"],
  [AC_MSG_RESULT([no])])
CFLAGS=$saved_CFLAGS
AC_SUBST([FMPQ_CFLAGS])

dnl A flag for the linker counts too: -ffast-math there makes the process flush subnormal numbers.
AC_MSG_CHECKING([whether floating point follows IEEE 754])
for flag in $CC $CPPFLAGS $CFLAGS $LDFLAGS; do
  AS_CASE([$flag],
    [-Ofast | -ffast-math | -funsafe-math-optimizations | -fassociative-math | -freciprocal-math | \
     -ffinite-math-only | -fno-honor-nans | -fno-honor-infinities | -fno-signed-zeros | \
     -fapprox-func | -ffp-model=fast* | -ffp-model=aggressive | -mdaz-ftz | -mpc32 | -mpc64 | \
     -fdenormal-fp-math=*preserve-sign* | -fdenormal-fp-math=*positive-zero*],
    [AC_MSG_RESULT([no])
     AC_MSG_ERROR([taut needs IEEE 754 arithmetic: build without $flag])])
done
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[#include "$srcdir/exact/floating_point.h"]])],
  [AC_MSG_RESULT([yes])],
  [AC_MSG_RESULT([no])
   AC_MSG_ERROR([taut needs IEEE 754 arithmetic; config.log names the flag that breaks it])])

dnl TAUT_REQUIRE(header, function, libraries, Debian package)
AC_DEFUN([TAUT_REQUIRE], [
  AC_CHECK_HEADER([$1], [], [AC_MSG_ERROR([$1 is missing; on Debian it is in $4])])
  AC_SEARCH_LIBS([$2], [$3], [], [AC_MSG_ERROR([no library has $2; on Debian it is in $4])])
])

dnl POSIX promises -lm, and a search for one of its built-in functions fails under -Werror.
LIBS="-lm $LIBS"
AC_SEARCH_LIBS([pthread_create], [pthread])
AC_SEARCH_LIBS([iconv_open], [iconv])
TAUT_REQUIRE([gmp.h], [__gmpz_init], [gmp], [libgmp-dev])
TAUT_REQUIRE([mpfr.h], [mpfr_init2], [mpfr], [libmpfr-dev])
TAUT_REQUIRE([flint/fmpq.h], [fmpq_add], [flint], [libflint-dev])
TAUT_REQUIRE([yajl/yajl_parse.h], [yajl_parse], [yajl], [libyajl-dev])
dnl FLINT 3 holds Arb; with FLINT 2.9 it is a library of its own.
AC_SEARCH_LIBS([arb_sqrt_fmpz], [flint-arb arb], [],
  [AC_MSG_ERROR([Arb is missing; on Debian 12 it is in libflint-arb-dev])])

AC_MSG_CHECKING([whether FLINT has thread-local storage])
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[#include <flint/flint.h>]],
    [[_Static_assert(FLINT_USES_TLS, "");]])],
  [AC_MSG_RESULT([yes])],
  [AC_MSG_RESULT([no])
   AC_MSG_ERROR([taut needs a FLINT with thread-local storage: build that with --enable-tls])])

AC_MSG_CHECKING([whether FLINT is 2.9 or later, with the headers of Arb])
saved_CPPFLAGS=$CPPFLAGS
CPPFLAGS="$CPPFLAGS -I$srcdir"
AC_COMPILE_IFELSE([AC_LANG_PROGRAM([[#include "exact/arithmetic.h"]],
    [[_Static_assert(__FLINT_RELEASE >= 20900, "");]])],
  [AC_MSG_RESULT([yes])],
  [AC_MSG_RESULT([no])
   AC_MSG_ERROR([taut needs FLINT 3, or FLINT 2.9 with Arb; CPPFLAGS and LDFLAGS can name another])])
CPPFLAGS=$saved_CPPFLAGS

AC_CHECK_LIB([cmocka], [_cmocka_run_group_tests], [:],
  [AC_MSG_WARN([make check needs cmocka; on Debian it is in libcmocka-dev])])

AC_CONFIG_FILES([Makefile taut.pc])
AC_OUTPUT
