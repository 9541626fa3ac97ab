/* Maps of random and generated domains, held against the search for paths and against geometry. */
#include "tests/support/scenes.h"

#include <math.h>

#include "oracle/map/farthest.h"
#include "oracle/map/flatten.h"
#include "oracle/paths/path.h"

enum { POINTS = 10, NEARBY_DIGITS = 150 };

typedef struct {
    const char *wkt, *rule, *s;
    taut_context *context;
    taut_domain *domain;
    taut_map *map;
} subject;

#define require(it, condition)                                                                     \
    assert_where(condition, "from %s, %s, in %.700s", (it)->s, (it)->rule, (it)->wkt)

static void release_map(void *map)
{
    taut_map_free(map);
}

static taut_map *map_of(taut_context *context, const taut_domain *domain, const char *s,
                        taut_targets targets)
{
    taut_map *map = NULL;
    assert_int_equal(taut_map_find(&map, context, domain, xy_of(context, s), targets), TAUT_OK);
    return keep(map, release_map);
}

static const char *text_of(taut_xy *xy)
{
    const char *text = keep_string(taut_xy_text(xy));
    taut_xy_free(xy);
    return text;
}

/* The last bends of the tied paths, each once, as "<x,y>". */
static const char *roots_of_paths(taut_path *path, size_t *count)
{
    const char *roots = "";
    *count = 0;
    for (uint64_t tie = 0; taut_path_select(path, tie); tie++) {
        const char *root = format(
            "<%s>", keep_string(taut_xy_text(taut_path_point(path, taut_path_size(path) - 2))));
        *count += strstr(roots, root) == NULL;
        roots = strstr(roots, root) ? roots : format("%s%s", roots, root);
    }
    return roots;
}

static bool is_close(const taut_real *a, const taut_real *b)
{
    fmpq_t factors[2];
    fmpq_init(factors[0]);
    fmpq_set_si(factors[0], 1, 1);
    taut_rational_scale(factors[0], 10, -NEARBY_DIGITS / 2);
    fmpq_add_si(factors[0], factors[0], 1);
    const fmpq both[] = {*factors[0], {-1, 1}};
    taut_kernel kernel = {0};
    bool close =
        taut_real_sign_of_sum(&kernel, (const taut_real *[]){a, b}, both, 2, &(fmpq){0, 1}) >= 0 &&
        taut_real_sign_of_sum(&kernel, (const taut_real *[]){b, a}, both, 2, &(fmpq){0, 1}) >= 0;
    fmpq_clear(factors[0]);
    return close;
}

/* At a rational vertex, the search must find the very paths that the map lists. */
static void check_rational_vertex(const subject *it, int index, const taut_map_point *point,
                                  const char *at)
{
    taut_path *path = path_of(it->context, it->domain, it->s, at);
    size_t count, listed = 0;
    const char *roots = roots_of_paths(path, &count);
    require(it, taut_real_compare(it->context, taut_path_length(path), &point->distance) == 0);
    require(it, taut_path_ties(path) == taut_map_vertex_ties(it->map, (size_t)index));
    for (taut_xy *root; (root = taut_map_root(it->map, TAUT_MAP_VERTICES, (size_t)index, listed));
         listed++)
        require(it, strstr(roots, format("<%s>", text_of(root))));
    require(it, listed == count);
}

/* An irrational one is judged from rational points very near it, by the distance there and by which
 * of the vertices that they see lead to them as quickly. */
