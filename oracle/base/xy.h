/* Points in the user's own coordinates. */
#ifndef TAUT_ORACLE_BASE_XY_H
#define TAUT_ORACLE_BASE_XY_H

#include "oracle/base/real.h"

struct taut_xy {
    fmpq x, y;
};

typedef TAUT_ARRAY(taut_xy) taut_xys;

void taut_xy_init(taut_xy *xy);
void taut_xy_clear(taut_xy *xy);
void taut_xy_set(taut_xy *xy, const taut_xy *other);
bool taut_xy_equal(const taut_xy *a, const taut_xy *b);
/* False unless both coordinates are known to be rational. */
bool taut_xy_set_if_rational(taut_xy *xy, const taut_real_point *point);
/* A point that is near enough for any picture. */
void taut_xy_set_near(taut_xy *xy, const taut_real_point *point);
/* The origin, for taut_xy_free to release. */
taut_xy *taut_xy_new(void);

/* Adds "(x, y)" exactly, or for a message, where a long coordinate is rounded and marked "~". */
void taut_xy_add_exact(taut_text *out, const taut_xy *xy);
void taut_xy_add_brief(taut_text *out, const taut_xy *xy);

/* Appends the origin. */
taut_xy *taut_xys_extend(taut_xys *xys);
void taut_xys_clear(taut_xys *xys);

/* On failure the message quotes the text and gives the cause. */
taut_status taut_read_number(fmpq_t value, taut_context *context, taut_span text,
                             taut_rounding rounding);
/* Reads two coordinates, rounded as the context says. */
taut_status taut_read_xy(taut_xy *xy, taut_context *context, taut_span x, taut_span y);
bool taut_read_integer(int *value, taut_span text);

#endif
