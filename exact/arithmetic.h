/* The arithmetic libraries. This header hides whether Arb is part of FLINT (3) or apart (2.9). */
#ifndef TAUT_EXACT_ARITHMETIC_H
#define TAUT_EXACT_ARITHMETIC_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include <gmp.h>
#include <mpfr.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz.h>
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

#if __FLINT_RELEASE >= 30000
#include <flint/acb.h>
#include <flint/arb.h>
#include <flint/arb_fmpz_poly.h>
#include <flint/arb_mat.h>
#include <flint/arb_poly.h>
#else
#include <acb.h>
#include <arb.h>
#include <arb_fmpz_poly.h>
#include <arb_mat.h>
#include <arb_poly.h>
#endif

#include "exact/floating_point.h"

/* Otherwise all threads share FLINT's cache of integers, with no lock. */
#if !FLINT_USES_TLS
#error "taut needs a FLINT with thread-local storage: build that with --enable-tls"
#endif

_Static_assert(FLINT_BITS == 64, "taut needs a 64-bit machine");

/* fmpz_addmul_si and fmpz_submul_si of FLINT 2.9 can leave a zero that fmpz_is_zero denies. */
#pragma GCC poison fmpz_addmul_si fmpz_submul_si

static inline int taut_sign_of(int value)
{
    return (value > 0) - (value < 0);
}

#endif
