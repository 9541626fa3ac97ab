/* The terms of an expression (filters/expression.h) as Taylor models, given models of its free
 * variables; and their derivatives, by forward differentiation. So one formula serves for balls,
 * for series and for the zero test. The cost is one operation on models for each term that
 * varies. */
#ifndef TAUT_ALGEBRA_FORMULA_H
#define TAUT_ALGEBRA_FORMULA_H

#include "algebra/model.h"

typedef struct {
    unsigned depends; /* the set of its free variables */
    slong bits;       /* of its ball, if it is constant; 0 before that is known */
} taut_formula_term;

/* An expression with the balls of its constants. It may grow between evaluations. Set e's shift,
 * and zero the rest. */
typedef struct {
    taut_expression e;
    TAUT_ARRAY(taut_formula_term) terms;
    TAUT_ARRAY(arb_struct) balls;
    slong spare_bits; /* that the constants lose by cancellation */
} taut_formula;

void taut_formula_clear(taut_formula *formula);

/* A ball round a term without free variables. It holds until the next call. */
arb_srcptr taut_formula_constant(taut_formula *formula, int term, slong bits);
taut_model taut_formula_model(const taut_arithmetic *in, taut_formula *formula, int term);

/* The values that are known so far, by term. The caller may set some in advance. */
typedef struct {
    const taut_arithmetic *in;
    taut_formula *formula;
    const taut_model *variables;
    taut_model *values;
    /* 0, or a square root of a sum of squares that are zero at u = 0. It is continued analytically
     * from u > 0. */
    int kink;
} taut_evaluation;

taut_evaluation taut_evaluation_begin(const taut_arithmetic *in, taut_formula *formula,
                                      const taut_model *variables);
void taut_evaluation_end(taut_evaluation *it);

taut_model taut_evaluation_value(taut_evaluation *it, int term);

/* The derivatives of some terms by one variable. */
void taut_evaluation_slopes(taut_model *slopes, taut_evaluation *it, const int *terms, int count,
                            int variable);

#endif
