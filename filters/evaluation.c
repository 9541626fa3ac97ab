/* The stages after the doubles: a formula in Arb balls, and exactly. */
#include "filters/evaluation.h"

#include "exact/support/table.h"

/* With up to FEW_ROOTS irrational terms in the leaves, the exact tower is small. */
enum { FIRST_PRECISION = 128, SECOND_PRECISION = 512, FEW_ROOTS = 6 };

static int import_term(taut_expression *e, const taut_expression *other, taut_table *copies,
                       int term)
{
    int known = taut_table_get(copies, &term);
    if (known >= 0)
        return known;
    taut_term copy = other->terms.at[term];
    if (copy.kind >= TAUT_TERM_SUM) {
        copy.a = import_term(e, other, copies, copy.a);
        copy.b = import_term(e, other, copies, copy.b);
    }
    TAUT_PUSH(&e->terms, copy);
    return *taut_table_at(copies, &term) = e->terms.count - 1;
}

void taut_expression_import(taut_expression *e, const taut_expression *other, int *terms, int count)
{
    taut_table copies = {.width = 1};
    for (int i = 0; i < count; i++)
        terms[i] = import_term(e, other, &copies, terms[i]);
    taut_table_clear(&copies);
}

/* Without its unit. */
static void add_quantity(taut_root_sum *sum, const taut_term *leaf)
{
    const taut_lengths *lengths = leaf->source;
    fmpq_t value;
    fmpz_t other;
    fmpq_init(value);
    fmpz_init(other);
    if (leaf->kind == TAUT_TERM_CONSTANT) {
        taut_root_sum_add(sum, 1, leaf->source);
    } else if (leaf->kind == TAUT_TERM_DISTANCE) {
        taut_add_distance(sum, 1, leaf->from, leaf->to);
    } else if (leaf->kind == TAUT_TERM_LENGTHS) {
        lengths->add_difference(sum, lengths, leaf->a, leaf->b);
    } else if (leaf->kind == TAUT_TERM_INTEGER) {
        fmpq_set_si(value, leaf->a, 1);
    } else {
        bool is_x = leaf->kind == TAUT_TERM_X_OFFSET;
        taut_point_difference(is_x ? fmpq_numref(value) : other, is_x ? other : fmpq_numref(value),
                              leaf->from, leaf->to);
        fmpz_mul(fmpq_denref(value), &leaf->from->W, &leaf->to->W);
        fmpq_canonicalise(value);
    }
    taut_root_sum_add_rational(sum, value);
    fmpq_clear(value);
    fmpz_clear(other);
}

static void enclose_leaf(arb_t ball, const taut_term *leaf, taut_root_sum *scratch, slong precision)
{
    const taut_lengths *lengths = leaf->source;
    if (leaf->kind != TAUT_TERM_LENGTHS ||
        !lengths->enclose_difference(ball, lengths, leaf->a, leaf->b, precision)) {
        taut_root_sum_zero(scratch);
        add_quantity(scratch, leaf);
        taut_root_sum_enclose(ball, scratch, precision);
    }
    arb_mul_2exp_si(ball, ball, -leaf->shift);
}

void taut_expression_enclose(arb_ptr balls, const taut_expression *e, slong precision)
{
    taut_expression_enclose_at(balls, e, NULL, precision);
}

void taut_expression_enclose_at(arb_ptr balls, const taut_expression *e, const arb_t variable,
                                slong precision)
{
    taut_root_sum scratch = {0};
    for (int i = 0; i < e->terms.count; i++) {
        const taut_term *term = &e->terms.at[i];
        if (term->kind == TAUT_TERM_SUM)
            arb_add(balls + i, balls + term->a, balls + term->b, precision);
        else if (term->kind == TAUT_TERM_DIFFERENCE)
            arb_sub(balls + i, balls + term->a, balls + term->b, precision);
        else if (term->kind == TAUT_TERM_PRODUCT)
            arb_mul(balls + i, balls + term->a, balls + term->b, precision);
        else if (term->kind == TAUT_TERM_ROOT)
            arb_sqrtpos(balls + i, balls + term->a, precision);
        else if (term->kind == TAUT_TERM_VARIABLE && variable)
            arb_set(balls + i, variable);
        else
            enclose_leaf(balls + i, term, &scratch, precision);
    }
    taut_root_sum_clear(&scratch);
}

/* The sign of an expression's last term. A ball of radius zero is the number. */

