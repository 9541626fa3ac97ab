/* A small floating-point path finder that speaks taut-fuzz's protocol: A* on the visibility graph.
 * As it stands it is right, but for farthest points and diameters. Its argument plants one of the
 * faults that real programs have. */
#include <gmp.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <yajl/yajl_tree.h>

enum { MOST_POINTS = 400 };

typedef struct {
    double x, y;
} point;

/* The vertices, then the start and the end. */
static point points[MOST_POINTS];
static int following[MOST_POINTS], ring_start[MOST_POINTS], vertices;
static signed char sight[MOST_POINTS][MOST_POINTS]; /* 0 until it is known */

static enum {
    RIGHT,
    EPSILON,       /* an epsilon in the orientation test */
    ROUNDING,      /* the orientation test trusts its doubles */
    CORNERS,       /* a segment may enter a hole by one corner and leave by another */
    CONVEX_HOLES,  /* vertices of one hole see each other only along its edges */
    FLOATS,        /* coordinates are kept in 32 bits */
    OVERESTIMATE,  /* the heuristic is not admissible */
    NO_RELAXATION, /* the first way to a vertex is kept */
    HANG,          /* with no path, the search never gives up */
    CRASH,         /* a start at a vertex divides by zero */
    NOT_A_NUMBER,  /* a path of no length is normalised, and printed */
    ENDLESS,       /* a path with two bends or more is printed round and round */
    LAST_VERTEX,   /* the root is the last vertex passed, bend or not */
    FAULTS
} planted;

static const char *const fault_names[FAULTS] = {
    "right",        "epsilon",      "rounding",      "corners", "convex-holes",
    "floats",       "overestimate", "no-relaxation", "hang",    "crash",
    "not-a-number", "endless",      "last-vertex"};

static int exact_turn(const point p[4])
{
    static mpq_t parts[5];
    static bool ready;
    for (int i = 0; !ready && i < 5; i++)
        mpq_init(parts[i]);
    ready = true;
    const double pairs[4][2] = {
        {p[1].x, p[0].x}, {p[3].y, p[2].y}, {p[1].y, p[0].y}, {p[3].x, p[2].x}};
    for (int i = 0; i < 4; i++) {
        mpq_set_d(parts[i], pairs[i][0]);
        mpq_set_d(parts[4], pairs[i][1]);
        mpq_sub(parts[i], parts[i], parts[4]);
    }
    mpq_mul(parts[0], parts[0], parts[1]);
    mpq_mul(parts[2], parts[2], parts[3]);
    int order = mpq_cmp(parts[0], parts[2]);
    return (order > 0) - (order < 0);
}

static bool same(point a, point b)
{
    return a.x == b.x && a.y == b.y;
}

static int turn(point a, point b, point c)
{
    double left = (b.x - a.x) * (c.y - a.y), right = (b.y - a.y) * (c.x - a.x);
    if (same(b, c) || (left == 0 && right == 0) ||
        (planted == EPSILON && fabs(left - right) < 1e-9))
        return 0;
    if (planted == ROUNDING || fabs(left - right) > 1e-15 * (fabs(left) + fabs(right)))
        return (left > right) - (left < right);
    return exact_turn((point[]){a, b, a, c});
}

static bool on_segment(point p, point a, point b)
{
    return p.x >= fmin(a.x, b.x) && p.x <= fmax(a.x, b.x) && p.y >= fmin(a.y, b.y) &&
           p.y <= fmax(a.y, b.y) && turn(a, b, p) == 0;
}

/* Going clockwise from the direction p -> goal: 0 along it, then 1, 2 opposite, and 3. */
static int sector(point p, point goal, point q)
{
    int side = turn(p, goal, q);
    bool ahead = (goal.x > p.x) == (q.x > p.x) && (goal.y > p.y) == (q.y > p.y);
    return side < 0 ? 1 : side > 0 ? 3 : ahead ? 0 : 2;
}

