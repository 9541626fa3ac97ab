/* Step (d) of subdivision.h: a direction in which no curve of a face has an extreme point.
 *
 * Each curve has a quadtree, whose boxes hold the directions that it may have (directions.c). It is
 * refined until the boxes round a face leave one direction free. Not in the paper. */
#include "exact/support/sets.h"
#include "oracle/decomposition/plane/tile.h"

/* A box that takes few directions is not refined, nor are those of a face once they are so many. */
enum { FEW_DIRECTIONS = 2, MOST_BOXES = 1 << 16, SMALL_TILE = -10 };

typedef struct box {
    arb_struct at[2];
    taut_ball balls[2];
    slong exponent; /* of its radius */
    uint32_t taken; /* the set of directions in which the curve may run */
    struct box *quarters;
} box;

/* A box of the source and the target, round a node that is a vertex of the graph. */
typedef struct {
    arb_struct at[4];
    uint32_t taken;
} node_box;

typedef struct {
    taut_event_curve *curve;
    box whole;
    bool has_nodes, has_double_target; /* the second at one of those */
    TAUT_ARRAY(node_box) nodes;
    uint32_t at_nodes; /* directions, which no refinement would free */
} quadtree;

typedef struct {
    taut_tile *w;
    TAUT_ARRAY(quadtree) trees;
    taut_table tree_of; /* by the curve's address */
    const taut_ball *face;
    int depth, open; /* the boxes that could be refined at that depth */
    const box *last_open;
    uint32_t settled; /* the directions of the others */
} searcher;

/* A value is of about the square of the box's size at least. */
static int level_for(const taut_tile *w, slong exponent)
{
    enum { BITS_IN_DOUBLES = 26 };
    int level = FLINT_MAX(w->first_level, -exponent > BITS_IN_DOUBLES);
    while (level > 0 && taut_level_bits(level) < FLINT_BITS - 2 * exponent)
        level++;
    return level;
}

/* Shrinks its box until that leaves most directions free. */
static void add_node(taut_tile *w, quadtree *tree, const taut_singularity *node)
{
    node_box *own = TAUT_EXTEND(&tree->nodes);
    *own = (node_box){.taken = UINT32_MAX};
    for (slong exponent = w->exponent;
         __builtin_popcount(own->taken) > TAUT_DIRECTIONS / 4 &&
         exponent > -taut_level_bits(w->sure_level) / 2 && !taut_tile_is_over(w);
         exponent--) {
        int used = w->pool.used;
        taut_source_model s;
        taut_tile_source(&s, w, level_for(w, exponent), TAUT_NO_RADIUS);
        node->enclose(&s, node->data);
        for (int v = 0; v < 4; v++) {
            taut_model_enclose(&own->at[v], s.at[v]);
            arb_add_error_2exp_si(&own->at[v], exponent);
            s.at[v] = taut_model_of_arb(&s.in, &own->at[v]);
        }
        own->taken = taut_directions_near_node(&s, tree->curve->name.certificate, node);
        w->pool.used = used;
    }
    tree->at_nodes |= own->taken == UINT32_MAX ? 0 : own->taken;
}

static void add_nodes(taut_tile *w, quadtree *tree)
{
    tree->has_nodes = true;
    for (int i = 0; i < w->vertices.count; i++) {
        taut_plane_point *p = w->vertices.at[i];
        if (p->half_edges.count == 0 || !taut_point_is_on(w, p, tree->curve, 0))
            continue;
        for (int target = taut_count_branches(w, p, tree->curve) - 1; target >= 0; target--) {
            const taut_singularity *node = taut_has_kink(p, tree->curve, target)
                                               ? NULL
                                               : taut_find_singularity(w, p, tree->curve, target);
            if (!node || taut_tile_is_over(w))
                continue;
            add_node(w, tree, node);
            taut_source_model s;
            taut_point_source(&s, w, p, w->sure_level, NULL, 0);
            taut_targets_found found = taut_find_targets(&s, tree->curve);
            tree->has_double_target |= !found.is_regular && found.count == 2 &&
                                       taut_count_branches(w, p, tree->curve) == 1;
        }
    }
}

static uint32_t directions_near_nodes(const quadtree *tree, const taut_source_model *s)
{
    uint32_t taken = UINT32_MAX;
    arb_t ball;
    arb_init(ball);
    for (int i = 0; i < tree->nodes.count; i++) {
        bool is_within = true;
        for (int v = 0; is_within && v < 4; v++) {
            taut_model_enclose(ball, s->at[v]);
            is_within = arb_contains(&tree->nodes.at[i].at[v], ball);
        }
        taken &= is_within ? tree->nodes.at[i].taken : UINT32_MAX;
    }
    arb_clear(ball);
    return taken;
}

