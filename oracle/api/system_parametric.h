/* A stated system in its variables, each of which runs from 0 to 1. Both s and t are affine in
 * those, so a link that moves has the length sqrt(x^2 + y^2) for two affine forms x and y. It has a
 * kink where both vanish. On a polytope on which they are multiples of one form l, the length is
 * c |l|, and the kink is the hyperplane l = 0. */
#ifndef TAUT_ORACLE_API_SYSTEM_PARAMETRIC_H
#define TAUT_ORACLE_API_SYSTEM_PARAMETRIC_H

#include "oracle/api/system.h"
#include "oracle/api/system_polytope.h"

/* A point or a link that moves with the variables. */
typedef struct {
    taut_affine_form x, y;
} taut_affine_vector;

/* A constant, and the lengths of links with signs: a path's length, or the difference of two. */
typedef struct {
    int count, signs[4];
    taut_affine_vector links[4];
    taut_sqrt_sum constant;
} taut_link_sum;

/* Two vectors that must be parallel. */
typedef struct {
    taut_affine_vector u, v;
} taut_alignment;

typedef struct {
    taut_polytope_store store;
    int variables;
    taut_affine_vector ends[2];
    TAUT_ARRAY(taut_link_sum) paths, ties; /* each path less the first, unless it repeats one */
    TAUT_ARRAY(taut_alignment) lines;
} taut_parametric_system;

void taut_parametric_init(taut_parametric_system *parametric, const taut_system *system);
void taut_parametric_clear(taut_parametric_system *parametric);

/* The constants of these two must be cleared. In a difference, equal links cancel. */
taut_link_sum taut_parametric_path(taut_polytope_store *store,
                                   const taut_parametric_system *parametric, const taut_xys *points,
                                   const taut_stated_path *path);
taut_link_sum taut_link_sum_subtract(const taut_link_sum *a, const taut_link_sum *b);

/* The sign of a path's length less that of one among the first few that has the same links;
 * TAUT_UNKNOWN_SIGN if none has. */
int taut_parametric_compare(const taut_parametric_system *parametric, const taut_link_sum *path,
                            int count);

/* The form l for which the link has the length c |l| on the polytope, or NULL if there is none. */
taut_affine_form taut_link_factor(const taut_polytope *polytope, taut_affine_vector link);

/* If the cross product of the vectors is one affine factor on a polytope, or two of which one is
 * that of a vector, sets those. Returns how many there are. */
int taut_alignment_factors(taut_affine_form factors[2], taut_polytope_store *store,
                           const taut_polytope *polytope, taut_alignment line);

/* Writes terms in a polytope's own variables. Set the first three, and zero the rest. */
typedef struct {
    taut_expression *e;
    const taut_polytope *polytope;
    taut_assignment *assignment;          /* or NULL */
    TAUT_ARRAY(taut_affine_vector) links; /* those that are written, and their terms */
    taut_ints lengths;
} taut_term_writer;

void taut_term_writer_clear(taut_term_writer *writer);

/* c |l| is written as c l or -c l only if l keeps that sign all over the polytope. */
int taut_link_sum_term(taut_term_writer *writer, const taut_link_sum *sum);
int taut_alignment_term(taut_term_writer *writer, taut_alignment line);

#endif