static int sign_in_balls(taut_kernel *kernel, const taut_expression *e, slong precision)
{
    arb_ptr balls = _arb_vec_init(e->terms.count);
    arb_srcptr last = balls + e->terms.count - 1;
    taut_expression_enclose(balls, e, precision);
    int sign = arb_is_positive(last)   ? 1
               : arb_is_negative(last) ? -1
               : arb_is_zero(last)     ? 0
                                       : TAUT_UNKNOWN_SIGN;
    _arb_vec_clear(balls, e->terms.count);
    if (sign != TAUT_UNKNOWN_SIGN)
        ++*(sign ? &kernel->decided.balls : &kernel->decided.exact);
    return sign;
}

void taut_leaves_init(taut_leaves *leaves, const taut_expression *e)
{
    *leaves = (taut_leaves){.sums = TAUT_NEW(taut_root_sum, e->terms.count)};
    fmpq_t unit;
    fmpq_init(unit);
    for (int i = 0; i < e->terms.count; i++) {
        if (e->terms.at[i].kind >= TAUT_TERM_VARIABLE)
            continue;
        taut_root_sum *leaf = &leaves->sums[leaves->count++];
        add_quantity(leaf, &e->terms.at[i]);
        fmpq_one(unit);
        taut_rational_scale(unit, 2, -e->terms.at[i].shift);
        taut_root_sum_scale(leaf, unit);
        taut_root_sum_collect(leaf);
        for (int j = 0; j < leaf->count; j++)
            leaves->roots += !fmpz_is_square(&leaf->at[j].radicand);
    }
    leaves->are_long = leaves->roots > FEW_ROOTS;
    fmpq_clear(unit);
}

void taut_leaves_clear(taut_leaves *leaves)
{
    for (int i = 0; i < leaves->count; i++)
        taut_root_sum_clear(&leaves->sums[i]);
    free(leaves->sums);
}

taut_tower_number taut_expression_in_tower(taut_tower *tower, const taut_expression *e,
                                           const taut_leaves *leaves, bool formal)
{
    int roots = 0;
    for (int i = 0; i < e->terms.count; i++)
        roots += e->terms.at[i].kind == TAUT_TERM_ROOT;
    taut_tower_init(tower, leaves->sums, leaves->count, roots, formal);
    taut_tower_number *values = TAUT_NEW(taut_tower_number, e->terms.count), last = NULL;
    for (int i = 0, leaf = 0; i < e->terms.count; values[i++] = last) {
        const taut_term *term = &e->terms.at[i];
        if (term->kind < TAUT_TERM_VARIABLE)
            last = tower->leaves[leaf++];
        else if (term->kind == TAUT_TERM_VARIABLE)
            last = taut_tower_unknown(tower);
        else if (term->kind == TAUT_TERM_PRODUCT)
            last = taut_tower_multiply(tower, values[term->a], values[term->b]);
        else if (term->kind == TAUT_TERM_ROOT)
            last = taut_tower_root(tower, values[term->a]);
        else
            last = taut_tower_add(tower, values[term->a], term->kind == TAUT_TERM_SUM ? 1 : -1,
                                  values[term->b]);
    }
    free(values);
    return last;
}

static int sign_in_tower(const taut_expression *e, const taut_leaves *leaves, bool formal)
{
    taut_tower tower;
    int sign = taut_tower_sign(&tower, taut_expression_in_tower(&tower, e, leaves, formal));
    taut_tower_clear(&tower);
    return sign;
}

static int sign_exactly(taut_kernel *kernel, const taut_expression *e)
{
    taut_leaves leaves;
    taut_leaves_init(&leaves, e);
    int sign = leaves.are_long ? sign_in_tower(e, &leaves, true) : TAUT_UNKNOWN_SIGN;
    if (sign == TAUT_UNKNOWN_SIGN)
        sign = sign_in_tower(e, &leaves, false);
    kernel->decided.exact++;
    taut_leaves_clear(&leaves);
    return sign;
}

int taut_term_sign_slowly(taut_kernel *kernel, const taut_expression *e, int term)
{
    taut_expression needed = {0};
    taut_expression_import(&needed, e, &term, 1);
    int sign = sign_in_balls(kernel, &needed, FIRST_PRECISION);
    if (sign == TAUT_UNKNOWN_SIGN)
        sign = sign_in_balls(kernel, &needed, SECOND_PRECISION);
    if (sign == TAUT_UNKNOWN_SIGN)
        sign = sign_exactly(kernel, &needed);
    taut_expression_clear(&needed);
    return sign;
}