static bool are_many(const quadtree *tree, uint32_t taken)
{
    return __builtin_popcount(taken & ~tree->at_nodes) > FEW_DIRECTIONS;
}

static uint32_t directions_at(const quadtree *tree, taut_source_model *s)
{
    return taut_directions_in_box(s, tree->curve->name.certificate) &
           directions_near_nodes(tree, s);
}

/* Where D is nearly zero, the source hardly fixes the target. The target's box is then halved, down
 * to the size of the source's, until one part has many directions. */
static uint32_t directions_in_parts(const quadtree *tree, taut_source_model *s, arb_ptr target,
                                    slong exponent)
{
    int used = s->in.pool->used, axis = mag_cmp(arb_radref(target + 1), arb_radref(target)) > 0;
    for (int v = 0; v < 2; v++)
        s->at[2 + v] = taut_model_of_arb(&s->in, target + v);
    uint32_t taken = taut_ties_miss_box(s, tree->curve) ? 0 : directions_at(tree, s);
    s->in.pool->used = used;
    if (!are_many(tree, taken) || mag_cmp_2exp_si(arb_radref(target + axis), exponent) < 0 ||
        taut_should_stop())
        return taken;
    arb_ptr half = _arb_vec_init(3), step = half + 2;
    uint32_t parts = 0;
    for (int side = 0; side < 2 && parts != UINT32_MAX; side++) {
        _arb_vec_set(half, target, 2);
        mag_mul_2exp_si(arb_radref(half + axis), arb_radref(half + axis), -1);
        arb_get_rad_arb(step, half + axis);
        (side ? arb_add : arb_sub)(half + axis, half + axis, step, ARF_PREC_EXACT);
        parts |= directions_in_parts(tree, s, half, exponent);
        parts = are_many(tree, parts) ? UINT32_MAX : parts;
    }
    _arb_vec_clear(half, 3);
    return taken & parts;
}

static uint32_t directions_at_target(const quadtree *tree, taut_source_model s, const box *own,
                                     const taut_model *target)
{
    s.at[2] = target[0];
    s.at[3] = target[1];
    uint32_t taken = directions_at(tree, &s);
    if (!are_many(tree, taken) || !tree->has_double_target)
        return taken;
    arb_ptr balls = _arb_vec_init(2);
    for (int v = 0; v < 2; v++) {
        s.at[v] = taut_model_of_arb(&s.in, &own->at[v]);
        taut_model_enclose(balls + v, target[v]);
    }
    if (arb_is_finite(balls) && arb_is_finite(balls + 1))
        taken &= directions_in_parts(tree, &s, balls, own->exponent + 1);
    _arb_vec_clear(balls, 2);
    return taken;
}

/* For a box with its centre and exponent. */
static void fill(taut_tile *w, quadtree *tree, box *own)
{
    enum { NARROW = -12 };
    if (own->exponent < NARROW && !tree->has_nodes)
        add_nodes(w, tree);
    int used = w->pool.used;
    taut_source_model s;
    taut_tile_source(&s, w, level_for(w, own->exponent), TAUT_NO_RADIUS);
    s.in.order = TAUT_AFFINE_ORDER;
    for (int v = 0; v < 2; v++) {
        mag_set_ui_2exp_si(arb_radref(&own->at[v]), 1, own->exponent);
        own->balls[v] = taut_ball_of(&own->at[v]);
        s.at[v] = taut_model_affine(&s.in, &own->at[v], v);
    }
    taut_targets_found found = {0};
    if (!taut_model_sign(taut_curve_value(&s, tree->curve, 0)))
        found =
            (tree->has_double_target || tree->curve->mirror ? taut_find_targets_on_cone
                                                            : taut_find_targets)(&s, tree->curve);
    for (int i = 0; i < found.count; i++)
        own->taken |= directions_at_target(tree, s, own, found.at[i]);
    w->pool.used = used;
}

static void quarter(taut_tile *w, quadtree *tree, box *own)
{
    own->quarters = TAUT_NEW(box, 4);
    for (int i = 0; i < 4; i++) {
        box *part = &own->quarters[i];
        part->exponent = own->exponent - 1;
        for (int v = 0; v < 2; v++) {
            arf_ptr centre = arb_midref(&part->at[v]);
            arf_set_si_2exp_si(centre, i >> v & 1 ? 1 : -1, part->exponent);
            arf_add(centre, centre, arb_midref(&own->at[v]), ARF_PREC_EXACT, ARF_RND_NEAR);
        }
        fill(w, tree, part);
    }
}

