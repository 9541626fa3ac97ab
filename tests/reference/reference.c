/* Dijkstra's algorithm, counting ties, on the visibility graph of the corners and the two ends.
 *
 * No link passes through a corner. A path therefore stops at every corner on it, bending or not,
 * and paths differ in the graph exactly when they differ as point sets. */
#include "tests/reference/reference.h"

#include "tests/reference/domain.h"
#include "tests/reference/support.h"

#include <limits.h>

/* A turn through three points of b bits has a determinant of at least 2^-3b, and sides of about 2^b
 * at most. Its detour, relative to the length, is about determinant^2 / side^4: 2^-10b or more. */
enum { BASE_BITS = 512, BITS_PER_INPUT_BIT = 10, NOISE_BITS = 64 };

typedef struct {
    bool known, present;
    mpfr_t length; /* initialised only if present */
} graph_link;

struct reference {
    ref_domain domain;
    const ref_place **corners;
    size_t corner_count;
    size_t bits;       /* of the largest vertex */
    graph_link *links; /* between corners i > j at i (i - 1) / 2 + j, found when first needed */
};

typedef struct {
    const ref_place *place;
    mpfr_t distance;
    long paths; /* 0 until reached */
    bool settled;
} graph_node;

static size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

static size_t pairs(size_t count)
{
    return count * (count - 1) / 2;
}

/* A shortest path bends only within a reflex wedge, or between two wedges of an open pinch. */
static bool is_corner(const ref_domain *d, const ref_place *v)
{
    for (size_t i = 0; i < v->wedge_count; i++)
        if (v->wedges[i].reflex)
            return true;
    return v->wedge_count > 1 && !d->blocked;
}

reference *reference_new(const char *wkt, int flags)
{
    reference *r = ref_resize(NULL, 1, sizeof *r);
    *r = (reference){0};
    ref_domain_init(&r->domain, wkt, flags & REFERENCE_BLOCKED, flags & REFERENCE_OBSTACLES);
    for (size_t i = 0; i < r->domain.vertex_count; i++) {
        const ref_place *v = &r->domain.vertices[i];
        r->bits = larger(r->bits, ref_point_bits(&v->point));
        if (is_corner(&r->domain, v))
            *REF_PUSH(r->corners, r->corner_count) = v;
    }
    r->links = ref_resize(NULL, pairs(r->corner_count), sizeof *r->links);
    for (size_t i = 0; i < pairs(r->corner_count); i++)
        r->links[i] = (graph_link){0};
    return r;
}

void reference_free(reference *r)
{
    if (!r)
        return;
    for (size_t i = 0; i < pairs(r->corner_count); i++)
        if (r->links[i].present)
            mpfr_clear(r->links[i].length);
    free(r->links);
    free(r->corners);
    ref_domain_clear(&r->domain);
    free(r);
}

static ref_place read_place(reference *r, const char *text)
{
    ref_place place;
    ref_read_point(&place.point, text);
    ref_locate(&place, &r->domain);
    return place;
}

bool reference_contains(reference *r, const char *point)
{
    ref_place place = read_place(r, point);
    bool contained = place.in_domain;
    ref_place_clear(&place);
    return contained;
}

bool reference_visible(reference *r, const char *s, const char *t)
{
    ref_place source = read_place(r, s), target = read_place(r, t);
    bool visible = ref_sees(&r->domain, &source, &target);
    ref_place_clear(&source);
    ref_place_clear(&target);
    return visible;
}

/* A point has at most one reflex wedge, so keeping a corner's links to it keeps a path from
 * changing wedges at a blocked pinch. The ends, which follow the corners, may use any wedge. */
static bool admits(const reference *r, size_t node, const ref_place *place, const ref_point *q)
{
    if (node >= r->corner_count || !r->domain.blocked)
        return true;
    const ref_wedge *wedge = ref_wedge_towards(place, q);
    return wedge && wedge->reflex;
}

static bool passes_a_corner(const reference *r, const ref_point *a, const ref_point *b)
{
    ref_line line;
    ref_line_init(&line, a, b);
    bool found = false;
    for (size_t i = 0; !found && i < r->corner_count; i++) {
        const ref_point *corner = &r->corners[i]->point;
        found = !ref_side(&line, corner) && ref_between(a, corner, b);
    }
    ref_line_clear(&line);
    return found;
}

/* An end is not linked to a corner at the same point, which would count each path twice. */
static bool is_linked(reference *r, const graph_node *nodes, size_t i, size_t j)
{
    const ref_place *a = nodes[i].place, *b = nodes[j].place;
    return ref_compare(&a->point, &b->point) && admits(r, i, a, &b->point) &&
           admits(r, j, b, &a->point) && ref_sees(&r->domain, a, b) &&
           !passes_a_corner(r, &a->point, &b->point);
}