static void check_irrational_vertex(const subject *it, int index, const taut_map_point *point)
{
    const taut_map_vertex *vertex = &it->map->vertices.at[index];
    for (int corner = 0; corner < 4; corner++) {
        const char *at = format("%s,%s",
                                keep_string((corner & 1 ? taut_real_upper : taut_real_lower)(
                                    &point->at.x, NEARBY_DIGITS)),
                                keep_string((corner & 2 ? taut_real_upper : taut_real_lower)(
                                    &point->at.y, NEARBY_DIGITS)));
        const taut_xy *xy = xy_of(it->context, at);
        if (taut_domain_locate(it->context, it->domain, xy) == TAUT_PLACE_OUTSIDE)
            continue;
        taut_path *path = path_of(it->context, it->domain, it->s, at);
        require(it, is_close(taut_path_length(path), &point->distance));
        for (int i = 0; i < vertex->bundles.count; i++) {
            int generator = it->map->bundles.at[vertex->bundles.first + i].generator;
            taut_real through = {0};
            taut_map_distance(&through, it->map, &(taut_lifted_point){.generator = generator},
                              &path->dag.t);
            require(it, is_close(&through, &point->distance));
            taut_real_clear(&through);
        }
        size_t count;
        const char *roots = roots_of_paths(path, &count);
        bool is_listed = false; /* beside a path that goes straight on, the root may be another */
        for (int i = 0; i < vertex->bundles.count; i++)
            is_listed |= it->map->bundles.at[vertex->bundles.first + i].straight >= 0;
        taut_xy *root;
        for (size_t i = 0; (root = taut_map_root(it->map, TAUT_MAP_VERTICES, (size_t)index, i));
             i++)
            is_listed |= strstr(roots, format("<%s>", text_of(root))) != NULL;
        require(it, is_listed);
        return;
    }
    require(it, !"a point near the vertex is in the domain");
}

static void check_vertices(const subject *it)
{
    for (int i = 0; i < it->map->vertices.count; i++) {
        taut_map_point point;
        taut_xy xy;
        taut_map_point_init(&point, it->map, i);
        taut_xy_init(&xy);
        if (!point.at.x.formula && !point.at.y.formula &&
            taut_sqrt_sum_is_rational(&xy.x, &point.at.x.sum) &&
            taut_sqrt_sum_is_rational(&xy.y, &point.at.y.sum))
            check_rational_vertex(it, i, &point, keep_string(taut_xy_text(&xy)));
        else
            check_irrational_vertex(it, i, &point);
        taut_xy_clear(&xy);
        taut_map_point_clear(&point);
    }
}

/* The boundary alone is a plane graph with the same Euler characteristic as the map less its cells,
 * where each component of the interior counts 2 less its closed walks, and each glued wedge 1
 * less. */
static void check_euler(const subject *it)
{
    const taut_domain *domain = it->domain;
    const taut_map *map = it->map;
    bool *walked = keep(TAUT_NEW(bool, taut_edge_count(domain)), free),
         *met = keep(TAUT_NEW(bool, domain->interior_components), free);
    int characteristic = 0;
    for (int first = 0; first < taut_edge_count(domain); first++) {
        if (map->tree.node_of[first] < 0)
            continue;
        characteristic += 2 * !met[domain->edges[first].interior_component] - !walked[first] - 1;
        met[domain->edges[first].interior_component] = true;
        for (int edge = first; !walked[edge]; edge = domain->edges[edge].next)
            walked[edge] = true;
    }
    for (int i = 0; i < map->vertices.count; i++)
        characteristic += map->vertices.at[i].vertex >= 0;
    require(it, map->vertices.count - map->edges.count + map->cells.count == characteristic);
    for (int i = 0; i < map->cells.count; i++) {
        const int *half_edges = map->half_edges.at + map->cells.at[i].half_edges.first;
        int count = map->cells.at[i].half_edges.count;
        for (int j = 0; j < count; j++)
            require(it, taut_map_half_edge_start(map, half_edges[j] ^ 1) ==
                                taut_map_half_edge_start(map, half_edges[(j + 1) % count]) &&
                            (j == 0 || half_edges[j] != half_edges[0]));
    }
}

