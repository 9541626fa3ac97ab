/* A stated system in its variables, each of which runs from 0 to 1. Both ends are affine in those,
 * so a link that moves has the length sqrt(x^2 + y^2) for two forms x and y. It has a kink where
 * both vanish. On a cell on which they are multiples of one form l, the length is c |l|. */
#ifndef TAUT_ORACLE_API_SYSTEM_MODEL_H
#define TAUT_ORACLE_API_SYSTEM_MODEL_H

#include "oracle/api/system.h"
#include "oracle/api/system_cell.h"

typedef struct {
    taut_form x, y;
} taut_link;

/* A constant, and the lengths of links with signs: a path's length, or the difference of two. */
typedef struct {
    int count, signs[4];
    taut_link links[4];
    taut_sqrt_sum constant;
} taut_link_sum;

/* Two vectors that must be parallel. */
typedef struct {
    taut_link u, v;
} taut_alignment;

typedef struct {
    taut_form_store store;
    int variables;
    taut_link ends[2];
    TAUT_ARRAY(taut_link_sum) paths, ties; /* each path less the first, unless it repeats one */
    TAUT_ARRAY(taut_alignment) lines;
} taut_model;

void taut_model_init(taut_model *model, const taut_system *system);
void taut_model_clear(taut_model *model);

/* The constants of these two must be cleared. In a difference, equal links cancel. */
taut_link_sum taut_model_path(taut_form_store *store, const taut_model *model,
                              const taut_xys *points, const taut_stated_path *path);
taut_link_sum taut_link_sum_subtract(const taut_link_sum *a, const taut_link_sum *b);

/* The sign of a path's length less that of one among the first few that has the same links;
 * TAUT_UNKNOWN_SIGN if none has. */
int taut_model_compare(const taut_model *model, const taut_link_sum *path, int count);

/* That form l, or NULL if there is none. */
taut_form taut_link_factor(const taut_polytope *cell, taut_link link);

/* If the cross product of the vectors is one affine factor on a cell, or two of which one is that
 * of a vector, sets those. Returns how many there are. */
int taut_alignment_factors(taut_form factors[2], taut_form_store *store, const taut_polytope *cell,
                           taut_alignment line);

/* Writes terms in a cell's own variables. Set the first three, and zero the rest. */
typedef struct {
    taut_expression *e;
    const taut_polytope *cell;
    taut_assignment *assignment; /* or NULL */
    TAUT_ARRAY(taut_link) links; /* those that are written, and their terms */
    taut_ints lengths;
} taut_cell_writer;

void taut_cell_writer_clear(taut_cell_writer *writer);

/* c |l| is written as c l or -c l only if l keeps that sign all over the cell. */
int taut_link_sum_term(taut_cell_writer *writer, const taut_link_sum *sum);
int taut_alignment_term(taut_cell_writer *writer, taut_alignment line);

#endif
