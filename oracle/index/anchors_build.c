/* Builds the table of distances, by the method of Floyd and Warshall on each bound, and the lists
 * of the grid, by quartering it for as long as a triangle may cover only a part. */
#include "filters/predicates.h"
#include "oracle/index/anchors.h"
#include "oracle/paths/graph.h"

typedef struct {
    TAUT_ARRAY(uint8_t) whole;
    TAUT_ARRAY(taut_visibility_triangle) part;
} box_lists;

typedef struct {
    taut_anchor_lists *out;
    taut_kernel *kernel;
    const taut_domain *domain;
    taut_expansion expansion;
    box_lists boxes[TAUT_ANCHOR_GRID][TAUT_ANCHOR_GRID];
} builder;

/* ---- Distances ---- */

static const taut_links *links_of(builder *b, int vertex)
{
    static const taut_links none = {0};
    return taut_is_node(b->domain, vertex)
               ? taut_graph_links(&b->expansion, b->kernel, b->domain, vertex)
               : &none;
}

/* The factor rounds each sum outwards. */
static void close_under_sums(double *table, ptrdiff_t n, double factor)
{
    for (ptrdiff_t w = 0; w < n; w++) {
        for (ptrdiff_t u = 0; u < n; u++) {
            for (ptrdiff_t v = 0; u != w && v < n; v++) {
                double sum = (table[u * n + w] + table[w * n + v]) * factor;
                table[u * n + v] = v != w && sum < table[u * n + v] ? sum : table[u * n + v];
            }
        }
    }
}

/* Links run both ways. One that is the last of a shortest path passes this test. */
static uint8_t node_before(builder *b, int u, int v)
{
    const taut_links *links = links_of(b, v);
    int row = u * taut_vertex_count(b->domain), count = 0, before = 0;
    for (const taut_link *link = links->at; link < links->at + links->count; link++) {
        if (b->out->lows[row + link->to] + link->length.low <= taut_above(b->out->highs[row + v])) {
            before = link->to;
            count++;
        }
    }
    return count == 1 ? (uint8_t)before : TAUT_MOST_ANCHORS;
}

static void find_distances(builder *b)
{
    int n = taut_vertex_count(b->domain), size = n * n;
    double *lows = b->out->lows = TAUT_NEW(double, size);
    double *highs = b->out->highs = TAUT_NEW(double, size);
    for (int i = 0; i < size; i++)
        lows[i] = highs[i] = i / n == i % n ? 0 : INFINITY;
    for (int u = 0; u < n; u++) {
        const taut_links *links = links_of(b, u);
        for (const taut_link *link = links->at; link < links->at + links->count; link++) {
            lows[u * n + link->to] = link->length.low;
            highs[u * n + link->to] = link->length.high;
        }
    }
    close_under_sums(lows, n, 1 - 2 * TAUT_EPS);
    close_under_sums(highs, n, 1 + 2 * TAUT_EPS);
    b->out->before = TAUT_NEW(uint8_t, size);
    for (int i = 0; i < size; i++)
        b->out->before[i] = node_before(b, i / n, i % n);
}

/* ---- Boxes ---- */

/* A corner of a square of boxes, with its margin, for predicates in doubles only. */
static taut_point corner_of(const taut_anchor_lists *anchors, const int first[2], int size,
                            int corner)
{
    double at[2], error = 0;
    for (int v = 0; v < 2; v++) {
        double offset = (first[v] + (corner >> v & 1 ? size + TAUT_ANCHOR_BOX_MARGIN
                                                     : -TAUT_ANCHOR_BOX_MARGIN)) /
                        anchors->boxes_per_unit[v];
        at[v] = anchors->low[v] + offset;
        error += 2 * TAUT_EPS * (fabs(offset) + fabs(at[v]));
    }
    return (taut_point){.x = at[0], .y = at[1], .error = error};
}

/* 1 if the square is proved to be inside the triangle, -1 if outside, and otherwise 0. */
static int place_of(const builder *b, const taut_visibility_triangle *triangle, const int first[2],
                    int size)
{
    int sums[3] = {0};
    for (int corner = 0; corner < 4; corner++) {
        taut_point point = corner_of(b->out, first, size, corner);
        for (int i = 0, side; i < 3; i++) {
            const taut_point *from = taut_vertex_point(b->domain, triangle->lines[i][0]),
                             *to = taut_vertex_point(b->domain, triangle->lines[i][1]);
            sums[i] += taut_cross_in_doubles(&side, from, to, from, &point) ? side : 0;
        }
    }
    int least = FLINT_MIN(sums[0], FLINT_MIN(sums[1], sums[2]));
    return least / 4;
}

