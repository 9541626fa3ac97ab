/* Finds the face of a point t inside the domain, by the first link or wall above it. */
#include "oracle/index/index.h"

typedef struct {
    const taut_lookup *l;
    int lowest;      /* ceiling so far, or 0 */
    const int *ends; /* of that */
    int holder;      /* one that t lies on, or 0 */

    int sense; /* 1 if t is right of the source: the way up then turns left round it */
    const taut_point *first; /* the end of the first spoke */
    int half;                /* t's, from that spoke on */
} climber;

/* For a ceiling that spans t. Its ends are at hand without a look at its record. */
static bool is_above(climber *c, int ceiling, const int ends[2])
{
    int side = taut_orient(c->l->kernel, taut_lookup_point(c->l, ends[0]),
                           taut_lookup_point(c->l, ends[1]), c->l->t);
    c->holder = side == 0 ? ceiling : c->holder;
    return side < 0;
}

static void offer(climber *c, int ceiling, const int ends[2])
{
    const taut_lookup *l = c->l;
    if (c->lowest &&
        !taut_is_below(l->kernel, taut_lookup_point(l, ends[0]), taut_lookup_point(l, ends[1]),
                       taut_lookup_point(l, c->ends[0]), taut_lookup_point(l, c->ends[1])))
        return;
    c->lowest = ceiling;
    c->ends = ends;
}

static void search_layers(climber *c, int part)
{
    const taut_layer_record *found = NULL;
    while (part) {
        const taut_layer_record *layer = taut_record_at(c->l, part);
        __builtin_prefetch(taut_record_at(c->l, layer->parts[0]));
        __builtin_prefetch(taut_record_at(c->l, layer->parts[1]));
        bool above = is_above(c, layer->ceiling, layer->ends);
        found = above ? layer : found;
        part = layer->parts[!above];
    }
    if (found)
        offer(c, found->ceiling, found->ends);
}

static int side_of_vertex(const climber *c, int vertex)
{
    return taut_compare(c->l->kernel, taut_lookup_point(c->l, vertex), c->l->t);
}

/* The way down is followed first, so that the layers of all its slabs load side by side. */
static void search_slabs(climber *c, int part)
{
    int layers[CHAR_BIT * sizeof(int)], count = 0;
    for (int ends[] = {0, taut_vertex_count(c->l->domain) - 1};
         part && count < TAUT_COUNT_OF(layers);) {
        const taut_slab_record *slab = taut_record_at(c->l, part);
        __builtin_prefetch(taut_record_at(c->l, layers[count++] = slab->layers));
        int middle = (ends[0] + ends[1]) / 2, is_right = side_of_vertex(c, middle) < 0;
        ends[!is_right] = middle;
        part = slab->parts[is_right];
    }
    while (count > 0)
        search_layers(c, layers[--count]);
}

/* 0 for the directions from the first spoke to just before its opposite, and 1 for the others. */
static int half_of(const climber *c, const taut_point *point)
{
    taut_kernel *kernel = c->l->kernel;
    int side = point == c->first ? 1 : taut_orient(kernel, c->l->s, c->first, point);
    return side ? side < 0
                : taut_compare(kernel, c->l->s, c->first) != taut_compare(kernel, c->l->s, point);
}

/* Whether a spoke comes before t, going round in the sense of the way up. */
static bool is_passed(const climber *c, const taut_spoke_record *spoke)
{
    const taut_point *end = taut_lookup_point(c->l, spoke->vertex);
    int order = c->half - half_of(c, end);
    return c->sense * (order ? order : taut_orient(c->l->kernel, c->l->s, end, c->l->t)) > 0;
}

/* The first spoke of a part that reaches past t; of all, or of those that are not passed. */
static const taut_spoke_record *find_spoke(const climber *c, int part, bool of_all)
{
    if (!part)
        return NULL;
    const taut_spoke_record *spoke = taut_record_at(c->l, part), *found = NULL;
    if (side_of_vertex(c, spoke->extremes[c->sense > 0]) != c->sense)
        return NULL;
    if (!of_all && is_passed(c, spoke))
        return find_spoke(c, spoke->parts[c->sense > 0], false);
    found = find_spoke(c, spoke->parts[c->sense < 0], of_all);
    if (!found && side_of_vertex(c, spoke->vertex) == c->sense)
        found = spoke;
    return found ? found : find_spoke(c, spoke->parts[c->sense > 0], true);
}

static void search_spokes(climber *c, const taut_form_record *form)
{
    c->first = taut_lookup_point(c->l, form->first_spoke);
    c->half = half_of(c, c->l->t);
    const taut_spoke_record *spoke = find_spoke(c, form->spokes, false);
    spoke = spoke ? spoke : find_spoke(c, form->spokes, true);
    int ceiling = spoke ? spoke->ceilings[c->sense > 0] : 0;
    const taut_ceiling_record *record = taut_record_at(c->l, ceiling);
    if (ceiling && is_above(c, ceiling, record->ends))
        offer(c, ceiling, record->ends);
}

/* If the way up crosses spokes, the last is a side of the face below the fixed ceiling. A point
 * inside a link is inside a shortest path, which no other can join there. */
int taut_locate_inside(const taut_lookup *l, const taut_form_record *form)
{
    climber c = {.l = l, .sense = taut_compare(l->kernel, l->t, l->s)};
    __builtin_prefetch(taut_record_at(l, form->faces));
    __builtin_prefetch(taut_record_at(l, form->spokes));
    search_slabs(&c, form->slabs);
    const taut_ceiling_record *above = taut_record_at(l, c.lowest);
    bool by_source = c.lowest && above->by_source;
    c.lowest = by_source && above->face < 0 ? 0 : c.lowest;
    if (by_source)
        search_spokes(&c, form);
    above = taut_record_at(l, c.holder ? c.holder : c.lowest);
    if (c.holder || !c.lowest)
        return c.holder ? above->start : 0;
    int names = taut_face_names(taut_edge_count(l->domain));
    return taut_locate_in_face(l, taut_element(l->words, form->faces, names, above->face), above);
}
