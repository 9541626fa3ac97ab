/* Greedy: a candidate replaces the best if it is simpler and fails in the same way. Simpler means
 * fewer queries, then fewer vertices, then fewer bends on the true path, then shorter numbers, so
 * the search ends. */
#include "fuzz/shrink.h"

#include <float.h>
#include <math.h>

enum { MEASURES = 4, LONGEST_SECONDS = 120, SMALL_DOMAIN = 60, SLOWER_REPLIES = 4 };

typedef struct {
    long of[MEASURES];
} measure;

typedef struct {
    program *program;
    const settings *settings;
    finding best;
    measure measure;
    double timeout, deadline;
    int accepted;
} shrinker;

void finding_clear(finding *f)
{
    trial_clear(&f->trial);
    judgement_clear(&f->judgement);
}

double impatient_timeout(const program *p)
{
    double timeout = p->settings->timeout;
    return p->slowest > 0 ? fmin(timeout, 0.02 + SLOWER_REPLIES * p->slowest) : timeout;
}

/* Few significant bits count most; then being whole, small and positive. */
static long number_cost(double number)
{
    if (number == 0)
        return 0;
    int exponent;
    uint64_t mantissa = (uint64_t)ldexp(frexp(fabs(number), &exponent), DBL_MANT_DIG);
    long bits = DBL_MANT_DIG - __builtin_ctzll(mantissa), places = bits - exponent;
    return 4 * bits + (places > 0 ? 3 * places : 0) + (exponent > 0 ? exponent : 0) +
           (exponent > 10 ? 4L * (exponent - 10) : 0) + (number < 0);
}

static long point_cost(point p)
{
    return number_cost(p.x) + number_cost(p.y);
}

static measure measure_of(const trial *t, const settings *s)
{
    long cost = point_cost(t->queries[0].s) + point_cost(t->queries[0].t);
    for (int i = 0; i < t->shape.point_count; i++)
        cost += point_cost(t->shape.points[i]);
    taut_path *path = trial_path(t, s, t->queries[0].s, t->queries[0].t);
    measure m = {{t->query_count, t->shape.point_count, (long)taut_path_size(path), cost}};
    taut_path_free(path);
    return m;
}

static bool is_simpler(measure a, measure b)
{
    int i = 0;
    while (i + 1 < MEASURES && a.of[i] == b.of[i])
        i++;
    return a.of[i] < b.of[i];
}

static bool is_over(const shrinker *k)
{
    return must_stop(k->settings) || seconds_now() > k->deadline;
}

/* Takes over the candidate, and returns whether it is the new best. */
static bool attempt(shrinker *k, trial candidate)
{
    finding tried = {candidate, {0}, k->best.kind};
    measure m = k->measure;
    if (!is_over(k) && trial_settle(&tried.trial, k->settings))
        m = measure_of(&tried.trial, k->settings);
    if (is_simpler(m, k->measure))
        tried.judgement = judge(k->program, &tried.trial, k->timeout);
    if (!judgement_fault(&tried.judgement, tried.kind)) {
        finding_clear(&tried);
        return false;
    }
    finding_clear(&k->best);
    k->best = tried;
    k->measure = m;
    k->accepted++;
    return true;
}

static const shape *best_shape(const shrinker *k)
{
    return &k->best.trial.shape;
}

static trial copy_of_best(const shrinker *k)
{
    return trial_with_shape(&k->best.trial, shape_copy(best_shape(k)));
}

static bool attempt_shape(shrinker *k, shape other)
{
    return attempt(k, trial_with_shape(&k->best.trial, other));
}

static bool attempt_queries(shrinker *k, int first, int count)
{
    trial fewer = copy_of_best(k);
    memmove(fewer.queries, fewer.queries + first, (size_t)count * sizeof *fewer.queries);
    fewer.query_count = count;
    return attempt(k, fewer);
}

static void drop_queries(shrinker *k, int blamed)
{
    if (blamed >= 0 && attempt_queries(k, blamed, 1))
        return;
    for (int count; (count = k->best.trial.query_count) > 1;)
        if (!attempt_queries(k, 0, count / 2) &&
            !attempt_queries(k, count / 2, count - count / 2) &&
            !attempt_queries(k, 1, count - 1) && !attempt_queries(k, 0, count - 1))
            return;
}