static bool is_in_flat_cell(const taut_flat_map *flat, const taut_map *map, int cell,
                            taut_rounded_point p)
{
    taut_run half_edges = map->cells.at[cell].half_edges;
    taut_rounded_point a =
        flat->vertices[taut_map_half_edge_start(map, map->half_edges.at[half_edges.first])];
    bool inside = false;
    for (int i = half_edges.first; i < half_edges.first + half_edges.count; i++) {
        for (int step = 0; step < flat->edges[map->half_edges.at[i] / 2].count; step++) {
            taut_rounded_point b = taut_flat_map_segment(flat, map, map->half_edges.at[i], step).to;
            inside ^=
                (a.y > p.y) != (b.y > p.y) && p.x < a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x);
            a = b;
        }
    }
    return inside;
}

/* A generic point lies within the drawn outline of just one cell, whose root is its path's. */
static void check_random_point(const subject *it, const taut_flat_map *flat,
                               const taut_real *farthest)
{
    const taut_box *box = &it->domain->bounds;
    taut_rounded_point p = {
        box->low.x + (box->high.x - box->low.x) * ((1 + random_below(100002)) / 100003.0),
        box->low.y + (box->high.y - box->low.y) * ((1 + random_below(100018)) / 100019.0)};
    taut_xy *xy = taut_xy_new();
    taut_rounded_point_leave(xy, it->map, p);
    const char *at = text_of(xy);
    taut_location *location = NULL;
    bool located =
        taut_map_locate(&location, it->context, it->map, xy_of(it->context, at)) == TAUT_OK;
    size_t cell = located ? taut_location_cell(location) : TAUT_NONE;
    for (int i = 0; i < it->map->cells.count; i++)
        require(it, is_in_flat_cell(flat, it->map, i, p) == ((size_t)i == cell));
    if (located) {
        taut_path *path = path_of(it->context, it->domain, it->s, at);
        size_t count;
        const char *root = format("<%s>", text_of(taut_map_root(it->map, TAUT_MAP_CELLS, cell, 0)));
        require(it, strcmp(roots_of_paths(path, &count), root) == 0);
        require(it, taut_real_compare(it->context, taut_location_distance(location),
                                      taut_path_length(path)) == 0);
        require(it, taut_real_compare(it->context, taut_path_length(path), farthest) < 0);
    }
    taut_location_free(location);
}

/* Any point, also on the map's edges and vertices. */
static void check_location(const subject *it, const char *at)
{
    taut_location *location = NULL;
    if (taut_map_locate(&location, it->context, it->map, xy_of(it->context, at)) != TAUT_OK)
        return;
    taut_path *path = path_of(it->context, it->domain, it->s, at);
    size_t count, listed = 0;
    const char *roots = roots_of_paths(path, &count);
    for (const taut_xy *root; (root = taut_location_root(location, listed)); listed++)
        require(it, strstr(roots, format("<%s>", keep_string(taut_xy_text(root)))));
    require(it, listed == count);
    require(it, taut_real_compare(it->context, taut_location_distance(location),
                                  taut_path_length(path)) == 0);
    taut_location_free(location);
}

static subject check_map(const char *rule, const char *wkt, const char *s)
{
    subject it = {wkt, rule, s, context_with(rule), NULL, NULL};
    it.domain = domain_of(it.context, wkt);
    it.map = map_of(it.context, it.domain, s, TAUT_TARGETS_DOMAIN);
    check_euler(&it);
    check_vertices(&it);

    taut_flat_map flat;
    taut_farthest farthest = {0};
    taut_flat_map_init(&flat, it.map, ldexp(1, it.map->expression.shift - 30));
    taut_farthest_search(&farthest, &it.context->kernel, it.map);
    for (int i = 0; i < POINTS; i++)
        check_random_point(&it, &flat, &farthest.value);
    taut_flat_map_clear(&flat);
    taut_farthest_clear(&farthest);

    const char *boundary =
        taut_map_signature(map_of(it.context, it.domain, s, TAUT_TARGETS_BOUNDARY));
    require(&it, strncmp(it.map->signature, format("%s;c:", boundary), strlen(boundary) + 3) == 0);
    taut_context *exactly = context_with(format("%s no-filters", rule));
    require(&it, strcmp(map_of(exactly, it.domain, s, TAUT_TARGETS_DOMAIN)->signature,
                        it.map->signature) == 0);
    return it;
}

