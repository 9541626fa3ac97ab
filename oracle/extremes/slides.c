#include "oracle/extremes/slides.h"

#include "exact/support/sort.h"
#include "oracle/domain/component.h"
#include "oracle/extremes/extremes.h"

/* At finitely many points of a slide, a further farthest point hides its direction. */
enum { MOST_SAMPLES = 8 };

/* A segment on which s may slide, from its lower vertex to its higher; for a diameter, with the
 * edge on which t then does. */
typedef struct {
    int from, to;
    int target_edge; /* or -1 */
} carrier;

/* An optimum on a carrier. A centre is known by its first entry. */
typedef struct {
    carrier on;
    int entry;
    bool is_swapped;
} incidence;

typedef struct {
    taut_pairs *pairs;
    const taut_domain *domain;
    taut_context *context;
    taut_subsimplices subsimplices;
    TAUT_ARRAY(carrier) carriers; /* of centres */
    TAUT_ARRAY(incidence) incidences;
    bool *is_inner; /* by source: inside a slide */
} finder;

static carrier carrier_between(int a, int b, int target_edge)
{
    return (carrier){FLINT_MIN(a, b), FLINT_MAX(a, b), target_edge};
}

static int compare_carriers(carrier a, carrier b)
{
    return a.from != b.from ? a.from - b.from
           : a.to != b.to   ? a.to - b.to
                            : a.target_edge - b.target_edge;
}

/* The order from the carrier's start to its end, of two points on its line. Vertices are numbered
 * by x and then y. */
static int compare_on(const finder *f, carrier on, const taut_point *a, const taut_point *b)
{
    taut_kernel *kernel = &f->context->kernel;
    bool is_upright = taut_compare_along(kernel, taut_vertex_point(f->domain, on.from),
                                         taut_vertex_point(f->domain, on.to), TAUT_X) == 0;
    return a == b ? 0 : taut_compare_along(kernel, a, b, is_upright ? TAUT_Y : TAUT_X);
}

static bool is_on_line(const finder *f, carrier on, const taut_point *point)
{
    return taut_orient(&f->context->kernel, taut_vertex_point(f->domain, on.from),
                       taut_vertex_point(f->domain, on.to), point) == 0;
}

static bool is_on_carrier(const finder *f, carrier on, const taut_point *point)
{
    return is_on_line(f, on, point) &&
           compare_on(f, on, taut_vertex_point(f->domain, on.from), point) <= 0 &&
           compare_on(f, on, point, taut_vertex_point(f->domain, on.to)) <= 0;
}

static const taut_site *site_of(const finder *f, incidence it, int end)
{
    const taut_entry *entry = &f->pairs->entries.at[it.entry];
    return &entry->pair->sites[end ^ entry->is_swapped ^ it.is_swapped];
}

static const taut_point *point_of(const finder *f, incidence it, int end)
{
    return taut_entry_end(&f->pairs->entries.at[it.entry], end ^ it.is_swapped);
}

static bool is_blocked_pinch(const taut_domain *domain, const taut_site *site)
{
    return domain->pinches_blocked && taut_site_place(domain, site) == TAUT_PLACE_PINCH;
}

/* Replaces the list by the vertices that the paths reach first; a straight path has none. */
static void list_first_vertices(taut_ints *vertices, const taut_path_dag *dag)
{
    vertices->count = 0;
    for (int node_index = 1; node_index + 1 < dag->nodes.count; node_index++) {
        taut_run predecessors = dag->nodes.at[node_index].predecessors;
        for (int i = 0; i < predecessors.count; i++)
            if (dag->previous.at[predecessors.first + i] == 0)
                TAUT_PUSH(vertices, dag->nodes.at[node_index].vertex);
    }
}

/* ---- The carriers of centres ---- */

static void add_carriers_of(finder *f, const taut_pair *pair)
{
    taut_ints firsts = {0};
    list_first_vertices(&firsts, &pair->dag);
    int own = taut_site_vertex(f->domain, &pair->sites[0]);
    for (int i = 0; firsts.count > 1 && i < firsts.count; i++) {
        if (own >= 0)
            TAUT_PUSH(&f->carriers, carrier_between(own, firsts.at[i], -1));
        for (int j = 0; own < 0 && j < i; j++) {
            carrier on = carrier_between(firsts.at[i], firsts.at[j], -1);
            if (is_on_carrier(f, on, pair->ends[0].at))
                TAUT_PUSH(&f->carriers, on);
        }
    }
    TAUT_RELEASE(&firsts);
}

