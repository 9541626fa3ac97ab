/* The true answers, as a corpus stores them. */
#ifndef TAUT_FUZZ_ANSWERS_H
#define TAUT_FUZZ_ANSWERS_H

#include "fuzz/trial.h"

/* The members that follow those of the query; none if the answer is undecided. */
void put_certified_answer(FILE *out, const settings *s, const trial *t, query q);

#endif
