/* Making terms, with their balls of doubles. */
#include "filters/expression.h"

#include "filters/implicit.h"

void taut_expression_clear(taut_expression *e)
{
    for (int i = 0; i < e->kept.count; i++) {
        taut_sqrt_sum_clear(e->kept.at[i]);
        free(e->kept.at[i]);
    }
    TAUT_RELEASE(&e->kept);
    TAUT_RELEASE(&e->terms);
}

static inline int add_term(taut_expression *e, taut_term term, double middle, double radius)
{
    term.ball = taut_ball_rounded(middle, radius);
    TAUT_PUSH(&e->terms, term);
    return e->terms.count - 1;
}

static inline int add_operation(taut_expression *e, taut_term_kind kind, int a, int b)
{
    taut_ball ball = taut_term_apply(kind, e->terms.at[a].ball, e->terms.at[b].ball);
    TAUT_PUSH(&e->terms, (taut_term){.ball = ball, .kind = kind, .a = a, .b = b});
    return e->terms.count - 1;
}

static int add_leaf(taut_expression *e, taut_term term, double middle, double radius)
{
    term.shift = e->shift;
    if (e->unit == 0)
        e->unit = ldexp(1, -e->shift);
    return add_term(e, term, middle * e->unit, radius * e->unit);
}

int taut_term_integer(taut_expression *e, int value)
{
    return add_term(e, (taut_term){.kind = TAUT_TERM_INTEGER, .a = value}, value, 0);
}

int taut_term_constant(taut_expression *e, const taut_sqrt_sum *sum)
{
    arb_t ball;
    arb_init(ball);
    taut_sqrt_sum_enclose(ball, sum, FLINT_BITS);
    int term = add_term(e, (taut_term){.kind = TAUT_TERM_CONSTANT, .data = sum},
                        arf_get_d(arb_midref(ball), ARF_RND_NEAR), mag_get_d(arb_radref(ball)));
    arb_clear(ball);
    return term;
}

int taut_term_kept(taut_expression *e, const taut_sqrt_sum *sum)
{
    TAUT_PUSH(&e->kept, TAUT_NEW(taut_sqrt_sum, 1));
    taut_sqrt_sum_add(TAUT_LAST(&e->kept), 1, sum);
    int term = taut_term_constant(e, TAUT_LAST(&e->kept));
    e->terms.at[term].a = true;
    return term;
}

int taut_term_length(taut_expression *e, const taut_sqrt_sum *sum)
{
    taut_sqrt_sum value = {0};
    taut_leaf_value(&value,
                    &(taut_term){.kind = TAUT_TERM_CONSTANT, .shift = e->shift, .data = sum});
    int term = taut_term_kept(e, &value);
    taut_sqrt_sum_clear(&value);
    return term;
}

int taut_term_rational(taut_expression *e, const fmpq_t value)
{
    taut_sqrt_sum sum = {0};
    taut_sqrt_sum_add_rational(&sum, value);
    int term = taut_term_kept(e, &sum);
    taut_sqrt_sum_clear(&sum);
    return term;
}

int taut_term_offset(taut_expression *e, const taut_point *from, const taut_point *to,
                     taut_axis axis)
{
    if (from->implicit || to->implicit)
        return taut_implicit_offset(e, from, to, axis);
    taut_term term = {
        .kind = axis == TAUT_X ? TAUT_TERM_X_OFFSET : TAUT_TERM_Y_OFFSET, .from = from, .to = to};
    return add_leaf(e, term, axis == TAUT_X ? to->x - from->x : to->y - from->y,
                    from->error + to->error);
}

int taut_term_distance(taut_expression *e, const taut_point *from, const taut_point *to)
{
    if (from->implicit || to->implicit)
        return taut_implicit_distance(e, from, to);
    taut_interval bounds = taut_distance_bounds(from, to);
    return add_leaf(e, (taut_term){.kind = TAUT_TERM_DISTANCE, .from = from, .to = to}, bounds.low,
                    bounds.high - bounds.low);
}

int taut_term_lengths(taut_expression *e, const taut_lengths *lengths, int a, taut_interval of_a,
                      int b, taut_interval of_b)
{
    double a_width = of_a.high - of_a.low, b_width = of_b.high - of_b.low;
    return add_leaf(e, (taut_term){.kind = TAUT_TERM_LENGTHS, .data = lengths, .a = a, .b = b},
                    of_a.low - of_b.low, a_width > b_width ? a_width : b_width);
}

int taut_term_variable(taut_expression *e, taut_assignment *assignment, int variable)
{
    taut_ball ball = assignment ? assignment->balls[variable] : (taut_ball){0, INFINITY};
    return add_term(
        e, (taut_term){.kind = TAUT_TERM_VARIABLE, .assignment = assignment, .a = variable},
        ball.middle, ball.radius);
}

int taut_term_operation(taut_expression *e, taut_term_kind kind, int a, int b)
{
    return add_operation(e, kind, a, b);
}

int taut_term_add(taut_expression *e, int a, int b)
{
    return add_operation(e, TAUT_TERM_SUM, a, b);
}

int taut_term_subtract(taut_expression *e, int a, int b)
{
    return add_operation(e, TAUT_TERM_DIFFERENCE, a, b);
}

int taut_term_multiply(taut_expression *e, int a, int b)
{
    return add_operation(e, TAUT_TERM_PRODUCT, a, b);
}

int taut_term_negate(taut_expression *e, int a)
{
    return taut_term_subtract(e, taut_term_integer(e, 0), a);
}

int taut_term_sqrt(taut_expression *e, int a)
{
    return add_operation(e, TAUT_TERM_SQRT, a, a);
}

int taut_term_dot(taut_expression *e, int a, int b, int c, int d)
{
    int first = taut_term_multiply(e, a, b);
    return taut_term_add(e, first, taut_term_multiply(e, c, d));
}

int taut_term_minor(taut_expression *e, int a, int b, int c, int d)
{
    int first = taut_term_multiply(e, a, b);
    return taut_term_subtract(e, first, taut_term_multiply(e, c, d));
}

taut_point taut_term_approximate_point(const taut_expression *e, const taut_point *base, int x,
                                       int y, int w)
{
    taut_ball below = taut_ball_multiply(e->terms.at[w].ball, (taut_ball){e->unit, 0});
    taut_ball across = taut_ball_add(taut_ball_divide(e->terms.at[x].ball, below),
                                     (taut_ball){base->x, base->error});
    taut_ball up = taut_ball_add(taut_ball_divide(e->terms.at[y].ball, below),
                                 (taut_ball){base->y, base->error});
    if (!(fabs(across.middle) + fabs(up.middle) + across.radius + up.radius < 0x1p+399))
        return (taut_point){.error = INFINITY};
    return (taut_point){
        .x = across.middle, .y = up.middle, .error = fmax(across.radius, up.radius)};
}
