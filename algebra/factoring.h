/* Factoring in Z[x] that heeds a stop.
 *
 * FLINT's factoring can take minutes, and has no way to stop it. So a large polynomial is factored
 * on a thread of its own. After a stop nobody waits for that thread, which ends by itself. */
#ifndef TAUT_ALGEBRA_FACTORING_H
#define TAUT_ALGEBRA_FACTORING_H

#include "exact/arithmetic.h"

#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>

/* False, with the factors unchanged, if it is stopped. */
bool taut_factor(fmpz_poly_factor_t factors, const fmpz_poly_t polynomial);

#endif
