/* The sign of a term whose ball of doubles holds zero. taut_term_sign_slowly copies what the term
 * needs, and tries in turn:
 *
 *   1. Arb balls at 128 and 512 bits;
 *   2. if the term has a variable, the zero test at a solution (algebra/sign.c), and nothing more;
 *   3. balls of up to four times the bits of the leaves;
 *   4. a formal tower (exact/tower.h), if the leaves hold many square roots;
 *   5. an exact tower, which decides every sign unless it is stopped. */
#include "filters/expression.h"

#include "exact/support/stop.h"
#include "exact/support/table.h"
#include "exact/tower.h"

/* With up to FEW_ROOTS irrational terms in the leaves, the exact tower is small. */
enum { FIRST_PRECISION = 128, SECOND_PRECISION = 512, FEW_SQRTS = 6 };

typedef struct {
    taut_expression *e;
    const taut_expression *other;
    taut_table copies;
    taut_replacement replace;
    void *data;
} importer;

static int import_term(importer *it, int term)
{
    int copy = taut_table_get(&it->copies, &term);
    if (copy >= 0)
        return copy;
    taut_term own = it->other->terms.at[term];
    if (own.kind >= TAUT_TERM_SUM) {
        int a = import_term(it, own.a);
        copy = taut_term_operation(it->e, own.kind, a, import_term(it, own.b));
    } else if (own.kind == TAUT_TERM_VARIABLE && it->replace) {
        copy = it->replace(it->e, &own, it->data);
    } else if (own.kind == TAUT_TERM_CONSTANT && own.a) {
        copy = taut_term_kept(it->e, own.data);
    } else {
        copy = it->e->terms.count;
        TAUT_PUSH(&it->e->terms, own);
    }
    return *taut_table_at(&it->copies, &term) = copy;
}

void taut_expression_rewrite(taut_expression *e, const taut_expression *other, int *terms,
                             int count, taut_replacement replace, void *data)
{
    importer it = {e, other, {.width = 1}, replace, data};
    for (int i = 0; i < count; i++)
        terms[i] = import_term(&it, terms[i]);
    taut_table_clear(&it.copies);
}

void taut_expression_import(taut_expression *e, const taut_expression *other, int *terms, int count)
{
    taut_expression_rewrite(e, other, terms, count, NULL, NULL);
}