/* Each end moves to a place on the true path, which frees the rest of the domain to go. */
static void shorten_query(shrinker *k)
{
    for (int end = 0; end < 2; end++) {
        query q = k->best.trial.queries[0];
        taut_path *path = trial_path(&k->best.trial, k->settings, end ? q.t : q.s, end ? q.s : q.t);
        bool moved = false;
        for (int step = 2 * (int)taut_path_size(path) - 3; !moved && step > 1 && !is_over(k);
             step--) {
            trial shorter = copy_of_best(k);
            point a = point_of(taut_path_point(path, (size_t)step / 2));
            point b = point_of(taut_path_point(path, (size_t)step / 2 + 1));
            *(end ? &shorter.queries[0].t : &shorter.queries[0].s) =
                point_along(a, b, step % 2 * 0.5);
            moved = attempt(k, shorter);
        }
        taut_path_free(path);
    }
}

static box padded(box b, double margin)
{
    double step = ldexp(1, ilogb(margin));
    return (box){{(floor(b.low.x / step) - 1) * step, (floor(b.low.y / step) - 1) * step},
                 {(ceil(b.high.x / step) + 1) * step, (ceil(b.high.y / step) + 1) * step}};
}

static void crop(shrinker *k)
{
    query q = k->best.trial.queries[0];
    box round_path = {q.s, q.s};
    box_include(&round_path, q.t);
    taut_path *path = trial_path(&k->best.trial, k->settings, q.s, q.t);
    for (size_t i = 0; i < taut_path_size(path); i++)
        box_include(&round_path, point_of(taut_path_point(path, i)));
    taut_path_free(path);
    double size = fmax(box_size(round_path), ldexp(box_size(shape_box(best_shape(k))), -8));
    for (int bits = -4; bits <= 2 && !is_over(k); bits += 2)
        if (attempt_shape(k, shape_cropped(best_shape(k), k->settings,
                                           padded(round_path, ldexp(size, bits)))))
            return;
}

static shape without_rings(const shape *s, int first, int count)
{
    shape kept = {0};
    bool has_outer = false;
    for (int r = 0; r < s->ring_count; r++) {
        bool dropped = r >= first && r < first + count;
        has_outer = s->rings[r].is_hole ? has_outer : !dropped;
        if (has_outer && !dropped)
            shape_add_ring(&kept, s, r);
    }
    return kept;
}

static void drop_rings(shrinker *k)
{
    for (int count = best_shape(k)->ring_count; count > 0; count /= 2)
        for (int first = 0; first < best_shape(k)->ring_count && !is_over(k);)
            if (!attempt_shape(k, without_rings(best_shape(k), first, count)))
                first += first == 0 ? 1 : count;
}

/* Short runs are tried at every place: a corridor's corners only go in twos and fours. */
static void drop_vertices(shrinker *k, int r)
{
    for (int count = best_shape(k)->rings[r].count - 3; count > 0;
         count = count > 8 ? count / 2 : count - 1) {
        int stride = best_shape(k)->point_count > SMALL_DOMAIN ? (count + 1) / 2 : 1;
        for (int first = 0; r < best_shape(k)->ring_count &&
                            first < best_shape(k)->rings[r].count &&
                            count + 3 <= best_shape(k)->rings[r].count && !is_over(k);)
            if (!attempt_shape(k, shape_without(best_shape(k), r, first, count)))
                first += stride;
    }
}

/* The outer ring becomes a triangle round all of it. */
static void simplify_outer_ring(shrinker *k)
{
    box b = shape_box(best_shape(k));
    b = padded(b, box_size(b) / 8);
    shape plain = {0};
    shape_open_ring(&plain, false);
    shape_add(&plain, b.low);
    shape_add(&plain, (point){point_along(b.low, b.high, 2).x, b.low.y});
    shape_add(&plain, (point){b.low.x, point_along(b.low, b.high, 2).y});
    for (int r = 1; r < best_shape(k)->ring_count && best_shape(k)->rings[r].is_hole; r++)
        shape_add_ring(&plain, best_shape(k), r);
    attempt_shape(k, plain);
}

static point times_two_to(point p, const void *exponent)
{
    return (point){ldexp(p.x, *(const int *)exponent), ldexp(p.y, *(const int *)exponent)};
}

static point less(point p, const void *origin)
{
    return (point){p.x - ((const point *)origin)->x, p.y - ((const point *)origin)->y};
}

static point on_lattice(point p, const void *step)
{
    double size = *(const double *)step;
    return (point){round(p.x / size) * size, round(p.y / size) * size};
}

static bool attempt_transform(shrinker *k, point (*map)(point, const void *), const void *data)
{
    trial moved = copy_of_best(k);
    trial_transform(&moved, map, data);
    return attempt(k, moved);
}

