#include "tests/outputs/examples.h"

static bool is_strictly_across(const example *e, const point line[2], const point ends[2])
{
    double a = left_of(line[0], line[1], ends[0]), b = left_of(line[0], line[1], ends[1]);
    return a * b < 0 && fmin(fabs(a), fabs(b)) > e->tolerance;
}

/* The length of a segment in the domain that passes no vertex, and otherwise infinity. */
static double link_length(const example *e, point a, point b)
{
    const point ends[] = {a, b};
    if (is_same(e, a, b))
        return INFINITY;
    for (int i = 0; i < e->edge_count; i++) {
        point v = e->edges[i][0];
        if (is_strictly_across(e, ends, e->edges[i]) && is_strictly_across(e, e->edges[i], ends))
            return INFINITY;
        if (is_on_segment(e, v, a, b) && !is_same(e, v, a) && !is_same(e, v, b))
            return INFINITY;
    }
    return is_inside(e, between(a, b, 0.5)) ? length_of(a, b) : INFINITY;
}

/* A ring starts at a point that has NaN before it. */
static points read_corners(example *e)
{
    points corners = {0};
    e->low = (point){INFINITY, INFINITY};
    e->high = (point){-INFINITY, -INFINITY};
    for (char *at = (char *)e->wkt; *at; at++) {
        if (*at == '(')
            TAUT_PUSH(&corners, (point){NAN, NAN});
        if (!taut_is_digit(*at) && *at != '-')
            continue;
        point p = {.x = strtod(at, &at)};
        p.y = strtod(at, &at);
        TAUT_PUSH(&corners, p);
        e->low = (point){fmin(e->low.x, p.x), fmin(e->low.y, p.y)};
        e->high = (point){fmax(e->high.x, p.x), fmax(e->high.y, p.y)};
    }
    e->tolerance = 1e-10 * length_of(e->low, e->high);
    keep(corners.at, free);
    return corners;
}

/* An edge that a pinch cuts counts as its parts. */
static void read_rings(example *e)
{
    points corners = read_corners(e);
    for (int i = 1; i < corners.count; i++) {
        for (point a = corners.at[i - 1], b; length_of(a, corners.at[i]) > 0; a = b) {
            b = corners.at[i];
            for (const point *p = corners.at; p < corners.at + corners.count; p++)
                b = is_on_segment(e, *p, a, b) && !is_same(e, *p, a) ? *p : b;
            assert_true(e->edge_count < MOST_POINTS);
            if (vertex_at(e, a) < 0)
                e->vertices[e->vertex_count++] = a;
            e->edges[e->edge_count][0] = a;
            e->edges[e->edge_count++][1] = b;
        }
    }
}

static void release_reference(void *exact)
{
    reference_free(exact);
}

static void release_map(void *map)
{
    taut_map_free(map);
}

example *example_of(const char *options, const char *wkt)
{
    example *e = keep(TAUT_NEW(example, 1), free);
    *e = (example){.wkt = wkt,
                   .input = format("%s %s", options, wkt),
                   .context = context_with(options),
                   .is_unbounded = strstr(options, "obstacles") != NULL};
    e->domain = domain_of(e->context, wkt);
    int flags = (e->is_unbounded ? REFERENCE_OBSTACLES : 0) |
                (strstr(options, "blocked") ? REFERENCE_BLOCKED : 0);
    e->exact = keep(reference_new(wkt, flags), release_reference);
    read_rings(e);
    int n = e->vertex_count;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++)
            e->distances[i][j] = e->links[i][j] = link_length(e, e->vertices[i], e->vertices[j]);
        e->distances[i][i] = 0;
    }
    for (int k = 0; k < n; k++)
        for (int i = 0; i < n; i++)
            for (int j = 0; j < n; j++)
                e->distances[i][j] =
                    fmin(e->distances[i][j], e->distances[i][k] + e->distances[k][j]);
    return e;
}

const value *output_of(const example *e, const char *command, taut_status given, taut_status wanted)
{
    assert_where(given == wanted, "%s of %s: %s", command, e->input,
                 taut_context_message(e->context));
    return parsed(command, written(), e->input);
}

typedef struct {
    int calls, stop;
} interrupt;

static bool is_interrupted(void *data)
{
    interrupt *it = data;
    return ++it->calls >= it->stop && it->stop > 0;
}

const int *stop_at_call(const example *e, int n)
{
    interrupt *it = keep(TAUT_NEW(interrupt, 1), free);
    *it = (interrupt){.stop = n};
    taut_context_on_interrupt(e->context, is_interrupted, it);
    return &it->calls;
}

point point_of(const value *v)
{
    bool is_xy = !get(v, "x")->text;
    return (point){number_of(is_xy ? element(v, 0) : get(v, "x")),
                   number_of(is_xy ? element(v, 1) : get(v, "y"))};
}

point point_of_text(const char *text)
{
    return (point){number_of(&(value){.text = text}),
                   number_of(&(value){.text = strchr(text, ',') + 1})};
}