static void add_triangle(builder *b, const taut_visibility_triangle *triangle, const int first[2],
                         int size)
{
    int place = place_of(b, triangle, first, size), half = size / 2;
    for (int i = 0; place > 0 && i < size * size; i++)
        TAUT_PUSH(&b->boxes[first[0] + i / size][first[1] + i % size].whole, triangle->lines[0][0]);
    if (place == 0 && size == 1)
        TAUT_PUSH(&b->boxes[first[0]][first[1]].part, *triangle);
    for (int i = 0; place == 0 && size > 1 && i < 4; i++)
        add_triangle(b, triangle, (int[]){first[0] + i / 2 * half, first[1] + i % 2 * half}, half);
}

static void add_anchor(builder *b, int vertex)
{
    taut_site site = taut_vertex_site(b->domain, vertex);
    if (taut_is_open_pinch(b->domain, vertex))
        taut_expand(&b->expansion, b->kernel, b->domain, &site);
    else
        taut_expand_tangents(&b->expansion, b->kernel, b->domain, vertex);
    for (int i = 0; i < b->expansion.windows.count; i++) {
        taut_window it = b->expansion.windows.at[i];
        if (it.edge < 0)
            continue;
        taut_visibility_triangle triangle = {{{(uint8_t)vertex, (uint8_t)it.right},
                                              {(uint8_t)it.left, (uint8_t)vertex},
                                              {(uint8_t)taut_edge_from(b->domain, it.edge),
                                               (uint8_t)taut_edge_to(b->domain, it.edge)}}};
        add_triangle(b, &triangle, (int[]){0, 0}, TAUT_ANCHOR_GRID);
    }
}

/* Moves a box's lists to the end of the others. */
static taut_anchor_box pack(taut_anchor_lists *out, box_lists *own)
{
    taut_anchor_box box = {out->lists.count, 0, 0};
    if (own->whole.count + own->part.count <= TAUT_LONGEST_ANCHOR_LIST) {
        box.whole = (uint8_t)own->whole.count;
        box.part = (uint8_t)own->part.count;
    }
    for (int i = 0; i < box.whole; i++)
        TAUT_PUSH(&out->lists, own->whole.at[i]);
    for (size_t i = 0; i < box.part * sizeof *own->part.at; i++)
        TAUT_PUSH(&out->lists, ((const uint8_t *)own->part.at)[i]);
    TAUT_RELEASE(&own->whole);
    TAUT_RELEASE(&own->part);
    return box;
}

taut_anchor_lists *taut_anchor_lists_new(taut_kernel *kernel, const taut_domain *domain)
{
    const taut_box *bounds = &domain->bounds;
    if (taut_vertex_count(domain) > TAUT_MOST_ANCHORS ||
        !(bounds->low.error + bounds->high.error < INFINITY))
        return NULL;
    builder *b = TAUT_NEW(builder, 1);
    taut_anchor_lists *out = b->out = TAUT_NEW(taut_anchor_lists, 1);
    b->kernel = kernel;
    b->domain = domain;
    b->expansion.wants_windows = true;
    for (int v = 0; v < 2; v++) {
        out->low[v] = v ? bounds->low.y : bounds->low.x;
        out->boxes_per_unit[v] =
            TAUT_ANCHOR_GRID / fmax((v ? bounds->high.y : bounds->high.x) - out->low[v], 1);
    }
    find_distances(b);
    for (int vertex = 0; vertex < taut_vertex_count(domain); vertex++)
        if (taut_is_node(domain, vertex))
            add_anchor(b, vertex);
    TAUT_RESERVE(&out->lists, 1);
    for (int x = 0; x < TAUT_ANCHOR_GRID; x++)
        for (int y = 0; y < TAUT_ANCHOR_GRID; y++)
            out->boxes[x][y] = pack(out, &b->boxes[x][y]);
    taut_expansion_clear(&b->expansion);
    free(b);
    return out;
}

void taut_anchor_lists_free(taut_anchor_lists *anchors)
{
    if (!anchors)
        return;
    TAUT_RELEASE(&anchors->lists);
    free(anchors->lows);
    free(anchors->highs);
    free(anchors->before);
    free(anchors);
}