/* Without its unit. */
static void add_quantity(taut_sqrt_sum *sum, const taut_term *leaf)
{
    const taut_lengths *lengths = leaf->data;
    fmpq_t value;
    fmpz_t other;
    fmpq_init(value);
    fmpz_init(other);
    if (leaf->kind == TAUT_TERM_CONSTANT) {
        taut_sqrt_sum_add(sum, 1, leaf->data);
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
    taut_sqrt_sum_add_rational(sum, value);
    fmpq_clear(value);
    fmpz_clear(other);
}

void taut_leaf_value(taut_sqrt_sum *value, const taut_term *leaf)
{
    fmpq unit = {1, 1};
    taut_rational_scale(&unit, 2, -leaf->shift);
    add_quantity(value, leaf);
    taut_sqrt_sum_scale(value, &unit);
    taut_sqrt_sum_collect(value);
    fmpq_clear(&unit);
}

static void enclose_leaf(arb_t ball, const taut_term *leaf, slong precision)
{
    const taut_lengths *lengths = leaf->data;
    if (leaf->kind == TAUT_TERM_CONSTANT) {
        taut_sqrt_sum_enclose(ball, leaf->data, precision);
    } else if (leaf->kind != TAUT_TERM_LENGTHS || !lengths->enclose_difference ||
               !lengths->enclose_difference(ball, lengths, leaf->a, leaf->b, precision)) {
        taut_sqrt_sum sum = {0};
        add_quantity(&sum, leaf);
        taut_sqrt_sum_enclose(ball, &sum, precision);
        taut_sqrt_sum_clear(&sum);
    }
    arb_mul_2exp_si(ball, ball, -leaf->shift);
}

void taut_term_enclose(arb_ptr balls, const taut_expression *e, int term, slong precision)
{
    const taut_term *it = &e->terms.at[term];
    if (it->kind == TAUT_TERM_SUM)
        arb_add(balls + term, balls + it->a, balls + it->b, precision);
    else if (it->kind == TAUT_TERM_DIFFERENCE)
        arb_sub(balls + term, balls + it->a, balls + it->b, precision);
    else if (it->kind == TAUT_TERM_PRODUCT)
        arb_mul(balls + term, balls + it->a, balls + it->b, precision);
    else if (it->kind == TAUT_TERM_SQRT)
        arb_sqrtpos(balls + term, balls + it->a, precision);
    else if (it->kind == TAUT_TERM_VARIABLE)
        it->assignment->enclose(balls + term, it->assignment, it->a, precision);
    else
        enclose_leaf(balls + term, it, precision);
}

void taut_expression_enclose(arb_ptr balls, const taut_expression *e, slong precision)
{
    for (int i = 0; i < e->terms.count; i++)
        taut_term_enclose(balls, e, i, precision);
}

taut_ball taut_term_quotient(const taut_expression *e, int numerator, int denominator)
{
    taut_ball ball = taut_ball_divide(e->terms.at[numerator].ball, e->terms.at[denominator].ball);
    for (slong precision = FIRST_PRECISION; !(ball.radius < 0x1p-40 * (1 + fabs(ball.middle)));
         precision *= 2) {
        taut_expression needed = {0};
        int terms[] = {numerator, denominator};
        taut_expression_import(&needed, e, terms, 2);
        arb_ptr balls = _arb_vec_init(needed.terms.count);
        taut_expression_enclose(balls, &needed, precision);
        arb_div(balls, balls + terms[0], balls + terms[1], precision);
        ball = taut_ball_of(balls);
        _arb_vec_clear(balls, needed.terms.count);
        taut_expression_clear(&needed);
    }
    return ball;
}

/* The sign of an expression's last term. A ball of radius zero is the number. */

static int sign_in_balls(taut_kernel *kernel, const taut_expression *e, slong precision)
{
    arb_ptr balls = _arb_vec_init(e->terms.count);
    arb_srcptr last = balls + e->terms.count - 1;
    taut_expression_enclose(balls, e, precision);
    int sign = arb_is_zero(last) ? 0 : taut_sign_in_ball(last);
    _arb_vec_clear(balls, e->terms.count);
    if (sign != TAUT_UNKNOWN_SIGN)
        ++*(sign ? &kernel->decided.balls : &kernel->decided.exact);
    return sign;
}

static int sign_in_tower(const taut_expression *e, const taut_sqrt_sum *leaves, int count,
                         bool formal)
{
    int sqrts = 0;
    for (int i = 0; i < e->terms.count; i++)
        sqrts += e->terms.at[i].kind == TAUT_TERM_SQRT;
    taut_tower tower;
    taut_tower_init(&tower, leaves, count, sqrts, formal);
    taut_tower_number *values = TAUT_NEW(taut_tower_number, e->terms.count), last = NULL;
    for (int i = 0, leaf = 0; i < e->terms.count; values[i++] = last) {
        const taut_term *term = &e->terms.at[i];
        if (term->kind < TAUT_TERM_SUM)
            last = tower.leaves[leaf++];
        else if (term->kind == TAUT_TERM_PRODUCT)
            last = taut_tower_multiply(&tower, values[term->a], values[term->b]);
        else if (term->kind == TAUT_TERM_SQRT)
            last = taut_tower_sqrt(&tower, values[term->a]);
        else
            last = taut_tower_add(&tower, values[term->a], term->kind == TAUT_TERM_SUM ? 1 : -1,
                                  values[term->b]);
    }
    int sign = taut_tower_sign(&tower, last);
    free(values);
    taut_tower_clear(&tower);
    return sign;
}

/* A term of long numbers is often tiny without being zero, and balls show that far sooner than a
 * tower. They go up to the size that a product of a few leaves can cancel. */
static int sign_in_long_balls(taut_kernel *kernel, const taut_expression *e,
                              const taut_sqrt_sum *leaves, int count)
{
    enum { LEAVES_THAT_CANCEL = 4 };
    slong bits = 0;
    for (int i = 0; i < count; i++)
        for (int j = 0; j < leaves[i].count; j++)
            bits = FLINT_MAX(bits, (slong)fmpq_height_bits(&leaves[i].at[j].coefficient));
    int sign = TAUT_UNKNOWN_SIGN;
    for (slong precision = 2L * SECOND_PRECISION;
         sign == TAUT_UNKNOWN_SIGN && precision <= LEAVES_THAT_CANCEL * bits &&
         taut_precision_unless_stopped(precision) == precision;
         precision *= 2)
        sign = sign_in_balls(kernel, e, precision);
    return sign;
}

static int sign_in_towers(taut_kernel *kernel, const taut_expression *e,
                          const taut_sqrt_sum *leaves, int count)
{
    int sqrts = 0;
    for (int i = 0; i < count; i++)
        for (int j = 0; j < leaves[i].count; j++)
            sqrts += !fmpz_is_square(&leaves[i].at[j].radicand);
    int sign = sqrts > FEW_SQRTS ? sign_in_tower(e, leaves, count, true) : TAUT_UNKNOWN_SIGN;
    kernel->decided.exact++;
    return sign == TAUT_UNKNOWN_SIGN ? sign_in_tower(e, leaves, count, false) : sign;
}

static int sign_exactly(taut_kernel *kernel, const taut_expression *e)
{
    for (int i = 0; i < e->terms.count; i++)
        if (e->terms.at[i].kind == TAUT_TERM_VARIABLE)
            return e->terms.at[i].assignment->sign(kernel, e);
    taut_sqrt_sum *leaves = TAUT_NEW(taut_sqrt_sum, e->terms.count);
    int count = 0;
    for (int i = 0; i < e->terms.count; i++)
        if (e->terms.at[i].kind < TAUT_TERM_SUM)
            taut_leaf_value(&leaves[count++], &e->terms.at[i]);
    int sign = sign_in_long_balls(kernel, e, leaves, count);
    if (sign == TAUT_UNKNOWN_SIGN)
        sign = sign_in_towers(kernel, e, leaves, count);
    for (int i = 0; i < count; i++)
        taut_sqrt_sum_clear(&leaves[i]);
    free(leaves);
    return taut_sign_or_unproved(kernel, sign);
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
