/* The sequence of trials of a seed. Each depends on the settings and its own index alone. */
#ifndef TAUT_FUZZ_GENERATOR_H
#define TAUT_FUZZ_GENERATOR_H

#include "fuzz/families/families.h"

typedef struct {
    const settings *settings;
    const family *mix[FAMILIES];
    int mixed;
    shape map; /* of --from */
} generator;

/* Both die if the settings leave nothing to generate. */
void generator_init(generator *g, const settings *s);
trial generator_trial(const generator *g, int index);
void generator_clear(generator *g);

#endif