static bool is_centre_at_pinch(const finder *f, int entry)
{
    return taut_pairs_starts_source(f->pairs, entry) &&
           is_blocked_pinch(f->domain, &f->pairs->entries.at[entry].pair->sites[0]);
}

static int by_vertices(void *data, int a, int b)
{
    const carrier *all = data;
    return compare_carriers(all[a], all[b]);
}

/* The pairs as they were found have the paths to each wedge of a blocked pinch. */
static taut_status list_carriers(finder *f)
{
    const taut_pairs *pairs = f->pairs;
    for (int i = 0; i < pairs->found.pairs.count; i++) {
        TAUT_TRY(taut_poll(f->context));
        add_carriers_of(f, pairs->found.pairs.at[i]);
    }
    for (int i = 0; i < pairs->entries.count; i++)
        for (int j = 0; is_centre_at_pinch(f, i) && j < i; j++)
            if (is_centre_at_pinch(f, j))
                TAUT_PUSH(&f->carriers,
                          carrier_between(
                              taut_site_vertex(f->domain, &pairs->entries.at[i].pair->sites[0]),
                              taut_site_vertex(f->domain, &pairs->entries.at[j].pair->sites[0]),
                              -1));
    taut_sort_elements(f->carriers.at, f->carriers.count, sizeof(carrier), by_vertices);
    return TAUT_OK;
}

static taut_status place_centres(finder *f)
{
    TAUT_TRY(list_carriers(f));
    for (int i = 0; i < f->carriers.count; i++) {
        carrier on = f->carriers.at[i];
        TAUT_TRY(taut_poll(f->context));
        if (i > 0 && compare_carriers(f->carriers.at[i - 1], on) == 0)
            continue;
        for (int entry = 0; entry < f->pairs->entries.count; entry++)
            if (taut_pairs_starts_source(f->pairs, entry) &&
                is_on_carrier(f, on, taut_entry_end(&f->pairs->entries.at[entry], 0)))
                TAUT_PUSH(&f->incidences, (incidence){on, entry, false});
    }
    return TAUT_OK;
}

/* ---- The carriers of diametral pairs ---- */

/* Replaces the list by the edges that hold a point of the boundary. */
static void list_edges_at(taut_ints *edges, const finder *f, const taut_site *site)
{
    int vertex = taut_site_vertex(f->domain, site);
    edges->count = 0;
    if (vertex < 0)
        TAUT_PUSH(edges, taut_site_obstacle_edge(f->domain, site));
    for (int edge = 0; vertex >= 0 && edge < taut_edge_count(f->domain); edge++)
        if ((taut_edge_from(f->domain, edge) == vertex ||
             taut_edge_to(f->domain, edge) == vertex) &&
            taut_edge_is_in(f->domain, edge, f->pairs->component))
            TAUT_PUSH(edges, edge);
}

/* Whether a pair is diametral as a limit along two edges, which at a blocked pinch it need not be.
 */
static taut_status is_limit_along(bool *is, const finder *f, incidence it, const int edges[2])
{
    const taut_domain *domain = f->domain;
    *is = true;
    if (!is_blocked_pinch(domain, site_of(f, it, 0)) &&
        !is_blocked_pinch(domain, site_of(f, it, 1)))
        return TAUT_OK;
    taut_pair *pair =
        taut_pair_new(domain, NULL, &(taut_simplex_param){.corners = {point_of(f, it, 0)}},
                      &(taut_simplex_param){.corners = {point_of(f, it, 1)}});
    for (int end = 0; end < 2; end++) {
        const taut_site *site = site_of(f, it, end);
        bool is_start = taut_site_vertex(domain, site) == taut_edge_from(domain, edges[end]);
        pair->sites[end] = *site;
        if (is_blocked_pinch(domain, site))
            pair->only_wedges[end] = is_start ? edges[end] : domain->edges[edges[end]].next;
    }
    taut_status status = taut_pair_connect(pair, f->context);
    *is = status == TAUT_OK && taut_dag_exists(&pair->dag) &&
          taut_pair_compare(&f->context->kernel, pair, f->pairs->entries.at[it.entry].pair) == 0;
    taut_pair_free(pair);
    return status;
}

