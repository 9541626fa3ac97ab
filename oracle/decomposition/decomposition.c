#include "oracle/decomposition/decomposition.h"

#include <stdatomic.h>

#include "oracle/base/parallel.h"
#include "oracle/decomposition/plane/subdivision.h"
#include "oracle/domain/component.h"

typedef struct {
    taut_decomposition *all;
    taut_ints numbers; /* of the edges that are wanted */
    taut_possible_links possible;
    bool is_compact;
    atomic_size_t done;
} job;

static void decompose_edge(taut_context *worker, void *data, int index)
{
    job *j = data;
    taut_edge_decomposition *own = &j->all->edges[j->numbers.at[index]];
    own->is_stopped =
        taut_poll(worker) || taut_decompose_edge(own, worker, j->all->which, &j->possible);
    if (j->is_compact)
        taut_edge_make_compact(own);
    taut_report_count(worker, "edges", ++j->done, (size_t)j->numbers.count);
}

void taut_decomposition_number(taut_decomposition *all)
{
    for (int number = 0; number < taut_edge_count(all->domain); number++) {
        taut_edge_decomposition *edge = &all->edges[number];
        for (int i = 0; i < edge->cells.count; i++) {
            if (i < edge->events.count) {
                edge->events.at[i].edge = number;
                edge->events.at[i].cell = all->cells.count;
                TAUT_PUSH(&all->events, &edge->events.at[i]);
            }
            edge->cells.at[i].edge = number;
            TAUT_PUSH(&all->cells, &edge->cells.at[i]);
        }
    }
}

taut_decomposition *taut_decomposition_new(const taut_domain *domain, taut_case which)
{
    taut_decomposition *all = TAUT_NEW(taut_decomposition, 1);
    all->domain = domain;
    all->which = which;
    pthread_mutex_init(&all->lock, NULL);
    all->edges = TAUT_NEW(taut_edge_decomposition, taut_edge_count(domain));
    for (int number = 0; number < taut_edge_count(domain); number++)
        all->edges[number].source_edge = taut_source_edge_of(domain, number);
    return all;
}

static taut_decomposition *decompose(taut_context *context, const taut_domain *domain,
                                     taut_case which, int component, taut_shard shard,
                                     bool is_compact)
{
    job j = {.all = taut_decomposition_new(domain, which), .is_compact = is_compact};
    j.all->shard = shard;
    if (taut_case_is_plane(which)) {
        const taut_plane_request request =
            taut_plane_request_for(context, domain, which, component);
        j.all->subdivision = taut_subdivide(context, &request, NULL, shard);
    }
    for (int number = 0; !j.all->subdivision && number < taut_edge_count(domain); number++)
        if (taut_edge_is_in(domain, domain->edges_in_order[number], component) &&
            taut_shard_owns(shard, number))
            TAUT_PUSH(&j.numbers, number);
    bool is_stopped = j.numbers.count > 0 && context->kernel.filters &&
                      taut_possible_links_init(&j.possible, context, domain, component) != TAUT_OK;
    for (int i = 0; is_stopped && i < j.numbers.count; i++)
        j.all->edges[j.numbers.at[i]].is_stopped = true;
    taut_parallel_for(context, is_stopped ? 0 : j.numbers.count, 1, decompose_edge, &j);
    taut_possible_links_clear(&j.possible);
    taut_decomposition_number(j.all);
    TAUT_RELEASE(&j.numbers);
    return j.all;
}

taut_decomposition *taut_decompose_component(taut_context *context, const taut_domain *domain,
                                             taut_case which, int component, taut_shard shard)
{
    return decompose(context, domain, which, component, shard, false);
}

taut_boundary_event *taut_whole_event(const taut_decomposition *all, int event)
{
    taut_boundary_event *own = all->events.at[event];
    pthread_mutex_t *lock = (pthread_mutex_t *)&all->lock;
    pthread_mutex_lock(lock);
    taut_event_restore(own, &(taut_kernel){.filters = true}, &all->edges[own->edge]);
    pthread_mutex_unlock(lock);
    return own;
}

taut_status taut_enter_for_location(taut_point *point, taut_context *context,
                                    const taut_domain *domain, taut_case which, int component,
                                    const taut_xy *xy)
{
    if (!taut_case_is_plane(which))
        return TAUT_FAIL(context, TAUT_BAD_INPUT,
                         "a point is located in the cases tree-p, pb and pp only");
    taut_site site;
    taut_frame_enter(point, &domain->frame, xy);
    TAUT_TRY(taut_locate_query(&site, context, domain, point, "point"));
    int edge = 0;
    while (!taut_edge_is_in(domain, edge, component))
        edge++;
    const taut_site within = {NULL, TAUT_ON_HALF_EDGE, domain->edges[edge].half_edge};
    if (component >= 0 && !taut_sites_are_connected(domain, &site, &within))
        return TAUT_FAIL(context, TAUT_OUTSIDE, "the point to locate is in another component");
    return TAUT_OK;
}

