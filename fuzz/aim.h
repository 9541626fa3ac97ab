/* Queries, aimed where programs break. */
#ifndef TAUT_FUZZ_AIM_H
#define TAUT_FUZZ_AIM_H

#include "fuzz/trial.h"

/* Adds the settings' number of queries to a settled trial, or fewer if it has no room for ends.
 * Some come from the family's suggestions. */
void aim_queries(trial *t, const settings *s, dice *d, const query *suggestions, int count);

#endif