/* Whether nodes i and j are linked; if so, sets length. */
static bool measure_link(mpfr_t length, reference *r, const graph_node *nodes, size_t i, size_t j)
{
    const ref_point *a = &nodes[i].place->point, *b = &nodes[j].place->point;
    if (larger(i, j) >= r->corner_count) {
        bool present = is_linked(r, nodes, i, j);
        if (present)
            ref_distance(length, a, b);
        return present;
    }
    graph_link *link = &r->links[i > j ? pairs(i) + j : pairs(j) + i];
    if (!link->known) {
        link->known = true;
        link->present = is_linked(r, nodes, i, j);
        if (link->present)
            mpfr_init2(link->length, MPFR_PREC_MIN);
    }
    if (!link->present)
        return false;
    if (mpfr_get_prec(link->length) < mpfr_get_prec(length)) {
        mpfr_set_prec(link->length, mpfr_get_prec(length));
        ref_distance(link->length, a, b);
    }
    mpfr_set(length, link->length, MPFR_RNDN);
    return true;
}

/* Offers a node that many paths of a positive length. `gap` is working space. */
static void offer(graph_node *node, const mpfr_t length, long paths, mpfr_t gap)
{
    mpfr_sub(gap, length, node->distance, MPFR_RNDN);
    mpfr_exp_t noise = mpfr_get_exp(length) - mpfr_get_prec(length) + NOISE_BITS;
    if (node->paths && (mpfr_zero_p(gap) || mpfr_get_exp(gap) <= noise)) {
        node->paths = paths > LONG_MAX - node->paths ? LONG_MAX : node->paths + paths;
    } else if (mpfr_sgn(gap) < 0) {
        mpfr_set(node->distance, length, MPFR_RNDN);
        node->paths = paths;
    }
}

/* The nearest node that is reached and not settled, or count if there is none. */
static size_t nearest(const graph_node *nodes, size_t count)
{
    size_t best = count;
    for (size_t i = 0; i < count; i++)
        if (nodes[i].paths && !nodes[i].settled &&
            (best == count || mpfr_less_p(nodes[i].distance, nodes[best].distance)))
            best = i;
    return best;
}

/* Every link is far longer than the noise, so a node's count is complete when it is settled. */
static long search(mpfr_t length, reference *r, const ref_place *s, const ref_place *t)
{
    size_t source = r->corner_count, target = source + 1, count = source + 2;
    size_t bits = larger(r->bits, larger(ref_point_bits(&s->point), ref_point_bits(&t->point)));
    mpfr_prec_t precision = BASE_BITS + BITS_PER_INPUT_BIT * (mpfr_prec_t)bits;
    mpfr_t sum, gap;
    mpfr_inits2(precision, sum, gap, (mpfr_ptr)NULL);
    graph_node *nodes = ref_resize(NULL, count, sizeof *nodes);
    for (size_t i = 0; i < count; i++) {
        nodes[i] = (graph_node){.place = i < source ? r->corners[i] : i == source ? s : t};
        mpfr_init2(nodes[i].distance, precision);
        mpfr_set_inf(nodes[i].distance, 1);
    }
    mpfr_set_zero(nodes[source].distance, 1);
    nodes[source].paths = 1;

    for (size_t i = source; i != target && i != count; i = nearest(nodes, count)) {
        nodes[i].settled = true;
        for (size_t j = 0; j < count; j++) {
            if (!nodes[j].settled && measure_link(sum, r, nodes, i, j)) {
                mpfr_add(sum, sum, nodes[i].distance, MPFR_RNDN);
                offer(&nodes[j], sum, nodes[i].paths, gap);
            }
        }
    }

    mpfr_set(length, nodes[target].distance, MPFR_RNDN);
    long paths = nodes[target].paths;
    for (size_t i = 0; i < count; i++)
        mpfr_clear(nodes[i].distance);
    free(nodes);
    mpfr_clears(sum, gap, (mpfr_ptr)NULL);
    return paths;
}

long reference_path(mpfr_t length, reference *r, const char *s, const char *t)
{
    ref_place source = read_place(r, s), target = read_place(r, t);
    long paths = 1;
    if (!source.in_domain || !target.in_domain) {
        mpfr_set_inf(length, 1);
        paths = 0;
    } else if (!ref_compare(&source.point, &target.point)) {
        mpfr_set_zero(length, 1);
    } else {
        paths = search(length, r, &source, &target);
    }
    ref_place_clear(&source);
    ref_place_clear(&target);
    return paths;
}
