/* Finds the face of a point t inside the domain, by the first link or wall above it. */
#include "oracle/index/index.h"

typedef struct {
    const taut_lookup *l;
    const taut_ceiling_record *lowest; /* so far */
    const taut_ceiling_record *holder; /* one that t lies on */

    int sense; /* 1 if t is right of the source: the way up then turns left round it */
    const taut_point *first; /* the end of the first spoke */
    int half;                /* t's, from that spoke on */
} climber;

static const taut_point *end_of(const climber *c, const taut_ceiling_record *ceiling, int end)
{
    return taut_lookup_point(c->l, ceiling->ends[end]);
}

/* For one that spans t. */
static bool is_above(climber *c, const taut_ceiling_record *ceiling)
{
    int side = taut_orient(c->l->kernel, end_of(c, ceiling, 0), end_of(c, ceiling, 1), c->l->t);
    c->holder = side == 0 ? ceiling : c->holder;
    return side < 0;
}

static void offer(climber *c, const taut_ceiling_record *ceiling)
{
    if (!c->lowest || taut_is_below(c->l->kernel, end_of(c, ceiling, 0), end_of(c, ceiling, 1),
                                    end_of(c, c->lowest, 0), end_of(c, c->lowest, 1)))
        c->lowest = ceiling;
}

static void search_layers(climber *c, int part)
{
    const taut_ceiling_record *found = NULL;
    while (part) {
        const taut_layer_record *layer = taut_record_at(c->l, part);
        const taut_ceiling_record *ceiling = taut_record_at(c->l, layer->ceiling);
        bool above = is_above(c, ceiling);
        found = above ? ceiling : found;
        part = layer->parts[!above];
    }
    if (found)
        offer(c, found);
}

static int side_of_vertex(const climber *c, int vertex)
{
    return taut_compare(c->l->kernel, taut_lookup_point(c->l, vertex), c->l->t);
}

static void search_slabs(climber *c, int part)
{
    for (int ends[] = {0, taut_vertex_count(c->l->domain) - 1}; part;) {
        const taut_slab_record *slab = taut_record_at(c->l, part);
        search_layers(c, slab->layers);
        int middle = (ends[0] + ends[1]) / 2, is_right = side_of_vertex(c, middle) < 0;
        ends[!is_right] = middle;
        part = slab->parts[is_right];
    }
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
    if (ceiling && is_above(c, taut_record_at(c->l, ceiling)))
        offer(c, taut_record_at(c->l, ceiling));
}

/* A point inside a link is inside a shortest path, which no other can join there. */
int taut_locate_inside(const taut_lookup *l, const taut_form_record *form)
{
    climber c = {.l = l, .sense = taut_compare(l->kernel, l->t, l->s)};
    search_slabs(&c, form->slabs);
    if (form->spokes)
        search_spokes(&c, form);
    if (c.holder || !c.lowest)
        return c.holder ? c.holder->start : 0;
    int names = taut_face_names(taut_edge_count(l->domain));
    return taut_locate_in_face(l, taut_element(l->words, form->faces, names, c.lowest->face),
                               c.lowest);
}
