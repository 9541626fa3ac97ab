#include "tests/reference/plane.h"

void ref_point_init(ref_point *p, const mpq_t x, const mpq_t y)
{
    mpq_inits(p->x, p->y, NULL);
    mpz_inits(p->xw, p->yw, p->w, NULL);
    mpq_set(p->x, x);
    mpq_set(p->y, y);
    mpz_lcm(p->w, mpq_denref(x), mpq_denref(y));
    mpz_divexact(p->xw, p->w, mpq_denref(x));
    mpz_mul(p->xw, p->xw, mpq_numref(x));
    mpz_divexact(p->yw, p->w, mpq_denref(y));
    mpz_mul(p->yw, p->yw, mpq_numref(y));
}

void ref_point_init_middle(ref_point *middle, const ref_point *p, const ref_point *q)
{
    mpq_t x, y;
    mpq_inits(x, y, NULL);
    mpq_add(x, p->x, q->x);
    mpq_add(y, p->y, q->y);
    mpq_div_2exp(x, x, 1);
    mpq_div_2exp(y, y, 1);
    ref_point_init(middle, x, y);
    mpq_clears(x, y, NULL);
}

static void determinant(mpz_t out, const mpz_t a, const mpz_t b, const mpz_t c, const mpz_t d)
{
    mpz_mul(out, a, d);
    mpz_submul(out, b, c);
}

void ref_point_init_crossing(ref_point *p, const ref_line *l, const ref_line *m)
{
    mpq_t x, y;
    mpq_inits(x, y, NULL);
    determinant(mpq_numref(x), l->b, l->c, m->b, m->c);
    determinant(mpq_numref(y), l->c, l->a, m->c, m->a);
    determinant(mpq_denref(x), l->a, l->b, m->a, m->b);
    mpz_set(mpq_denref(y), mpq_denref(x));
    mpq_canonicalize(x);
    mpq_canonicalize(y);
    ref_point_init(p, x, y);
    mpq_clears(x, y, NULL);
}

void ref_point_clear(ref_point *p)
{
    mpq_clears(p->x, p->y, NULL);
    mpz_clears(p->xw, p->yw, p->w, NULL);
}

size_t ref_point_bits(const ref_point *p)
{
    mpz_srcptr larger = mpz_cmpabs(p->xw, p->yw) > 0 ? p->xw : p->yw;
    return mpz_sizeinbase(mpz_cmpabs(larger, p->w) > 0 ? larger : p->w, 2);
}

int ref_compare(const ref_point *p, const ref_point *q)
{
    int order = mpq_equal(p->x, q->x) ? mpq_cmp(p->y, q->y) : mpq_cmp(p->x, q->x);
    return (order > 0) - (order < 0);
}

void ref_distance(mpfr_t distance, const ref_point *p, const ref_point *q)
{
    mpz_t dx, dy, w;
    mpz_inits(dx, dy, w, NULL);
    determinant(dx, p->xw, p->w, q->xw, q->w);
    determinant(dy, p->yw, p->w, q->yw, q->w);
    mpz_mul(w, p->w, q->w);
    mpz_mul(dx, dx, dx);
    mpz_addmul(dx, dy, dy);
    mpfr_set_z(distance, dx, MPFR_RNDN);
    mpfr_sqrt(distance, distance, MPFR_RNDN);
    mpfr_div_z(distance, distance, w, MPFR_RNDN);
    mpz_clears(dx, dy, w, NULL);
}

void ref_line_init(ref_line *l, const ref_point *from, const ref_point *to)
{
    mpz_inits(l->a, l->b, l->c, l->value, NULL);
    determinant(l->a, from->yw, from->w, to->yw, to->w);
    determinant(l->b, from->w, from->xw, to->w, to->xw);
    determinant(l->c, from->xw, from->yw, to->xw, to->yw);
}

void ref_line_clear(ref_line *l)
{
    mpz_clears(l->a, l->b, l->c, l->value, NULL);
}

int ref_side(ref_line *l, const ref_point *p)
{
    mpz_mul(l->value, l->a, p->xw);
    mpz_addmul(l->value, l->b, p->yw);
    mpz_addmul(l->value, l->c, p->w);
    return mpz_sgn(l->value);
}

int ref_nudged_side(ref_line *l, const ref_point *p, int nudge)
{
    int side = ref_side(l, p);
    if (side)
        return side;
    return nudge * (mpz_sgn(l->a) ? mpz_sgn(l->a) : mpz_sgn(l->b));
}

bool ref_between(const ref_point *a, const ref_point *p, const ref_point *b)
{
    return ref_compare(a, p) * ref_compare(p, b) > 0;
}
