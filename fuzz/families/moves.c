/* Moves that keep a domain's form and strain its arithmetic. Squares of coordinates stay within the
 * range of the type, so a program is not blamed for overflowing on them. */
#include "fuzz/families/families.h"

#include <float.h>
#include <math.h>

enum { MOST_ULPS = 3 };

typedef struct {
    double xx, xy, yx, yy;
    point shift;
} affine;

static point mapped(point p, const void *data)
{
    const affine *m = data;
    return (point){fma(m->xx, p.x, fma(m->xy, p.y, m->shift.x)),
                   fma(m->yx, p.x, fma(m->yy, p.y, m->shift.y))};
}

static void scale(draft *d, double factor)
{
    trial_transform(&d->trial, mapped, &(affine){.xx = factor, .yy = factor});
}

void move_by_factor(draft *d, point factor)
{
    trial_transform(&d->trial, mapped, &(affine){factor.x, -factor.y, factor.y, factor.x, {0, 0}});
}

void move_far(draft *d)
{
    if (d->trial.shape.point_count == 0)
        return;
    int most = (d->settings->single_precision ? 12 : 40) - d->attempt;
    int bits = ilogb(box_size(shape_box(&d->trial.shape))) + between(&d->dice, most / 3, most);
    affine shift = {.xx = 1, .yy = 1};
    shift.shift.x = ldexp(between(&d->dice, 1, 3), bits);
    shift.shift.y = ldexp(between(&d->dice, -3, 3), bits);
    trial_transform(&d->trial, mapped, &shift);
}

/* Most are within a few powers of ten of the epsilons that programs use. */
static int random_exponent(draft *d)
{
    if (d->settings->single_precision)
        return between(&d->dice, 10, 30);
    return between(&d->dice, 16, one_in(&d->dice, 4) ? 200 : 50);
}

void move_tiny(draft *d)
{
    scale(d, ldexp(1, -random_exponent(d)));
}

void move_huge(draft *d)
{
    scale(d, ldexp(1, random_exponent(d)));
}

static double nudged_number(const settings *s, double number, double size, int steps)
{
    int digits = s->single_precision ? FLT_MANT_DIG : DBL_MANT_DIG;
    return number + ldexp(steps, ilogb(fmax(fabs(number), size / 16)) + 1 - digits);
}

point nudged(const settings *s, point p, double size, uint64_t bits)
{
    const int choices = 2 * MOST_ULPS + 1;
    return (point){nudged_number(s, p.x, size, (int)(bits % choices) - MOST_ULPS),
                   nudged_number(s, p.y, size, (int)(bits / choices % choices) - MOST_ULPS)};
}

typedef struct {
    const settings *settings;
    double size;
    uint64_t salt, rarity;
} jitter;

/* The nudge depends on the point alone, so rings that share a vertex still do. */
static point jittered(point p, const void *data)
{
    const jitter *j = data;
    const double coordinates[] = {p.x + 0.0, p.y + 0.0}; /* no negative zero */
    uint64_t bits[2];
    memcpy(bits, coordinates, sizeof bits);
    dice hash = {j->salt ^ bits[0]};
    hash.state = roll(&hash) ^ bits[1];
    return roll(&hash) % j->rarity ? p : nudged(j->settings, p, j->size, roll(&hash));
}

/* Real maps miss their degeneracies because they were scaled to decimals, or rotated. A vertex on
 * another's edge rarely survives that, so later attempts move fewer vertices, one by one. */
void move_by_ulps(draft *d)
{
    if (d->trial.shape.point_count == 0)
        return;
    int way = d->attempt < 2 ? below(&d->dice, 3) : 2;
    if (way == 0) {
        scale(d, 0.1);
    } else if (way == 1) {
        trial_transform(&d->trial, mapped, &(affine){0.6, -0.8, 0.8, 0.6, {0, 0}});
    } else {
        jitter j = {d->settings, box_size(shape_box(&d->trial.shape)), roll(&d->dice),
                    (uint64_t)1 << (d->attempt < 40 ? d->attempt / 2 : 20)};
        trial_transform(&d->trial, jittered, &j);
    }
}