static void box_clear(box *own)
{
    for (int i = 0; own->quarters && i < 4; i++)
        box_clear(&own->quarters[i]);
    free(own->quarters);
    arb_clear(&own->at[0]);
    arb_clear(&own->at[1]);
}

static uint32_t directions_in(searcher *it, quadtree *tree, box *own, int depth)
{
    for (int v = 0; v < 2; v++)
        if (taut_ball_sign(taut_ball_subtract(own->balls[v], it->face[v])))
            return 0;
    if (!are_many(tree, own->taken) || taut_tile_is_over(it->w)) {
        it->settled |= own->taken;
        return own->taken;
    }
    if (depth == it->depth) {
        it->open++;
        it->last_open = own;
        return own->taken;
    }
    if (!own->quarters)
        quarter(it->w, tree, own);
    uint32_t taken = 0;
    for (int i = 0; i < 4; i++)
        taken |= directions_in(it, tree, &own->quarters[i], depth + 1);
    return taken & own->taken;
}

static quadtree *tree_of(searcher *it, taut_event_curve *curve)
{
    taut_tile *w = it->w;
    int *number = taut_table_at(&it->tree_of, taut_key_of(curve).key);
    if (*number >= 0)
        return &it->trees.at[*number];
    *number = it->trees.count;
    TAUT_PUSH(&it->trees, (quadtree){.curve = curve, .whole.exponent = w->exponent});
    quadtree *tree = &TAUT_LAST(&it->trees);
    for (int v = 0; v < 2; v++)
        arb_set_fmpq(&tree->whole.at[v], w->low + v, FLINT_BITS - w->exponent);
    fill(w, tree, &tree->whole);
    return tree;
}

/* A point that no depth resolves may lie outside the face, and a smaller tile shows that. */
static bool has_free_direction(searcher *it, const taut_plane_face *face)
{
    taut_tile *w = it->w;
    it->open = 0;
    it->settled = 0;
    for (it->depth = 0; it->settled != UINT32_MAX && it->open < MOST_BOXES; it->depth++) {
        uint32_t taken = 0;
        if (it->depth > taut_level_bits(w->sure_level) / 2) {
            _arb_vec_set(w->place, it->last_open->at, 2);
            return w->exponent < SMALL_TILE && taut_tile_fail(w, "an island is not ruled out");
        }
        it->open = 0;
        for (int i = 0; i < face->conditions.count; i++) {
            taut_event_curve *curve = face->conditions.at[i].curve;
            quadtree *tree = curve->anchor_count == 4 ? tree_of(it, curve) : NULL;
            taken |= tree ? directions_in(it, tree, &tree->whole, 0) : 0;
        }
        if (taken != UINT32_MAX)
            return true;
    }
    return false;
}

bool taut_tile_has_no_island(taut_tile *w, int *faces)
{
    taut_ball(*bounds)[2] = taut_reallocate(NULL, (size_t)w->faces.count, sizeof *bounds);
    bool *is_bounded = TAUT_NEW(bool, w->faces.count), has_none = true;
    for (int i = 0; i < 2 * w->edges.count; i++) {
        int face = taut_sets_find(faces, taut_left_face(w, i)->number);
        const taut_tile_edge *edge = w->edges.at[i / 2];
        for (int v = 0; v < 2; v++)
            bounds[face][v] = is_bounded[face] ? taut_ball_hull(bounds[face][v], edge->bounds[v])
                                               : edge->bounds[v];
        is_bounded[face] = true;
    }
    searcher it = {.w = w, .tree_of.width = TAUT_ADDRESS_WIDTH};
    for (int i = 0; has_none && i < w->faces.count; i++) {
        it.face = bounds[i];
        has_none = !is_bounded[i] || has_free_direction(&it, w->faces.at[i]);
    }
    for (int i = 0; i < it.trees.count; i++) {
        box_clear(&it.trees.at[i].whole);
        for (int k = 0; k < 4 * it.trees.at[i].nodes.count; k++)
            arb_clear(&it.trees.at[i].nodes.at[k / 4].at[k % 4]);
        TAUT_RELEASE(&it.trees.at[i].nodes);
    }
    TAUT_RELEASE(&it.trees);
    taut_table_clear(&it.tree_of);
    free(bounds);
    free(is_bounded);
    return has_none && !taut_tile_is_over(w);
}