/* Applies (x, y) -> (3x - 4y + 1, 4x + 3y) / 7 to each point of WKT, or of "X,Y". */
static const char *turned(const char *text, char separator)
{
    taut_text out = {0};
    taut_xy p, q;
    taut_xy_init(&p);
    taut_xy_init(&q);
    while (*text) {
        size_t first = strspn(text, "-+./0123456789e");
        if (first == 0) {
            taut_text_add_char(&out, *text++);
            continue;
        }
        size_t second = strspn(text + first + 1, "-+./0123456789e");
        taut_rational_parse(&p.x, (taut_span){text, first});
        taut_rational_parse(&p.y, (taut_span){text + first + 1, second});
        text += first + 1 + second;
        for (int axis = 0; axis < 2; axis++) {
            fmpq_mul_si(&q.x, &p.x, axis ? 4 : 3);
            fmpq_mul_si(&q.y, &p.y, axis ? 3 : -4);
            fmpq_add(&q.x, &q.x, &q.y);
            fmpq_add_si(&q.x, &q.x, !axis);
            taut_rational_scale(&q.x, 7, -1);
            taut_text_format(&out, "%s%.*s", (char *)keep(fmpq_get_str(NULL, 10, &q.x), flint_free),
                             !axis, &separator);
        }
    }
    taut_xy_clear(&p);
    taut_xy_clear(&q);
    return keep_text(&out);
}

static void check_turned(const subject *it)
{
    taut_domain *domain = domain_of(it->context, turned(it->wkt, ' '));
    require(it,
            strcmp(map_of(it->context, domain, turned(it->s, ','), TAUT_TARGETS_DOMAIN)->signature,
                   it->map->signature) == 0);
}

TEST(maps_of_degenerate_scenes_agree_with_the_paths)
{
    for (int round = 0; round < rounds(300); round++) {
        release_kept();
        scene drawn = random_scene((scene_kind)(round % SCENE_KINDS));
        const char *rule = random_below(2) ? "pinch=blocked" : "pinch=open", *s;
        taut_context *context = context_with("overlap");
        taut_domain *domain = domain_of(context, scene_wkt(&drawn, false, POSE_PLAIN));
        do
            s = scene_xy(random_scene_point(&drawn), POSE_PLAIN);
        while (taut_domain_locate(context, domain, xy_of(context, s)) == TAUT_PLACE_OUTSIDE);
        subject it = check_map(rule, wkt_of(context, domain), s);
        check_turned(&it);
        check_location(&it, s);
        for (int i = 0; i < POINTS; i++)
            check_location(&it, scene_xy(random_scene_point(&drawn), POSE_PLAIN));
    }
}

/* With the multiplier at 10, this is 3,000 domains. */
TEST(maps_of_every_generated_family_agree_with_the_paths)
{
    int domains = rounds(300);
    char *lines = taut_copy_string(shell("taut-fuzz generate --domains %d >d; taut-fuzz generate "
                                         "--domains %d --per-domain 1 --format json | "
                                         "sed 's/.*\"s\":.\\([^]]*\\).*/\\1/' | paste -d '\\n' d -",
                                         domains, domains)
                                       .out);
    char *rest = NULL;
    int round = 0;
    for (char *wkt = strtok_r(lines, "\n", &rest); wkt;
         wkt = strtok_r(NULL, "\n", &rest), round++) {
        release_kept();
        subject it = check_map(round / 15 % 2 ? "pinch=blocked" : "pinch=open", wkt,
                               strtok_r(NULL, "\n", &rest));
        check_turned(&it);
    }
    free(lines);
    assert_int_equal(round, domains);
}
