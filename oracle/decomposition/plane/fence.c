#include "oracle/decomposition/plane/fence.h"

#include "oracle/decomposition/plane/contact.h"

/* A search goes a little past the nearest zero so far, so that it meets all those that are equal.
 */
#define MARGIN 0x1p-34
#define NARROWEST 0x1p-50
#define OFF_CENTRE 0.48371

enum { MOST_PARTS = 4000, NEWTON_STEPS = 60, SAMPLES = 6 };

/* A zero, or a place where the search for one gave up. */
typedef struct {
    taut_guard guard;
    double low, high;
    bool is_unclear;
} post;

typedef struct {
    taut_fence *fence;
    taut_chart *chart;
    taut_context *context;
    TAUT_ARRAY(post) hits;
    int parts;
    bool has_failed;
} builder;

static taut_model model_on(const builder *b, const taut_locus *locus, taut_ball along)
{
    taut_area area = taut_fence_area(b->fence, along);
    return taut_locus_model(locus, &area);
}

static int sign_at(const builder *b, const taut_locus *locus, double along)
{
    taut_area area = taut_fence_area(b->fence, (taut_ball){along, 0});
    return taut_locus_sign_at(locus, area.at[0].middle, area.at[1].middle);
}

/* Newton's method on intervals. The slope has one sign, so each step drops at least a half. */
static void narrow(post *hit, const builder *b, taut_model model)
{
    for (int step = 0; step < NEWTON_STEPS; step++) {
        double width = hit->high - hit->low, middle = hit->low + width / 2;
        taut_ball zero = taut_ball_subtract(
            (taut_ball){middle, 0}, taut_ball_divide(model.middle, model.slopes[b->fence->axis]));
        int side = taut_ball_sign(model.middle) * taut_ball_sign(model.slopes[b->fence->axis]);
        if (side != 0)
            *(side > 0 ? &hit->high : &hit->low) = middle;
        hit->low = fmax(hit->low, taut_below(zero.middle - zero.radius));
        hit->high = fmin(hit->high, taut_above(zero.middle + zero.radius));
        if (hit->high - hit->low > 0.75 * width || hit->guard.locus->kind == TAUT_LOCUS_LINE)
            return;
        model = model_on(b, hit->guard.locus, taut_ball_between(hit->low, hit->high));
    }
}

/* Whether there is a hit between two places, which may come in either order; and then the first. */
static bool find_hit(post *hit, builder *b, double from, double to)
{
    const taut_locus *locus = hit->guard.locus;
    hit->low = fmin(from, to);
    hit->high = fmax(from, to);
    taut_model model = model_on(b, locus, taut_ball_between(hit->low, hit->high));
    if (taut_ball_sign(model.value))
        return false;
    int ends = taut_ball_sign(model.slopes[b->fence->axis])
                   ? sign_at(b, locus, from) * sign_at(b, locus, to)
                   : 0;
    if (ends < 0) {
        narrow(hit, b, model);
        hit->is_unclear = locus->is_thick;
    }
    if (ends != 0)
        return ends < 0;
    if (hit->high - hit->low < NARROWEST || b->parts-- <= 0)
        return hit->is_unclear = true;
    double cut = from + (to - from) * OFF_CENTRE;
    return find_hit(hit, b, from, cut) || find_hit(hit, b, cut, to);
}

static double near_end(const post *it, int sense)
{
    return sense > 0 ? it->low : -it->high;
}

static double far_end(const post *it, int sense)
{
    return sense > 0 ? it->high : -it->low;
}

/* Two intervals that meet hold one zero if the loci are one there, and monotone on both. */
static bool is_one_post(builder *b, const post *a, const post *other)
{
    if (other->is_unclear || a->is_unclear || a->guard.locus == other->guard.locus)
        return !other->is_unclear && !a->is_unclear;
    taut_ball both = taut_ball_between(fmin(a->low, other->low), fmax(a->high, other->high));
    taut_area area = taut_fence_area(b->fence, both);
    return taut_ball_sign(model_on(b, a->guard.locus, both).slopes[b->fence->axis]) &&
           taut_ball_sign(model_on(b, other->guard.locus, both).slopes[b->fence->axis]) &&
           taut_guards_are_one(b->chart, b->context, a->guard, other->guard, &area);
}

static bool is_unclear_at(const builder *b, const taut_locus *locus, const post *it)
{
    return !taut_ball_sign(model_on(b, locus, taut_ball_between(it->low, it->high)).value);
}

/* Each of these will count as a cause of the post, and so must be proved to be one. */
static int count_unclear(const builder *b, const taut_form *form, const post *it)
{
    int count = 0;
    for (int i = 0; i < form->guards.count; i++)
        count += is_unclear_at(b, form->guards.at[i].locus, it);
    return count;
}

