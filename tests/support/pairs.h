/* What the tests of the envelope, the diameter and the centre share. */
#ifndef TAUT_TESTS_SUPPORT_PAIRS_H
#define TAUT_TESTS_SUPPORT_PAIRS_H

#include "tests/support/scenes.h"

typedef taut_status (*pairs_finder)(taut_pairs **, taut_context *, const taut_domain *, taut_case);

/* It fails the test if anything is undecided. */
const taut_pairs *pairs_of(pairs_finder find, taut_context *context, const taut_domain *domain,
                           taut_case which);

double pairs_number(const taut_pairs *pairs, size_t index, taut_pair_value which);
const char *pairs_json(taut_context *context, const taut_pairs *pairs);

/* The text of a file in tests/data, without ".wkt". */
const char *case_domain(const char *name);

/* Domain number index of a family of taut-fuzz. */
const char *generated_domain(const char *family, int vertices, int index);

#endif