static int size_bits(const shrinker *k)
{
    return ilogb(box_size(shape_box(best_shape(k))));
}

static void simplify_frame(shrinker *k)
{
    point origin = shape_box(best_shape(k)).low;
    attempt_transform(k, less, &origin);
    for (int exponent = 4 - size_bits(k); exponent != 0 && !is_over(k); exponent /= 2)
        while (attempt_transform(k, times_two_to, &exponent))
            continue;
    for (int exponent = -2; exponent <= 4; exponent++)
        attempt_transform(k, times_two_to, &exponent);
    for (int bits = 2; bits < 48; bits += 1 + bits / 4)
        if (attempt_transform(k, on_lattice, &(double){ldexp(1, size_bits(k) - bits)}))
            return;
}

typedef struct {
    point from, to;
} replacement;

static point replaced(point p, const void *data)
{
    const replacement *r = data;
    return same_point(p, r->from) ? r->to : p;
}

/* Whatever shares the point moves with it. */
static void simplify_point(shrinker *k, point p)
{
    for (int bits = 0; bits < 48; bits += 1 + bits / 4) {
        point to = on_lattice(p, &(double){ldexp(1, size_bits(k) - bits)});
        const replacement moves[] = {{p, to}, {p, {to.x, p.y}}, {p, {p.x, to.y}}};
        for (int i = 0; i < COUNT_OF(moves); i++)
            if (!same_point(moves[i].to, p) && attempt_transform(k, replaced, &moves[i]))
                return;
    }
}

static void simplify_numbers(shrinker *k)
{
    simplify_frame(k);
    for (int i = 0; i < best_shape(k)->point_count && !is_over(k); i++)
        simplify_point(k, best_shape(k)->points[i]);
    simplify_point(k, k->best.trial.queries[0].s);
    simplify_point(k, k->best.trial.queries[0].t);
}

static void simplify(shrinker *k)
{
    for (int before = -1; before < k->accepted && !is_over(k);) {
        before = k->accepted;
        drop_queries(k, -1);
        crop(k);
        drop_rings(k);
        simplify_outer_ring(k);
        shorten_query(k);
        for (int r = 0; r < best_shape(k)->ring_count; r++)
            drop_vertices(k, r);
        if (before == k->accepted && best_shape(k)->point_count <= SMALL_DOMAIN)
            simplify_numbers(k);
    }
}

/* A program that has never replied fails on anything, and each try may take the whole timeout. */
static void try_least_trial(shrinker *k)
{
    trial least = {.family = k->best.trial.family};
    shape_open_ring(&least.shape, false);
    shape_add(&least.shape, (point){0, 0});
    shape_add(&least.shape, (point){4, 0});
    shape_add(&least.shape, (point){0, 4});
    APPEND(least.queries, least.query_count,
           (query){k->best.trial.queries[0].kind,
                   {1, 1},
                   {1, 1},
                   TAUT_TARGETS_DOMAIN,
                   k->best.trial.queries[0].which});
    if (attempt(k, least))
        k->deadline = 0;
}

/* Takes over the trial, and judges it on a fresh process with the full timeout. */
static bool confirm(finding *f, program *p, trial t, const char *kind)
{
    *f = (finding){t, {0}, kind};
    program_stop(p);
    if (trial_settle(&f->trial, p->settings))
        f->judgement = judge(p, &f->trial, p->settings->timeout);
    if (judgement_fault(&f->judgement, kind))
        return true;
    finding_clear(f);
    return false;
}

bool shrink(finding *small, program *p, const trial *t, const fault *f)
{
    shrinker k = {.program = p,
                  .settings = p->settings,
                  .best = {trial_with_shape(t, shape_copy(&t->shape)), {0}, f->kind},
                  .measure = measure_of(t, p->settings),
                  .timeout = p->settings->timeout,
                  .deadline = seconds_now() + LONGEST_SECONDS};
    trial_settle(&k.best.trial, p->settings);
    if (f->query < 0 && p->slowest == 0)
        try_least_trial(&k);
    if (strcmp(f->kind, "hang") == 0)
        k.timeout = impatient_timeout(p);
    drop_queries(&k, f->query);
    simplify(&k);
    if (must_stop(p->settings) && k.accepted > 0) {
        *small = k.best;
        return true;
    }
    judgement_clear(&k.best.judgement);
    return confirm(small, p, k.best.trial, f->kind) ||
           confirm(small, p, trial_with_shape(t, shape_copy(&t->shape)), f->kind);
}