/* Whether a form ends at a new post before a limit, which has no locus at the fence's end. */
static bool find_end(post *end, builder *b, const taut_form *form, double from, int sense,
                     const post *limit)
{
    double last = far_end(limit, sense) + (limit->guard.locus ? MARGIN : 0);
    b->hits.count = 0;
    *end = *limit;
    for (int i = 0; i < form->guards.count; i++) {
        post hit = {.guard = form->guards.at[i]};
        b->parts = MOST_PARTS;
        if (!find_hit(&hit, b, from, sense * last))
            continue;
        TAUT_PUSH(&b->hits, hit);
        last = fmin(last, far_end(&hit, sense) + MARGIN + 16 * (hit.high - hit.low));
        if (far_end(&hit, sense) < near_end(end, sense))
            *end = hit;
    }
    b->has_failed = b->has_failed || end->is_unclear;
    int unclear = end->guard.locus && !b->has_failed ? count_unclear(b, form, end) : 0;
    for (int i = 0; !b->has_failed && i < b->hits.count; i++) {
        const post *hit = &b->hits.at[i];
        if (near_end(hit, sense) > far_end(end, sense))
            continue;
        b->has_failed = !end->guard.locus || !is_one_post(b, end, hit);
        unclear -= is_unclear_at(b, hit->guard.locus, end);
        if (!b->has_failed && hit->guard.locus->kind < end->guard.locus->kind &&
            far_end(end, sense) < near_end(limit, sense))
            end->guard = hit->guard;
    }
    b->has_failed = b->has_failed || unclear > 0;
    return far_end(end, sense) < near_end(limit, sense);
}

static void add_rail(builder *b, const taut_form *form, const post *left, const post *right)
{
    TAUT_PUSH(&b->fence->rails, (taut_rail){form, left->high, right->low, right->guard, -1});
}

bool taut_form_is_clear(const taut_form *form, const taut_area *area)
{
    for (int i = 0; i < form->guards.count; i++)
        if (!taut_ball_sign(taut_locus_model(form->guards.at[i].locus, area).value))
            return false;
    return true;
}

static taut_status draw_sample(double *sample, const taut_form **form, builder *b, double low,
                               double high)
{
    for (int attempt = 0; attempt < SAMPLES; attempt++) {
        *sample = low + (high - low) * (OFF_CENTRE + 0.0617 * attempt);
        taut_area area = taut_fence_area(b->fence, (taut_ball){*sample, 0});
        TAUT_TRY(taut_chart_form(form, b->chart, b->context, area.at[0].middle, area.at[1].middle));
        if (low < *sample && *sample < high && taut_form_is_clear(*form, &area))
            return TAUT_OK;
    }
    b->has_failed = true;
    return TAUT_OK;
}

static taut_status cover(builder *b, post left, const post *right)
{
    for (bool has_gap = true; has_gap && !b->has_failed;) {
        double sample;
        const taut_form *form = NULL;
        post ends[2];
        TAUT_TRY(draw_sample(&sample, &form, b, left.high, right->low));
        if (!b->has_failed && find_end(&ends[0], b, form, sample, -1, &left))
            TAUT_TRY(cover(b, left, &ends[0]));
        if (b->has_failed)
            break;
        has_gap = find_end(&ends[1], b, form, sample, 1, right);
        add_rail(b, form, &ends[0], &ends[1]);
        left = ends[1];
    }
    return TAUT_OK;
}

static taut_status build(builder *b, const double ends[2], const taut_form *const forms[2])
{
    const post start = {.low = ends[0], .high = ends[0]},
               finish = {.low = ends[1], .high = ends[1]};
    post first, last;
    bool goes_on = find_end(&first, b, forms[0], ends[0], 1, &finish);
    add_rail(b, forms[0], &start, &first);
    if (!goes_on || b->has_failed)
        return TAUT_OK;
    if (find_end(&last, b, forms[1], ends[1], -1, &first))
        TAUT_TRY(cover(b, first, &last));
    add_rail(b, forms[1], &last, &finish);
    return TAUT_OK;
}

taut_status taut_fence_build(taut_fence *fence, taut_chart *chart, taut_context *context,
                             const double ends[2], const taut_form *const forms[2])
{
    builder b = {.fence = fence, .chart = chart, .context = context};
    taut_status status = build(&b, ends, forms);
    status = status == TAUT_OK ? taut_check_stop(context) : status;
    if (status != TAUT_OK || b.has_failed)
        TAUT_RELEASE(&fence->rails);
    TAUT_RELEASE(&b.hits);
    return status;
}