/* Of two edges, s takes the one with the lower number. */
static taut_status place_pair(finder *f, int entry, taut_ints edges[2])
{
    for (int end = 0; end < 2; end++)
        list_edges_at(&edges[end], f, site_of(f, (incidence){.entry = entry}, end));
    for (int i = 0; i < edges[0].count * edges[1].count; i++) {
        int a = edges[0].at[i / edges[1].count], b = edges[1].at[i % edges[1].count];
        const int both[] = {FLINT_MIN(a, b), FLINT_MAX(a, b)};
        incidence it = {carrier_between(taut_edge_from(f->domain, both[0]),
                                        taut_edge_to(f->domain, both[0]), both[1]),
                        entry, a > b};
        bool is_optimal = false;
        if (a != b)
            TAUT_TRY(is_limit_along(&is_optimal, f, it, both));
        if (is_optimal)
            TAUT_PUSH(&f->incidences, it);
    }
    return taut_poll(f->context);
}

/* The end of a slide has two paths, though a limit lists only those of one wedge. */
static taut_status place_pairs(finder *f)
{
    taut_ints edges[2] = {{0}};
    taut_status status = TAUT_OK;
    for (int i = 0; status == TAUT_OK && i < f->pairs->entries.count; i++)
        if (f->pairs->entries.at[i].is_limit || taut_entry_ties(&f->pairs->entries.at[i]) > 1)
            status = place_pair(f, i, edges);
    TAUT_RELEASE(&edges[0]);
    TAUT_RELEASE(&edges[1]);
    return status;
}

/* ---- Between two neighbours ---- */

/* Bisects the carrier until it meets a point strictly between two others, however close those are.
 * The cut is off the middle, where a symmetry would put a further tie. */
static taut_status set_between(taut_point *point, const finder *f, carrier on, const taut_point *a,
                               const taut_point *b)
{
    taut_point ends[2];
    for (int i = 0; i < 2; i++) {
        taut_point_init(&ends[i]);
        taut_point_set(&ends[i], taut_vertex_point(f->domain, i ? on.to : on.from));
    }
    uint64_t unproved = f->context->kernel.unproved_signs;
    taut_status status;
    while ((status = taut_poll(f->context)) == TAUT_OK &&
           f->context->kernel.unproved_signs == unproved) {
        taut_point_set_in_simplex(point, &(taut_simplex_param){1, {&ends[0], &ends[1]}, false},
                                  &(fmpq){15, 31});
        bool is_past_a = compare_on(f, on, a, point) < 0;
        if (is_past_a && compare_on(f, on, point, b) < 0)
            break;
        taut_point_set(&ends[is_past_a], point);
    }
    taut_point_clear(&ends[0]);
    taut_point_clear(&ends[1]);
    return status;
}

/* No vertex is inside a slide. */
static bool may_be_inside_slide(const finder *f, const taut_site *site)
{
    taut_place place = taut_site_place(f->domain, site);
    return (place == TAUT_PLACE_EDGE ||
            (place == TAUT_PLACE_INTERIOR && taut_case_has_interior(f->pairs->which, 0))) &&
           taut_edge_is_in(f->domain, f->domain->triangulation.at[site->half_edge].wedge,
                           f->pairs->component);
}

static bool all_leave_along(const finder *f, carrier on, const taut_pair_list *farthest)
{
    taut_ints firsts = {0};
    bool all = true;
    for (int i = 0; all && i < farthest->count; i++) {
        list_first_vertices(&firsts, &farthest->at[i]->dag);
        all = firsts.count > 1;
        for (int j = 0; all && j < firsts.count; j++)
            all = is_on_line(f, on, taut_vertex_point(f->domain, firsts.at[j]));
    }
    TAUT_RELEASE(&firsts);
    return all;
}