taut_status taut_decompose_share(taut_decomposition **decomposition, taut_context *context,
                                 const taut_domain *domain, taut_case which, taut_shard shard)
{
    *decomposition = NULL;
    int component;
    TAUT_TRY(taut_require_bounded(context, domain, "a decomposition"));
    TAUT_TRY(
        taut_require_case(context, which, TAUT_CASE_TREE_B, TAUT_CASE_TREE_P, "a decomposition"));
    TAUT_TRY(taut_require_file_text(context, domain, shard));
    TAUT_TRY(taut_choose_component(&component, context, domain, NULL));
    taut_point point;
    taut_point_init(&point);
    taut_status status = context->options.locate
                             ? taut_enter_for_location(&point, context, domain, which, component,
                                                       context->options.locate)
                             : TAUT_OK;
    taut_point_clear(&point);
    TAUT_TRY(status);
    *decomposition = decompose(context, domain, which, component, shard, true);
    return TAUT_OK;
}

taut_status taut_decomposition_find(taut_decomposition **decomposition, taut_context *context,
                                    const taut_domain *domain, taut_case which)
{
    TAUT_CALL(context);
    return taut_decompose_share(decomposition, context, domain, which, context->options.shard);
}

static int count_signatures(const taut_decomposition *all)
{
    return all->subdivision ? all->subdivision->cells.count + all->subdivision->curves.count
                            : all->cells.count;
}

void taut_decomposition_free(taut_decomposition *decomposition)
{
    if (!decomposition)
        return;
    for (int i = 0; i < taut_edge_count(decomposition->domain); i++)
        taut_edge_decomposition_clear(&decomposition->edges[i]);
    for (int i = 0; decomposition->spelled && i < count_signatures(decomposition); i++)
        free(decomposition->spelled[i]);
    free(decomposition->spelled);
    pthread_mutex_destroy(&decomposition->lock);
    TAUT_RELEASE(&decomposition->events);
    TAUT_RELEASE(&decomposition->cells);
    taut_subdivision_free(decomposition->subdivision);
    free(decomposition->edges);
    free(decomposition);
}

char *taut_boundary_cell_signature(const taut_decomposition *all, int cell)
{
    const taut_boundary_cell *own = all->cells.at[cell];
    return taut_log_signature(&all->edges[own->edge].signatures, own->logged);
}

const char *taut_kept_signature(const taut_decomposition *all, taut_decomposition_part part,
                                int index)
{
    taut_decomposition *own = (taut_decomposition *)all;
    const taut_subdivision *plane = all->subdivision;
    bool is_cell = part == TAUT_DECOMPOSITION_CELLS;
    pthread_mutex_lock(&own->lock);
    if (!all->spelled)
        own->spelled = TAUT_NEW(char *, count_signatures(all));
    char **kept = &all->spelled[is_cell ? index : plane->cells.count + index];
    if (!*kept)
        *kept = !is_cell ? taut_curve_signature(&plane->curves.at[index])
                : plane  ? taut_cell_signature(plane, index)
                         : taut_boundary_cell_signature(all, index);
    const char *signature = *kept;
    pthread_mutex_unlock(&own->lock);
    return signature;
}

void taut_cell_xy(taut_xy *sample, const taut_subdivision *plane, int cell)
{
    taut_point point;
    taut_point_init(&point);
    taut_cell_sample(&point, plane, cell);
    taut_frame_leave(sample, &plane->request.domain->frame, &point);
    taut_point_clear(&point);
}

void taut_add_event_point(taut_text *out, const taut_decomposition *all,
                          const taut_boundary_event *event)
{
    taut_real at = {0};
    taut_real_point point = {0};
    taut_xy near;
    taut_xy_init(&near);
    taut_kernel kernel = {.filters = true};
    taut_boundary_event whole = *event;
    bool is_restored = taut_event_restore(&whole, &kernel, &all->edges[event->edge]);
    if (taut_event_position(&at, &point, &kernel, taut_event_source_edge(all, event), whole.at)) {
        taut_real_point_add_approx(out, &point);
    } else {
        taut_source_edge_xy(&near, taut_event_source_edge(all, event), event->at->low);
        taut_xy_add_brief(out, &near);
    }
    taut_xy_clear(&near);
    taut_real_clear(&at);
    taut_real_point_clear(&point);
    if (is_restored)
        taut_event_release(&whole);
}
