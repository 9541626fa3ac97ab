#include "oracle/decomp/envelope/hunt.h"

#include "exact/support/heap.h"
#include "oracle/decomp/envelope/problem.h"

/* Ties are listed once there are few ways, or the block is small. A search for the maximum lets its
 * bounds work for some levels before it solves anything. */
enum { FEW_WAYS = 14, CROWDED_LEVEL = 8, FIRST_LEVEL_FOR_MAXIMUM = 4 };

typedef struct {
    taut_catch *found;
    taut_hunt *hunt;
    taut_context *context;
    TAUT_ARRAY(taut_block) blocks;
    taut_ints vacant;
    taut_heap queue;
    taut_ties ties;
    taut_ledger ledger;
    int first_pair; /* of those found here */
    bool has_curve;
} hunter;

void taut_hunt_raise(taut_hunt *hunt, double floor)
{
    double known = atomic_load(&hunt->floor);
    while (hunt->seeks_maximum && floor > known &&
           !atomic_compare_exchange_weak(&hunt->floor, &known, floor))
        continue;
}

static void add_doubt(hunter *h, const taut_block *block)
{
    const taut_point *s = &block->tiles[0].at[TAUT_CENTRE], *t = &block->tiles[1].at[TAUT_CENTRE];
    TAUT_PUSH(&h->found->doubts, (taut_doubt){{s->x, s->y}, {t->x, t->y}, block->high, 0});
}

static bool is_known(const hunter *h, const taut_pair *pair)
{
    taut_kernel *kernel = &h->context->kernel;
    for (int i = h->first_pair; i < h->found->pairs.count; i++) {
        const taut_end *ends = h->found->pairs.at[i]->ends;
        if (taut_distance_bounds(ends[1].at, pair->ends[1].at).low == 0 &&
            taut_points_coincide(kernel, ends[0].at, pair->ends[0].at) &&
            taut_points_coincide(kernel, ends[1].at, pair->ends[1].at))
            return true;
    }
    return false;
}

/* Whether a root is a new pair of the two kinds of part, at which the paths exist. */
static bool is_real(const hunter *h, taut_pair *pair, const taut_target *target)
{
    taut_kernel *kernel = &h->context->kernel;
    for (int end = 0; end < 2; end++)
        if (!taut_end_settle(&pair->ends[end], &pair->sites[end], kernel, h->hunt->atlas->domain))
            return false;
    if (is_known(h, pair))
        return false;
    for (int i = 0; i < target->count; i++)
        if (!taut_pair_allows(pair, kernel, target->paths[i]))
            return false;
    return true;
}

/* Takes over the root, which is NULL between two points. The search for paths has the last word. */
static taut_status consider(hunter *h, const taut_block *block, taut_root *root,
                            const taut_problem *problem)
{
    taut_kernel *kernel = &h->context->kernel;
    const taut_target *target = problem->targets;
    taut_pair *pair = taut_pair_new(block->atlas->domain, root,
                                    taut_root_patch(block->atlas, &problem->source.patch),
                                    taut_root_patch(block->atlas, &target->region.patch));
    taut_path_function path = {0};
    if (root)
        path = taut_atlas_function(block->atlas, target->paths[0]);
    for (int end = 0; end < 2; end++)
        pair->only_wedges[end] = block->tiles[end].part->only_wedge;
    uint64_t doubts = kernel->doubts;
    bool kept =
        (!root || taut_pair_bounds(pair, &path).high >= h->hunt->floor) && is_real(h, pair, target);
    taut_status status = kept ? taut_pair_connect(pair, h->context) : TAUT_OK;
    kept = kept && status == TAUT_OK && taut_route_exists(&pair->route) &&
           pair->length.high >= h->hunt->floor &&
           (!root || taut_pair_ties_with(pair, kernel, &path));
    kept = kept && kernel->doubts == doubts;
    bool on_curve = root && root->parameters;
    if (kernel->doubts != doubts && !on_curve)
        add_doubt(h, block);
    if (kept && on_curve) {
        const taut_point *s = pair->ends[0].at, *t = pair->ends[1].at;
        TAUT_PUSH(&h->found->curves, (taut_doubt){{s->x, s->y}, {t->x, t->y}, 0, 0});
        h->has_curve = true;
    }
    if (kept && !on_curve) {
        taut_hunt_raise(h->hunt, pair->length.low);
        TAUT_PUSH(&h->found->pairs, pair);
    } else {
        taut_pair_free(pair);
    }
    taut_root_sum_clear(&path.middle);
    return status;
}

/* Singular equations get ever more effort on ever smaller blocks; -1 is for none yet. */
static int attempt_at(int level, bool is_clear)
{
    static const int levels[TAUT_LAST_ATTEMPT] = {10, 16, 24};
    int attempt = 0;
    while (attempt < TAUT_LAST_ATTEMPT && level >= levels[attempt])
        attempt++;
    return attempt > 0 || is_clear ? attempt : -1;
}