typedef enum { IN_GAP, IN_SLIDE, NOT_PROVED } sample_class;

/* By a point's farthest points. None are listed if their distance is far from the optimum. */
static sample_class classify(const finder *f, carrier on, const taut_search_result *far)
{
    if (far->undecided_boxes.count > 0)
        return NOT_PROVED;
    if (far->pairs.count == 0 ||
        taut_pair_compare(&f->context->kernel, far->pairs.at[0], f->pairs->entries.at[0].pair) != 0)
        return IN_GAP;
    if (on.target_edge < 0)
        return all_leave_along(f, on, &far->pairs) ? IN_SLIDE : NOT_PROVED;
    for (int i = 0; i < far->pairs.count; i++)
        if (taut_site_obstacle_edge(f->domain, &far->pairs.at[i]->sites[1]) == on.target_edge)
            return IN_SLIDE;
    return IN_GAP;
}

static taut_status try_sample(sample_class *class, const finder *f, carrier on,
                              const taut_point *point)
{
    taut_simplex simplex = taut_simplex_of_point(&f->context->kernel, f->domain, point);
    taut_search_result far = {0};
    taut_status status = may_be_inside_slide(f, &simplex.site)
                             ? taut_find_farthest(&far, f->context, f->pairs, &f->subsimplices,
                                                  &simplex, f->pairs->entries.at[0].pair->length)
                             : TAUT_OK;
    *class = status == TAUT_OK ? classify(f, on, &far) : NOT_PROVED;
    taut_search_result_clear(&far);
    return status;
}

/* Sets whether all points between two neighbours are optimal, or reports the first as undecided. */
static taut_status join(bool *slides, finder *f, incidence a, incidence b)
{
    taut_kernel *kernel = &f->context->kernel;
    uint64_t unproved = kernel->unproved_signs;
    sample_class class =
        compare_on(f, a.on, point_of(f, a, 0), point_of(f, b, 0)) == 0 ? IN_GAP : NOT_PROVED;
    taut_point samples[2];
    taut_point_init(&samples[0]);
    taut_point_init(&samples[1]);
    taut_status status = TAUT_OK;
    for (int i = 0; status == TAUT_OK && class == NOT_PROVED && i < MOST_SAMPLES; i++) {
        status = set_between(&samples[i % 2], f, a.on, point_of(f, a, 0),
                             i ? &samples[!(i % 2)] : point_of(f, b, 0));
        if (status != TAUT_OK || kernel->unproved_signs != unproved)
            break;
        status = try_sample(&class, f, a.on, &samples[i % 2]);
    }
    taut_point_clear(&samples[0]);
    taut_point_clear(&samples[1]);
    if (status == TAUT_OK && class == NOT_PROVED)
        taut_search_result_add_undecided(&f->pairs->found, f->pairs->entries.at[a.entry].pair);
    *slides = class == IN_SLIDE;
    return status;
}

/* ---- The list ---- */

/* A sort cannot be left, so once it is stopped it does without the exact signs. */
static int by_carrier_and_position(void *data, int i, int j)
{
    const finder *f = data;
    incidence a = f->incidences.at[i], b = f->incidences.at[j];
    int order = compare_carriers(a.on, b.on);
    return order || taut_is_stopped(f->context)
               ? order
               : compare_on(f, a.on, point_of(f, a, 0), point_of(f, b, 0));
}

static bool is_at_vertex(const finder *f, incidence it)
{
    return site_of(f, it, 0)->kind == TAUT_AT_VERTEX ||
           (it.on.target_edge >= 0 && site_of(f, it, 1)->kind == TAUT_AT_VERTEX);
}

static void add_slide(finder *f, incidence a, incidence b)
{
    TAUT_PUSH(&f->pairs->slides,
              (taut_slide){FLINT_MIN(a.entry, b.entry), FLINT_MAX(a.entry, b.entry),
                           a.is_swapped != b.is_swapped});
}

