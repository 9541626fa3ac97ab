/* Rational points and directed lines. */
#ifndef TESTS_REFERENCE_PLANE_H
#define TESTS_REFERENCE_PLANE_H

#include <gmp.h>
#include <mpfr.h>
#include <stdbool.h>

/* The integers spare the side test every gcd: x = xw / w and y = yw / w, with w > 0. */
typedef struct {
    mpq_t x, y;
    mpz_t xw, yw, w;
} ref_point;

/* a x + b y + c is positive on the left. `value` is working space for the side test. */
typedef struct {
    mpz_t a, b, c, value;
} ref_line;

void ref_point_init(ref_point *p, const mpq_t x, const mpq_t y);
void ref_point_init_middle(ref_point *middle, const ref_point *p, const ref_point *q);
/* The lines must not be parallel. */
void ref_point_init_crossing(ref_point *p, const ref_line *l, const ref_line *m);
void ref_point_clear(ref_point *p);
size_t ref_point_bits(const ref_point *p);

/* -1, 0 or 1, by x and then y: an order that is monotone along every line. */
int ref_compare(const ref_point *p, const ref_point *q);
void ref_distance(mpfr_t distance, const ref_point *p, const ref_point *q);

/* The points must differ. */
void ref_line_init(ref_line *l, const ref_point *from, const ref_point *to);
void ref_line_clear(ref_line *l);

/* 1 on the left, -1 on the right, 0 on the line. */
int ref_side(ref_line *l, const ref_point *p);
/* The side of p + nudge (e, e^2), for nudge = 1 or -1 and an infinitesimal e > 0. Never 0. */
int ref_nudged_side(ref_line *l, const ref_point *p, int nudge);
/* Whether p lies strictly between a and b, the three being collinear. */
bool ref_between(const ref_point *a, const ref_point *p, const ref_point *b);

#endif