/* Sets *open if the tie needs a smaller block. */
static taut_status solve_tie(bool *open, hunter *h, const taut_block *block, const taut_tie *tie,
                             int level)
{
    int attempt = attempt_at(level, tie->is_clear);
    taut_problem problem = {.count = 1, .targets = {taut_target_of(block, tie)}};
    problem.source =
        taut_region_of(&block->tiles[0], block->atlas, problem.targets->paths, tie->count, 0);
    taut_solutions roots = {0};
    *open |= attempt < 0 ||
             !taut_ledger_solve(&roots, &h->ledger, h->context, block->atlas, &problem, attempt);
    taut_status status = taut_poll(h->context);
    for (int i = 0; status == TAUT_OK && i < roots.pieces.count; i++) {
        taut_piece *piece = &roots.pieces.at[i];
        if (piece->dimension > 0 && (h->hunt->seeks_maximum || h->has_curve))
            continue;
        status = consider(h, block, piece->root, &problem);
        piece->root = NULL;
    }
    taut_solutions_clear(&roots);
    return status;
}

static void enqueue(hunter *h, taut_block *block)
{
    if (taut_tile_misses(&block->tiles[0], h->hunt->boxes[0]) ||
        taut_tile_misses(&block->tiles[1], h->hunt->boxes[1])) {
        taut_block_clear(block);
        return;
    }
    int slot =
        h->vacant.count > 0 ? TAUT_POP(&h->vacant) : (TAUT_EXTEND(&h->blocks), h->blocks.count - 1);
    h->blocks.at[slot] = *block;
    taut_heap_push(&h->queue, -block->high, slot);
}

static int larger_end(const taut_block *block)
{
    const taut_tile *tiles = block->tiles;
    return tiles[0].corners == 1 || (tiles[1].corners > 1 && tiles[1].radius > tiles[0].radius);
}

static taut_status examine(hunter *h, taut_block *block)
{
    taut_kernel *kernel = &h->context->kernel;
    int end = larger_end(block), level = taut_tile_level(&block->tiles[end]);
    int paths = block->tiles[0].corners + block->tiles[1].corners - 1;
    if ((paths > 1 && block->ways.count < paths) ||
        !taut_block_measure(block, kernel, h->hunt->floor))
        return TAUT_OK;
    if (paths == 1)
        return consider(h, block, NULL,
                        &(taut_problem){{.patch = block->tiles[0].part->patch},
                                        1,
                                        {{.region = {.patch = block->tiles[1].part->patch}}}});
    if (h->hunt->seeks_maximum && taut_block_ascends(block))
        return TAUT_OK;
    bool open = !taut_block_ties(&h->ties, kernel, block, true,
                                 level < CROWDED_LEVEL ? FEW_WAYS : TAUT_MOST_WAYS);
    open = open || (h->ties.count > 0 && h->hunt->seeks_maximum && level < FIRST_LEVEL_FOR_MAXIMUM);
    for (int i = 0; !open && i < h->ties.count; i++)
        TAUT_TRY(solve_tie(&open, h, block, &h->ties.at[i], level));
    if (open && attempt_at(level, false) == TAUT_LAST_ATTEMPT) {
        add_doubt(h, block);
        return TAUT_OK;
    }
    for (int half = 0; open && half < 2; half++) {
        taut_block part;
        if (taut_block_half(&part, block, end, half, h->hunt->floor))
            enqueue(h, &part);
    }
    return TAUT_OK;
}

taut_status taut_hunt_tiles(taut_catch *found, taut_hunt *hunt, taut_context *context,
                            const taut_tile *s, const taut_tile *t)
{
    hunter h = {.found = found, .hunt = hunt, .context = context, .first_pair = found->pairs.count};
    taut_block block;
    bool is_high;
    taut_status status = taut_block_init(&is_high, &block, context, hunt->atlas, s, t, hunt->floor);
    if (status != TAUT_OK)
        found->unsearched = fmax(found->unsearched, block.high);
    if (is_high)
        enqueue(&h, &block);
    while (!taut_heap_is_empty(&h.queue)) {
        int slot = taut_heap_pop(&h.queue).item;
        block = h.blocks.at[slot];
        TAUT_PUSH(&h.vacant, slot);
        status = status == TAUT_OK ? taut_poll(context) : status;
        if (status == TAUT_OK && block.high >= hunt->floor)
            status = examine(&h, &block);
        if (status != TAUT_OK)
            found->unsearched = fmax(found->unsearched, block.high);
        taut_block_clear(&block);
    }
    TAUT_RELEASE(&h.blocks);
    TAUT_RELEASE(&h.vacant);
    TAUT_RELEASE(&h.ties);
    taut_ledger_clear(&h.ledger);
    taut_heap_clear(&h.queue);
    return status;
}