const char *text_inside(const example *e, point p)
{
    enum { DIRECTIONS = 64 };
    for (int i = 0; i <= DIRECTIONS; i++) {
        double step = i ? e->tolerance / 1000 : 0;
        const char *text = format("%.17g,%.17g", p.x + step * cos(i), p.y + step * sin(i));
        if (reference_contains(e->exact, text))
            return text;
    }
    fail_msg("(%.17g, %.17g) is outside %s", p.x, p.y, e->input);
    return "";
}

bool is_on_segment(const example *e, point p, point a, point b)
{
    double dx = b.x - a.x, dy = b.y - a.y;
    double share = ((p.x - a.x) * dx + (p.y - a.y) * dy) / (dx * dx + dy * dy);
    point foot = share > 1 ? b : share > 0 ? between(a, b, share) : a;
    return fabs(foot.x - p.x) + fabs(foot.y - p.y) <= e->tolerance;
}

int vertex_at(const example *e, point p)
{
    for (int i = 0; i < e->vertex_count; i++)
        if (is_same(e, p, e->vertices[i]))
            return i;
    return -1;
}

int edge_at(const example *e, point p)
{
    for (int i = 0; i < e->edge_count; i++)
        if (is_on_segment(e, p, e->edges[i][0], e->edges[i][1]))
            return i;
    return -1;
}

bool is_inside(const example *e, point p)
{
    bool inside = e->is_unbounded;
    for (int i = 0; i < e->edge_count; i++) {
        point a = e->edges[i][0], b = e->edges[i][1];
        if ((a.y > p.y) != (b.y > p.y))
            inside ^= between(a, b, (p.y - a.y) / (b.y - a.y)).x > p.x;
    }
    return inside || edge_at(e, p) >= 0;
}

points samples_of(const example *e, bool on_boundary)
{
    points all = {0};
    for (int i = 0; i < 3 * e->edge_count; i++)
        TAUT_PUSH(&all, between(e->edges[i / 3][0], e->edges[i / 3][1], 0.3183 * (i % 3)));
    for (int i = 0; !on_boundary && i < GRID; i++) {
        for (int j = 0; j < GRID; j++) {
            point p = {between(e->low, e->high, (i + 0.3679) / GRID).x,
                       between(e->low, e->high, (j + 0.5772) / GRID).y};
            if (is_inside(e, p))
                TAUT_PUSH(&all, p);
        }
    }
    keep(all.at, free);
    return all;
}

typedef struct {
    const example *e;
    point s, t;
    double first[MOST_POINTS], last[MOST_POINTS], rest[MOST_POINTS]; /* links, and distances to t */
    int stops[MOST_POINTS];
    shortest_paths found;
} search;

static void add_path(search *s, int stops)
{
    shortest_paths *found = &s->found;
    assert_true(found->count < MOST_TIES && stops <= MOST_BENDS);
    int root = -1, *count = &found->bends[found->count].count;
    for (int i = 0; i < stops; i++) {
        const point *v = s->e->vertices;
        if (is_on_segment(s->e, v[s->stops[i]], i ? v[s->stops[i - 1]] : s->s,
                          i + 1 < stops ? v[s->stops[i + 1]] : s->t))
            found->passes_vertex = true;
        else
            found->bends[found->count].at[(*count)++] = root = s->stops[i];
    }
    found->count++;
    int at = 0;
    while (at < found->root_count && found->roots[at] < root)
        at++;
    if (at < found->root_count && found->roots[at] == root)
        return;
    memmove(found->roots + at + 1, found->roots + at,
            (size_t)(found->root_count++ - at) * sizeof root);
    found->roots[at] = root;
}

/* A detour grows as the square of its angle, so ties are tested more tightly than points. */
static void extend(search *s, int stops, double length, double link_to_t, const double *links)
{
    double most = s->found.length + s->e->tolerance / 100;
    if (length + link_to_t <= most)
        add_path(s, stops);
    for (int v = 0; v < s->e->vertex_count; v++) {
        s->stops[stops] = v;
        if (length + links[v] + s->rest[v] <= most && !is_same(s->e, s->e->vertices[v], s->t))
            extend(s, stops + 1, length + links[v], s->last[v], s->e->links[v]);
    }
}

shortest_paths shortest(const example *e, point s, point t)
{
    search all = {.e = e, .s = s, .t = t};
    double direct = is_same(e, s, t) ? 0 : link_length(e, s, t);
    all.found.length = direct;
    for (int v = 0; v < e->vertex_count; v++) {
        all.first[v] = link_length(e, s, e->vertices[v]);
        all.last[v] = link_length(e, e->vertices[v], t);
    }
    for (int v = 0; v < e->vertex_count; v++) {
        all.rest[v] = INFINITY;
        for (int w = 0; w < e->vertex_count; w++)
            all.rest[v] = fmin(all.rest[v], e->distances[v][w] + all.last[w]);
        all.found.length = fmin(all.found.length, all.first[v] + all.rest[v]);
    }
    if (isfinite(all.found.length))
        extend(&all, 0, 0, direct, all.first);
    return all.found;
}

