/* Stating and solving systems in tests. Points are written as "x,y x,y". */
#ifndef TAUT_TESTS_API_SYSTEM_FIXTURE_H
#define TAUT_TESTS_API_SYSTEM_FIXTURE_H

#include "tests/support/support.h"

typedef struct {
    taut_context *context;
    taut_system *system;
} fixture;

fixture empty_system(void);
fixture system_of(taut_range s, const char *s_corners, taut_range t, const char *t_corners);
void add_path(const fixture *b, const char *bends, const char *extra);
void add_line(const fixture *b, taut_system_end end, const char *through);

/* The second fails the test if anything is undecided. */
const taut_roots *attempted(const fixture *b);
const taut_roots *solved(const fixture *b);

const taut_real *value_of(const taut_roots *roots, size_t index, taut_pair_value which);
/* The closed form, or "". */
const char *closed_form_of(const taut_roots *roots, size_t index, taut_pair_value which);
int excess_of(const fixture *b, const taut_roots *roots, size_t index, const char *bends,
              const char *extra);
/* Whether the bounds of some listed solution hold a pair. */
bool is_listed(const taut_roots *roots, const double pair[4], double slack);

#endif