/* The domain is left of each edge, so a direction is free if the next edge clockwise leaves p. */
static bool may_leave(point p, point goal)
{
    point nearest = p;
    int nearest_sector = 4;
    bool is_free = true;
    for (int i = 0; i < vertices; i++) {
        const point ends[] = {points[i], points[following[i]]};
        for (int end = 0; end < 2 && on_segment(p, ends[0], ends[1]); end++) {
            int here = same(p, ends[end]) ? 5 : sector(p, goal, ends[end]);
            if (here == 0)
                return true;
            if (here < nearest_sector ||
                (here == nearest_sector && turn(p, nearest, ends[end]) > 0)) {
                nearest = ends[end];
                nearest_sector = here;
                is_free = end == 1;
            }
        }
    }
    return is_free;
}

static bool sees(point a, point b)
{
    for (int i = 0; i < vertices; i++) {
        point c = points[i], d = points[following[i]];
        if (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0)
            return false;
    }
    for (int i = 0; i < vertices && planted != CORNERS; i++)
        if (!same(points[i], a) && !same(points[i], b) && on_segment(points[i], a, b) &&
            !may_leave(points[i], b))
            return false;
    return same(a, b) || may_leave(a, b);
}

static bool is_linked(int a, int b)
{
    if (planted == CONVEX_HOLES && a < vertices && b < vertices && ring_start[a] > 0 &&
        ring_start[a] == ring_start[b])
        return following[a] == b || following[b] == a;
    if (a >= vertices || b >= vertices || !sight[a][b])
        sight[a][b] = sees(points[a], points[b]) ? 1 : -1;
    return sight[a][b] > 0;
}

static double distance(int a, int b)
{
    return hypot(points[a].x - points[b].x, points[a].y - points[b].y);
}

/* Searches from the end, so that parent leads from the start to it. */
static double search(int parent[MOST_POINTS])
{
    int start = vertices, end = vertices + 1;
    double cost[MOST_POINTS], weight = planted == OVERESTIMATE ? 1.5 : 1;
    bool closed[MOST_POINTS] = {false};
    for (int i = 0; i < MOST_POINTS; i++)
        cost[i] = i == end ? 0 : INFINITY;
    for (int best = end; best >= 0 && best != start;) {
        closed[best] = true;
        int from = best;
        double least = INFINITY;
        best = -1;
        for (int i = 0; i <= start; i++) {
            double through = cost[from] + distance(from, i);
            if (!closed[i] && through < cost[i] && (planted != NO_RELAXATION || isinf(cost[i])) &&
                is_linked(from, i)) {
                cost[i] = through;
                parent[i] = from;
            }
            if (!closed[i] && cost[i] + weight * distance(i, start) < least) {
                least = cost[i] + weight * distance(i, start);
                best = i;
            }
        }
    }
    while (planted == HANG && isinf(cost[start]))
        pause();
    return cost[start];
}

static void answer_path(void)
{
    for (int i = 0; planted == CRASH && i < vertices; i++)
        if (same(points[i], points[vertices]))
            abort();
    int parent[MOST_POINTS] = {0}, count = 0;
    double length = search(parent);
    if (isinf(length)) {
        fputs("{\"length\":null}", stdout);
        return;
    }
    printf("{\"length\":%.17g,\"path\":[", planted == NOT_A_NUMBER && length == 0 ? NAN : length);
    for (int at = vertices; at != vertices + 1; count++) {
        printf("[%.17g,%.17g],", points[at].x, points[at].y);
        while (planted == ENDLESS && count >= 2)
            fputs("[0,0],[0,0],[0,0],[0,0],[0,0],[0,0],[0,0],[0,0],[0,0],[0,0],[0,0],[0,0],",
                  stdout);
        at = parent[at];
    }
    printf("[%.17g,%.17g]]}", points[vertices + 1].x, points[vertices + 1].y);
}

/* The last point at which the path turns. */
static void answer_root(void)
{
    int parent[MOST_POINTS] = {0}, root = vertices;
    if (isinf(search(parent))) {
        fputs("{\"root\":null}", stdout);
        return;
    }
    for (int at = parent[root]; at != vertices + 1; at = parent[at])
        if (planted == LAST_VERTEX || turn(points[root], points[at], points[parent[at]]) != 0)
            root = at;
    printf("{\"root\":[%.17g,%.17g]}", points[root].x, points[root].y);
}

