/* The tiles of a decomposition, and what its users ask of the result. */
#include "oracle/decomposition/plane/subdivision.h"

#include <stdatomic.h>

#include "oracle/base/parallel.h"
#include "oracle/decomposition/plane/tile.h"
#include "oracle/domain/component.h"

/* A tile has fewer curves than the domain, but its sides cut cells in two. */
enum { EDGES_FOR_COLUMN = 7, MOST_COLUMNS = 32, LEAST_SIZE_BITS = 20 };

#define USUAL_TOLERANCE 0x1p-24
#define LEAST_TOLERANCE 0x1p-40

taut_plane_request taut_plane_request_for(const taut_context *context, const taut_domain *domain,
                                          taut_case which, int component)
{
    fmpq flatten = {0, 1};
    fmpq_mul(&flatten, &context->options.flatten, &domain->frame.scale);
    taut_rational_scale(&flatten, 2, -taut_map_shift(domain) - 4);
    double tolerance = fmpq_is_zero(&flatten) ? USUAL_TOLERANCE : taut_rational_to_double(&flatten);
    fmpq_clear(&flatten);
    return (taut_plane_request){.domain = domain,
                                .which = which,
                                .component = component,
                                .tolerance =
                                    fmax(LEAST_TOLERANCE, fmin(tolerance, USUAL_TOLERANCE)),
                                .seed = taut_domain_fingerprint(domain)};
}

static int count_columns(const taut_plane_request *request)
{
    int edges = 0;
    for (int edge = 0; edge < taut_edge_count(request->domain); edge++)
        edges += taut_edge_is_in(request->domain, edge, request->component);
    return FLINT_MIN((edges + EDGES_FOR_COLUMN - 1) / EDGES_FOR_COLUMN, MOST_COLUMNS);
}

/* Sets the sides of the tiles along an axis. The first and the last are beyond the box. */
static void choose_cuts(fmpq *cuts, int columns, uint64_t *random, const fmpq_t low,
                        const fmpq_t high)
{
    fmpq_t end;
    fmpq_init(end);
    fmpq_one(end);
    fmpq_div_2exp(end, end, LEAST_SIZE_BITS);
    fmpq_add(end, end, low);
    for (int i = 0; i <= columns; i++) {
        double middle = -0.02 + 1.04 * i / columns;
        taut_choose_cut(cuts + i, random, low, fmpq_cmp(high, end) < 0 ? end : high, middle - 0.01,
                        middle + 0.01);
    }
    fmpq_clear(end);
}

taut_subdivision *taut_subdivision_new(const taut_plane_request *request, const taut_box *box)
{
    taut_subdivision *all = TAUT_NEW(taut_subdivision, 1);
    all->request = *request;
    pthread_mutex_init(&all->lock, NULL);
    int columns = all->columns = count_columns(request);
    uint64_t random = ~request->seed;
    fmpq *ends = _fmpq_vec_init(4), *cuts[2];
    box = box ? box : &request->domain->bounds;
    taut_point_to_units(ends, request->domain, &box->low);
    taut_point_to_units(ends + 2, request->domain, &box->high);
    for (int v = 0; v < 2; v++)
        choose_cuts(cuts[v] = _fmpq_vec_init(columns + 1), columns, &random, ends + v,
                    ends + 2 + v);
    all->tiles = TAUT_NEW(taut_arrangement, columns * columns);
    for (int i = 0; i < columns * columns; i++) {
        int x = i % columns, y = i / columns;
        taut_arrangement_init(&all->tiles[i], (fmpq[]){cuts[0][x], cuts[1][y]},
                              (fmpq[]){cuts[0][x + 1], cuts[1][y + 1]});
    }
    _fmpq_vec_clear(ends, 4);
    for (int v = 0; v < 2; v++)
        _fmpq_vec_clear(cuts[v], columns + 1);
    return all;
}

