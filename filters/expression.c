/* Making terms, with their balls of doubles. Each radius bounds what the operands' radii can do to
 * the result, plus the rounding of its middle. An overflow leaves an infinite radius, or one that
 * is not a number, and no sign is read from such a ball. */
#include "filters/expression.h"

void taut_expression_clear(taut_expression *e)
{
    TAUT_RELEASE(&e->terms);
}

/* A radius takes at most eight roundings, which 16 eps repays. A fused multiply-add may skip the
 * rounding of an operand's middle; the operand's radius covers the unrounded value too. */
static inline int add_term(taut_expression *e, taut_term term, double middle, double radius)
{
    term.middle = middle;
    term.radius = (radius + TAUT_EPS * fabs(middle)) * (1 + 16 * TAUT_EPS) + TAUT_UNDERFLOW;
    if (!(fabs(middle) < 0x1p+1000 && radius < 0x1p+1000)) /* rounding down saturates silently */
        term.radius = INFINITY;
    TAUT_PUSH(&e->terms, term);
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

int taut_term_constant(taut_expression *e, const taut_root_sum *sum)
{
    arb_t ball;
    arb_init(ball);
    taut_root_sum_enclose(ball, sum, FLINT_BITS);
    int term = add_term(e, (taut_term){.kind = TAUT_TERM_CONSTANT, .source = sum},
                        arf_get_d(arb_midref(ball), ARF_RND_NEAR), mag_get_d(arb_radref(ball)));
    arb_clear(ball);
    return term;
}

int taut_term_offset(taut_expression *e, const taut_point *from, const taut_point *to,
                     taut_axis axis)
{
    taut_term term = {
        .kind = axis == TAUT_X ? TAUT_TERM_X_OFFSET : TAUT_TERM_Y_OFFSET, .from = from, .to = to};
    return add_leaf(e, term, axis == TAUT_X ? to->x - from->x : to->y - from->y,
                    from->error + to->error);
}

int taut_term_distance(taut_expression *e, const taut_point *from, const taut_point *to)
{
    taut_interval bounds = taut_distance_bounds(from, to);
    return add_leaf(e, (taut_term){.kind = TAUT_TERM_DISTANCE, .from = from, .to = to}, bounds.low,
                    bounds.high - bounds.low);
}

int taut_term_lengths(taut_expression *e, const taut_lengths *lengths, int a, taut_interval of_a,
                      int b, taut_interval of_b)
{
    double a_width = of_a.high - of_a.low, b_width = of_b.high - of_b.low;
    return add_leaf(e, (taut_term){.kind = TAUT_TERM_LENGTHS, .source = lengths, .a = a, .b = b},
                    of_a.low - of_b.low, a_width > b_width ? a_width : b_width);
}

int taut_term_add(taut_expression *e, int a, int b)
{
    const taut_term *p = &e->terms.at[a], *q = &e->terms.at[b];
    return add_term(e, (taut_term){.kind = TAUT_TERM_SUM, .a = a, .b = b}, p->middle + q->middle,
                    p->radius + q->radius);
}

int taut_term_subtract(taut_expression *e, int a, int b)
{
    const taut_term *p = &e->terms.at[a], *q = &e->terms.at[b];
    return add_term(e, (taut_term){.kind = TAUT_TERM_DIFFERENCE, .a = a, .b = b},
                    p->middle - q->middle, p->radius + q->radius);
}

int taut_term_multiply(taut_expression *e, int a, int b)
{
    const taut_term *p = &e->terms.at[a], *q = &e->terms.at[b];
    return add_term(e, (taut_term){.kind = TAUT_TERM_PRODUCT, .a = a, .b = b},
                    p->middle * q->middle,
                    fabs(p->middle) * q->radius + (fabs(q->middle) + q->radius) * p->radius);
}

int taut_term_negate(taut_expression *e, int a)
{
    return taut_term_subtract(e, taut_term_integer(e, 0), a);
}

/* |sqrt(x) - sqrt(m)| = |x - m| / (sqrt(x) + sqrt(m)) */
int taut_term_root(taut_expression *e, int a)
{
    const taut_term *p = &e->terms.at[a];
    taut_term term = {.kind = TAUT_TERM_ROOT, .a = a, .b = a};
    if (!(p->middle > p->radius))
        return add_term(e, term, 0, sqrt(2 * p->radius));
    double root = sqrt(p->middle);
    return add_term(e, term, root, p->radius / root);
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

/* For balls x and w with w > 0, |x/w - q| <= (radius(x) + |q| radius(w)) / min w, where q is the
 * quotient of their middles. Doubling pays for the roundings here. */
taut_point taut_term_blurred_point(const taut_expression *e, const taut_point *anchor, int x, int y,
                                   int w)
{
    const taut_term *p = &e->terms.at[x], *q = &e->terms.at[y], *below = &e->terms.at[w];
    if (!(below->middle > 2 * below->radius))
        return (taut_point){.error = INFINITY};
    double dx = p->middle / below->middle, dy = q->middle / below->middle,
           size = fabs(dx) + fabs(dy);
    double spread =
        (p->radius + q->radius + size * below->radius) / (below->middle - below->radius);
    taut_point blurred = {.x = anchor->x + dx / e->unit, .y = anchor->y + dy / e->unit};
    blurred.error = 2 * ((spread + TAUT_EPS * size + TAUT_UNDERFLOW) / e->unit + anchor->error +
                         TAUT_EPS * (fabs(blurred.x) + fabs(blurred.y)));
    bool small = fabs(blurred.x) + fabs(blurred.y) < 0x1p+399 && blurred.error < 0x1p+399;
    return small ? blurred : (taut_point){.error = INFINITY};
}