/* This is wrong whatever is planted: an optimum need not be at a vertex. */
static void answer_farthest_vertex(bool from_any_vertex)
{
    int parent[MOST_POINTS] = {0};
    point best[2] = {points[vertices], points[0]};
    double most = 0;
    for (int i = 0; i < vertices * (from_any_vertex ? vertices : 1); i++) {
        if (from_any_vertex)
            points[vertices] = points[i / vertices];
        points[vertices + 1] = points[i % vertices];
        double length = search(parent);
        if (length > most && !isinf(length)) {
            most = length;
            memcpy(best, &points[vertices], sizeof best);
        }
    }
    printf("{\"value\":%.17g,", most);
    if (from_any_vertex)
        printf("\"s\":[%.17g,%.17g],", best[0].x, best[0].y);
    printf("\"t\":[%.17g,%.17g]}", best[1].x, best[1].y);
}

static yajl_val member(yajl_val object, const char *key)
{
    yajl_val value = yajl_tree_get(object, (const char *[]){key, NULL}, yajl_t_any);
    if (!value)
        exit(EXIT_FAILURE);
    return value;
}

static point point_of(yajl_val xy)
{
    point p = {xy->u.array.values[0]->u.number.d, xy->u.array.values[1]->u.number.d};
    if (planted != FLOATS)
        return p;
    volatile float x = (float)p.x, y = (float)p.y; /* or GCC 12 drops the casts */
    return (point){x, y};
}

static void add_rings(yajl_val list)
{
    size_t count = list->u.array.len;
    bool is_ring = list->u.array.values[0]->u.array.values[0]->type == yajl_t_number;
    for (size_t i = 0; i + is_ring < count; i++) {
        if (!is_ring) {
            add_rings(list->u.array.values[i]);
            continue;
        }
        if (vertices + 2 == MOST_POINTS)
            exit(EXIT_FAILURE);
        following[vertices] = i + 2 < count ? vertices + 1 : vertices - (int)i;
        ring_start[vertices] = vertices - (int)i;
        points[vertices++] = point_of(list->u.array.values[i]);
    }
}

static void answer_request(yajl_val request)
{
    vertices = 0;
    add_rings(member(member(request, "domain"), "coordinates"));
    memset(sight, 0, (size_t)vertices * sizeof sight[0]);
    yajl_val queries = member(request, "queries");
    for (size_t i = 0; i < queries->u.array.len; i++) {
        yajl_val query = queries->u.array.values[i];
        const char *kind = member(query, "query")->u.string;
        for (int end = 0; end < 2; end++) {
            yajl_val xy = yajl_tree_get(query, (const char *[]){end ? "t" : "s", NULL}, yajl_t_any);
            if (xy)
                points[vertices + end] = point_of(xy);
        }
        fputs(i ? "," : "{\"answers\":[", stdout);
        if (strcmp(kind, "path") == 0)
            answer_path();
        else if (strcmp(kind, "root") == 0)
            answer_root();
        else if (strcmp(kind, "farthest") == 0 || strcmp(kind, "diameter") == 0)
            answer_farthest_vertex(kind[0] == 'd');
        else if (strcmp(kind, "visible") == 0)
            printf("{\"visible\":%s}", is_linked(vertices, vertices + 1) ? "true" : "false");
        else
            fputs("{\"unsupported\":true}", stdout);
    }
    puts("]}");
    fflush(stdout);
}

int main(int argc, char **argv)
{
    while (argc > 1 && planted < FAULTS && strcmp(argv[1], fault_names[planted]) != 0)
        planted++;
    char *line = NULL;
    for (size_t size = 0; planted < FAULTS && getline(&line, &size, stdin) > 0;) {
        yajl_val request = yajl_tree_parse(line, NULL, 0);
        answer_request(request);
        yajl_tree_free(request);
    }
    free(line);
    return planted == FAULTS;
}
