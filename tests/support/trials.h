/* A random scene under random rules, as both taut and the brute-force reference have it. */
#ifndef TAUT_TESTS_SUPPORT_TRIALS_H
#define TAUT_TESTS_SUPPORT_TRIALS_H

#include "tests/support/scenes.h"

#include "tests/reference/reference.h"

typedef struct {
    scene scene;
    bool obstacles;
    const char *rule, *wkt;
    reference *reference;
    taut_context *context;
    taut_domain *domain;
} trial;

/* Releases what the last round kept. */
trial start_trial(int round);

/* Also checks which points are in the domain. Among obstacles, some lie very far out. */
scene_point trial_point(const trial *t);

/* Fails with the scene and the two points unless the texts are equal. */
void assert_trial_agrees(const trial *t, const char *from, const char *to, const char *found,
                         const char *expected);

/* The reference for a text, which is released with what else the test keeps. */
reference *kept_reference(const char *wkt, int flags);

#endif