typedef struct {
    taut_subdivision *all;
    taut_shard shard;
    atomic_size_t done;
    atomic_bool is_stopped;
} job;

static void work(taut_context *worker, void *data, int index)
{
    job *j = data;
    if (taut_shard_owns(j->shard, index))
        taut_decompose_tile(&j->all->tiles[index], worker, &j->all->request);
    if (taut_check_stop(worker) != TAUT_OK)
        j->is_stopped = true;
    taut_report_count(worker, "tiles", ++j->done,
                      (size_t)j->all->columns * (size_t)j->all->columns);
}

taut_subdivision *taut_subdivide(taut_context *context, const taut_plane_request *request,
                                 const taut_box *box, taut_shard shard)
{
    job j = {.all = taut_subdivision_new(request, box), .shard = shard};
    taut_parallel_for(context, j.all->columns * j.all->columns, 1, work, &j);
    j.all->is_stopped = j.is_stopped;
    if (shard.count == 0)
        taut_subdivision_assemble(j.all);
    return j.all;
}

void taut_subdivision_free(taut_subdivision *all)
{
    if (!all)
        return;
    for (int i = 0; i < all->vertices.count; i++) {
        TAUT_RELEASE(&all->vertices.at[i].half_curves);
        taut_exact_point_free(all->vertices.at[i].point);
    }
    for (int i = 0; i < all->curves.count; i++) {
        TAUT_RELEASE(&all->curves.at[i].causes);
        TAUT_RELEASE(&all->curves.at[i].edges);
    }
    for (int i = 0; i < all->cells.count; i++)
        TAUT_RELEASE(&all->cells.at[i].half_curves);
    for (int i = 0; i < all->columns * all->columns; i++)
        taut_arrangement_clear(&all->tiles[i]);
    TAUT_RELEASE(&all->vertices);
    TAUT_RELEASE(&all->curves);
    TAUT_RELEASE(&all->cells);
    TAUT_RELEASE(&all->done);
    TAUT_RELEASE(&all->undecided);
    free(all->tiles);
    free(all->cell_of);
    free(all->half_curve_of);
    free(all->vertex_of);
    pthread_mutex_destroy(&all->lock);
    free(all);
}

const taut_point *taut_subdivision_vertex(const taut_subdivision *all, taut_kernel *kernel,
                                          int vertex)
{
    pthread_mutex_t *lock = (pthread_mutex_t *)&all->lock;
    taut_plane_vertex *own = &all->vertices.at[vertex];
    pthread_mutex_lock(lock);
    if (!own->point)
        own->point = taut_exact_point_new(kernel, all->request.domain, own->tile, own->name);
    const taut_point *point = own->point ? own->point->at : NULL;
    pthread_mutex_unlock(lock);
    return point;
}

char *taut_cell_signature(const taut_subdivision *all, int cell)
{
    const taut_plane_cell *own = &all->cells.at[cell];
    return taut_signatures_spell(&own->tile->signatures,
                                 own->tile->regions.at[own->region].signature);
}

char *taut_curve_signature(const taut_plane_curve *curve)
{
    taut_curve_edge first = curve->edges.at[0];
    int signature = first.tile->edges.at[first.half_edge / 2].signature;
    return signature < 0 ? NULL : taut_signatures_spell(&first.tile->signatures, signature);
}

void taut_cell_sample(taut_point *sample, const taut_subdivision *all, int cell)
{
    const taut_plane_cell *own = &all->cells.at[cell];
    taut_point_from_units(sample, all->request.domain, own->tile->regions.at[own->region].sample);
}

int taut_curve_kind(const taut_plane_curve *curve)
{
    int kind = curve->causes.count > 0 ? TAUT_CAUSE_FOUR_WAY : -1;
    for (int i = 0; i < curve->causes.count; i++)
        kind = FLINT_MIN(kind, (int)curve->causes.at[i]->condition.kind);
    return kind;
}