/* Goes along each carrier. A slide that comes to a point which is no vertex may go on. */
static taut_status join_neighbours(finder *f, const int *order)
{
    const incidence *all = f->incidences.at, *start = NULL;
    for (int i = 0; i < f->incidences.count; i++) {
        const incidence *here = &all[order[i]];
        bool goes_on = false;
        if (i + 1 < f->incidences.count && compare_carriers(here->on, all[order[i + 1]].on) == 0)
            TAUT_TRY(join(&goes_on, f, *here, all[order[i + 1]]));
        if (start && goes_on && !is_at_vertex(f, *here)) {
            f->is_inner[f->pairs->entries.at[here->entry].source] = true;
            continue;
        }
        if (start)
            add_slide(f, *start, *here);
        start = goes_on ? here : NULL;
    }
    return TAUT_OK;
}

static taut_status find(finder *f)
{
    TAUT_TRY(f->pairs->kind == TAUT_OF_CENTER ? place_centres(f) : place_pairs(f));
    int *order = TAUT_NEW(int, f->incidences.count);
    for (int i = 0; i < f->incidences.count; i++)
        order[i] = i;
    taut_sort(order, f->incidences.count, by_carrier_and_position, f);
    taut_status status = taut_poll(f->context);
    if (status == TAUT_OK)
        status = join_neighbours(f, order);
    free(order);
    return status;
}

static void drop_inner_entries(const finder *f)
{
    taut_pairs *pairs = f->pairs;
    int *renamed = TAUT_NEW(int, pairs->entries.count), kept = 0;
    for (int i = 0, last = -1, source = -1; i < pairs->entries.count; i++) {
        taut_entry entry = pairs->entries.at[i];
        if (f->is_inner[entry.source]) {
            taut_entry_clear(&entry);
            continue;
        }
        source += entry.source != last;
        last = entry.source;
        entry.source = source;
        pairs->entries.at[renamed[i] = kept++] = entry;
    }
    pairs->entries.count = kept;
    for (int i = 0; i < pairs->slides.count; i++) {
        pairs->slides.at[i].from = renamed[pairs->slides.at[i].from];
        pairs->slides.at[i].to = renamed[pairs->slides.at[i].to];
    }
    free(renamed);
}

static int by_entries(void *data, int i, int j)
{
    const taut_slide *a = (taut_slide *)data + i, *b = (taut_slide *)data + j;
    return a->from != b->from ? a->from - b->from
           : a->to != b->to   ? a->to - b->to
                              : a->is_swapped - b->is_swapped;
}

/* Carriers of centres may overlap, and then have the same slides. */
static void list_slides(taut_pairs *pairs)
{
    taut_slide *slides = pairs->slides.at;
    taut_sort_elements(slides, pairs->slides.count, sizeof *slides, by_entries);
    int kept = 0;
    for (int i = 0; i < pairs->slides.count; i++)
        if (kept == 0 || by_entries(slides, kept - 1, i) != 0)
            slides[kept++] = slides[i];
    pairs->slides.count = kept;
    for (int i = kept - 1; i >= 0; i--)
        pairs->entries.at[slides[i].from].first_slide = i;
}

void taut_find_slides(taut_pairs *pairs, taut_context *context)
{
    bool may_slide = pairs->which == TAUT_CASE_BB ||
                     (pairs->which == TAUT_CASE_PB && pairs->kind == TAUT_OF_CENTER);
    if (!may_slide || taut_pairs_are_partial(pairs) || pairs->entries.count < 2)
        return;
    finder f = {.pairs = pairs,
                .domain = pairs->space.domain,
                .context = context,
                .is_inner = TAUT_NEW(bool, pairs->entries.count)};
    uint64_t unproved = context->kernel.unproved_signs;
    taut_subsimplices_init(&f.subsimplices, &pairs->space);
    pairs->is_stopped = find(&f) != TAUT_OK;
    if (context->kernel.unproved_signs != unproved && !taut_pairs_are_partial(pairs))
        taut_search_result_add_undecided(&pairs->found, pairs->entries.at[0].pair);
    if (taut_pairs_are_partial(pairs)) {
        TAUT_RELEASE(&pairs->slides);
    } else {
        drop_inner_entries(&f);
        list_slides(pairs);
    }
    taut_subsimplices_clear(&f.subsimplices);
    TAUT_RELEASE(&f.carriers);
    TAUT_RELEASE(&f.incidences);
    free(f.is_inner);
}
