/* The structures that find the link or wall above a point, and so its face. Those between vertices
 * do not move, and go into a segment tree. Those of the source are kept in their order round it. */
#include "exact/support/sort.h"
#include "oracle/index/form.h"
#include "oracle/index/index.h"

typedef struct {
    taut_former *f;
    TAUT_ARRAY(taut_ceiling_record) ceilings;
    taut_ints records, keys; /* by ceiling; and by place in the stack */
    taut_ints stack;         /* of ceilings */
} stacker;

static int point_of(const taut_former *f, int generator)
{
    return generator == taut_source_generator(&f->map->tree) ? TAUT_SOURCE
                                                             : taut_edge_from(f->domain, generator);
}

/* For a dart that runs from right to left. */
static taut_ceiling_record ceiling_of(const taut_former *f, int index)
{
    const taut_dart *dart = &f->faces.darts.at[index];
    taut_ceiling_record ceiling = {.kind = TAUT_CEILING,
                                   .ends = {point_of(f, dart->to), point_of(f, dart->from)},
                                   .face = f->face_of[index],
                                   .corner = f->corner_of[index]};
    ceiling.start = dart->obstacle_edge >= 0
                        ? 0
                        : taut_generator_stop(f, dart->slope > 0 ? dart->from : dart->to);
    ceiling.by_source = ceiling.face >= 0 && f->by_source[ceiling.face];
    return ceiling;
}

static int by_height(void *data, int a, int b)
{
    const stacker *s = data;
    const taut_point *points = taut_vertex_point(s->f->domain, 0);
    const int *own = s->ceilings.at[a].ends, *other = s->ceilings.at[b].ends;
    return taut_is_below(s->f->kernel, &points[own[0]], &points[own[1]], &points[other[0]],
                         &points[other[1]])
               ? -1
               : 1;
}

static int add_layers(stacker *s, taut_run run)
{
    if (run.count == 0)
        return 0;
    int pivot = taut_pivot_of(s->keys.at, run);
    const int *ends = s->ceilings.at[s->stack.at[pivot]].ends;
    taut_layer_record layer = {
        TAUT_LAYER, {ends[0], ends[1]}, s->records.at[s->stack.at[pivot]], {0}};
    layer.parts[0] = add_layers(s, (taut_run){run.first, pivot - run.first});
    layer.parts[1] = add_layers(s, (taut_run){pivot + 1, run.first + run.count - pivot - 1});
    return taut_store_add(s->f->store, &layer);
}

/* Stacks those of some ceilings that span the slab between two vertices, or else that end in it. */
static taut_run pick(stacker *s, taut_run from, int low, int high, bool spanning)
{
    int first = s->stack.count;
    for (int i = from.first; i < from.first + from.count; i++) {
        const int *ends = s->ceilings.at[s->stack.at[i]].ends;
        if (ends[0] < high && low < ends[1] && spanning == (ends[0] <= low && high <= ends[1]))
            TAUT_PUSH(&s->stack, s->stack.at[i]);
    }
    return (taut_run){first, s->stack.count - first};
}

static int add_slab(stacker *s, taut_run from, int low, int high)
{
    taut_run own = pick(s, from, low, high, true), rest = pick(s, from, low, high, false);
    taut_sort(s->stack.at + own.first, own.count, by_height, s);
    TAUT_RESERVE(&s->keys, s->stack.count);
    for (int i = own.first; i < own.first + own.count; i++) {
        const int *ends = s->ceilings.at[s->stack.at[i]].ends;
        s->keys.at[i] = (int)((unsigned)ends[0] << 16 ^ (unsigned)ends[1]);
    }
    taut_slab_record slab = {TAUT_SLAB, add_layers(s, own), {0}};
    if (rest.count > 0) {
        slab.parts[0] = add_slab(s, rest, low, (low + high) / 2);
        slab.parts[1] = add_slab(s, rest, (low + high) / 2, high);
    }
    s->stack.count = own.first;
    return own.count + rest.count > 0 ? taut_store_add(s->f->store, &slab) : 0;
}

/* The keys are the far ends, by dart. */
static int add_spokes(taut_former *f, const int *keys, taut_run darts)
{
    if (darts.count == 0)
        return 0;
    int pivot = taut_pivot_of(keys, darts);
    taut_spoke_record spoke = {TAUT_SPOKE, keys[pivot], {0}, {0}, {0}};
    for (int side = 0; side < 2; side++) {
        int dart = side ? f->faces.darts.at[pivot].twin : pivot;
        taut_ceiling_record ceiling = ceiling_of(f, dart);
        spoke.ceilings[side] = ceiling.face < 0 ? 0 : taut_store_add(f->store, &ceiling);
    }
    spoke.parts[0] = add_spokes(f, keys, (taut_run){darts.first, pivot - darts.first});
    spoke.parts[1] =
        add_spokes(f, keys, (taut_run){pivot + 1, darts.first + darts.count - pivot - 1});
    return taut_store_add(f->store, &spoke);
}

static void add_ceiling(stacker *s, taut_ceiling_record ceiling)
{
    TAUT_PUSH(&s->stack, s->ceilings.count);
    TAUT_PUSH(&s->ceilings, ceiling);
    TAUT_PUSH(&s->records, taut_store_add(s->f->store, &ceiling));
}

/* The source's own wall has no face of its own, and only sends a query on to the spokes. */
void taut_store_ceilings(taut_form_record *form, taut_former *f)
{
    stacker s = {.f = f};
    int *far_ends = TAUT_NEW(int, f->faces.darts.count);
    for (int i = 0; i < f->faces.darts.count; i++) {
        far_ends[i] = point_of(f, f->faces.darts.at[i].to);
        if (f->face_of[i] < 0 || far_ends[i] < 0 ||
            far_ends[i] > point_of(f, f->faces.darts.at[i].from))
            continue;
        add_ceiling(&s, ceiling_of(f, i));
    }
    int obstacle_edge = taut_site_obstacle_edge(f->domain, &f->map->tree.site);
    if (obstacle_edge >= 0 &&
        taut_edge_to(f->domain, obstacle_edge) < taut_edge_from(f->domain, obstacle_edge))
        add_ceiling(&s, (taut_ceiling_record){.kind = TAUT_CEILING,
                                              .ends = {taut_edge_to(f->domain, obstacle_edge),
                                                       taut_edge_from(f->domain, obstacle_edge)},
                                              .face = -1,
                                              .by_source = true});
    form->slabs = add_slab(&s, (taut_run){0, s.stack.count}, 0, taut_vertex_count(f->domain) - 1);
    taut_run spokes = f->faces.of_generator[taut_source_generator(&f->map->tree)];
    form->spokes = add_spokes(f, far_ends, spokes);
    form->first_spoke = spokes.count > 0 ? far_ends[spokes.first] : 0;
    free(far_ends);
    TAUT_RELEASE(&s.ceilings);
    TAUT_RELEASE(&s.records);
    TAUT_RELEASE(&s.keys);
    TAUT_RELEASE(&s.stack);
}