static int find_path(const example *e, const shortest_paths *all, const value *path, point s,
                     point t, bool with_ends)
{
    if (with_ends && !(is_same(e, point_of(element(path, 0)), s) &&
                       is_same(e, point_of(element(path, path->count - 1)), t)))
        return -1;
    for (int i = 0; i < all->count; i++) {
        bool is_it = path->count == all->bends[i].count + 2 * with_ends;
        for (int j = 0; is_it && j < all->bends[i].count; j++)
            is_it = vertex_at(e, point_of(&path->at[j + with_ends])) == all->bends[i].at[j];
        if (is_it)
            return i;
    }
    return -1;
}

bool is_shortest(const example *e, const value *path, point s, point t, bool with_ends)
{
    shortest_paths all = shortest(e, s, t);
    return find_path(e, &all, path, s, t, with_ends) >= 0;
}

bool lists_paths(const example *e, const value *list, point s, point t, bool with_ends)
{
    shortest_paths all = shortest(e, s, t);
    unsigned listed = 0;
    EACH (path, list)
        listed |= 1U << (1 + find_path(e, &all, path, s, t, with_ends));
    return list->count == all.count && listed == (2U << all.count) - 2;
}

bool lists_roots(const example *e, const value *list, point s, point t)
{
    shortest_paths all = shortest(e, s, t);
    int listed = 0;
    for (int i = 0; i < all.root_count; i++) {
        bool is_listed = false;
        EACH (root, list)
            is_listed |=
                is_same(e, point_of(root), all.roots[i] < 0 ? s : e->vertices[all.roots[i]]);
        listed += is_listed;
    }
    return list->count == all.root_count && listed == list->count;
}

double length_by(point s, const value *bends, point t)
{
    double length = 0;
    EACH (bend, bends) {
        length += length_of(s, point_of(bend));
        s = point_of(bend);
    }
    return length + length_of(s, t);
}

const char *tree_signature(const example *e, point s)
{
    taut_text text = {0};
    for (int v = 0; v < e->vertex_count; v++) {
        shortest_paths all = shortest(e, s, e->vertices[v]);
        taut_text_add(&text, v ? "," : "v:");
        for (int i = 0; i < all.root_count; i++)
            taut_text_format(&text, "%s%s", i ? "=" : "",
                             all.roots[i] < 0 ? "s" : format("%d", all.roots[i]));
    }
    return keep_text(&text);
}

const taut_map *map_at(const example *e, point s, taut_targets targets)
{
    taut_map *map = NULL;
    assert_int_equal(
        taut_map_find(&map, e->context, e->domain, xy_of(e->context, text_inside(e, s)), targets),
        TAUT_OK);
    return keep(map, release_map);
}

point map_vertex(const taut_map *map, size_t vertex)
{
    taut_real *x = NULL, *y = NULL;
    assert_true(taut_map_vertex_values(&x, &y, NULL, map, vertex));
    point p = {taut_real_to_double(x), taut_real_to_double(y)};
    taut_real_free(x);
    taut_real_free(y);
    return p;
}

double find_tie(point *t, const example *e, point s, const value *paths, const value *lines)
{
    const taut_map *map = map_at(e, s, TAUT_TARGETS_DOMAIN);
    double least = INFINITY;
    for (size_t i = 0; i < taut_map_count(map, TAUT_MAP_VERTICES); i++) {
        point p = map_vertex(map, i);
        double low = INFINITY, high = 0, miss = 0;
        EACH (path, paths) {
            low = fmin(low, length_by(s, path, p));
            high = fmax(high, length_by(s, path, p));
        }
        EACH (line, lines)
            miss = fmax(miss,
                        fabs(left_of(point_of(element(line, 0)), point_of(element(line, 1)), p)));
        if (fmax(miss, high - low) >= least)
            continue;
        double distance = shortest(e, s, p).length;
        miss = fmax(miss, fmax(high, distance) - fmin(low, distance));
        *t = miss < least ? p : *t;
        least = fmin(least, miss);
    }
    return least;
}

double farthest_distance(int *count, const example *e, point s, taut_targets targets)
{
    const taut_map *map = map_at(e, s, targets);
    points farthest = {0};
    double most = 0;
    for (size_t i = 0; i < taut_map_count(map, TAUT_MAP_VERTICES); i++) {
        point p = map_vertex(map, i);
        double distance = shortest(e, s, p).length;
        farthest.count = distance > most + e->tolerance ? 0 : farthest.count;
        most = fmax(most, distance);
        bool is_new = is_equal(e, distance, most);
        for (int j = 0; j < farthest.count; j++)
            is_new = is_new && !is_same(e, p, farthest.at[j]);
        if (is_new)
            TAUT_PUSH(&farthest, p);
    }
    if (count)
        *count = farthest.count;
    TAUT_RELEASE(&farthest);
    return most;
}
