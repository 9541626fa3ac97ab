/* A taut-fuzz adapter for Graphviz's pathplan. README.md says how to build and run it. */
#include <graphviz/pathplan.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <yajl/yajl_tree.h>

/* pathplan(3) documents these, but their header, vispath.h, is not installed. */
enum { POLYID_NONE = -1111 };
vconfig_t *Pobsopen(Ppoly_t **obstacles, int count);
int Pobspath(vconfig_t *config, Ppoint_t s, int s_in, Ppoint_t t, int t_in, Ppolyline_t *route);
void Pobsclose(vconfig_t *config);

static yajl_val member(yajl_val object, const char *key)
{
    return yajl_tree_get(object, (const char *[]){key, NULL}, yajl_t_any);
}

static Ppoint_t point(yajl_val xy)
{
    return (Ppoint_t){xy->u.array.values[0]->u.number.d, xy->u.array.values[1]->u.number.d};
}

/* Holes arrive clockwise, as Pobsopen wants them. The closing point is dropped. */
static Ppoly_t polygon(yajl_val ring)
{
    Ppoly_t p = {calloc(ring->u.array.len, sizeof(Ppoint_t)), (int)ring->u.array.len - 1};
    if (!p.ps)
        abort();
    for (int i = 0; i < p.pn; i++)
        p.ps[i] = point(ring->u.array.values[i]);
    return p;
}

/* A turn that rounding leaves in doubt counts as reflex. */
static bool is_convex(Ppoly_t p)
{
    for (int i = 0; i < p.pn; i++) {
        Ppoint_t a = p.ps[i], b = p.ps[(i + 1) % p.pn], c = p.ps[(i + 2) % p.pn];
        double left = (b.x - a.x) * (c.y - b.y), right = (b.y - a.y) * (c.x - b.x);
        if (!(left - right >= 1e-15 * (fabs(left) + fabs(right))))
            return false;
    }
    return true;
}

static void print_route(Ppolyline_t route)
{
    printf("{\"path\":[");
    for (int i = 0; i < route.pn; i++)
        printf("%s[%.17g,%.17g]", i ? "," : "", route.ps[i].x, route.ps[i].y);
    printf("]}");
}

/* Pshortestpath takes no holes, and Pobspath no outer ring. A convex one can be left out, since
 * a shortest path stays in the convex hull of its ends and the holes. */
static void answer(yajl_val rings, Ppoint_t s, Ppoint_t t)
{
    int count = (int)rings->u.array.len;
    Ppoly_t polygons[count], *pointers[count];
    Ppolyline_t route;
    for (int i = 0; i < count; i++) {
        polygons[i] = polygon(rings->u.array.values[i]);
        pointers[i] = &polygons[i];
    }
    if (count == 1) {
        if (Pshortestpath(&polygons[0], (Ppoint_t[]){s, t}, &route) == 0)
            print_route(route);
        else
            printf("{\"length\":null}");
    } else if (is_convex(polygons[0])) {
        vconfig_t *config = Pobsopen(pointers + 1, count - 1);
        Pobspath(config, s, POLYID_NONE, t, POLYID_NONE, &route);
        print_route(route);
        free(route.ps);
        Pobsclose(config);
    } else {
        printf("{\"unsupported\":true}");
    }
    for (int i = 0; i < count; i++)
        free(polygons[i].ps);
}

int main(void)
{
    char *line = NULL;
    for (size_t size = 0; getline(&line, &size, stdin) > 0;) {
        yajl_val request = yajl_tree_parse(line, NULL, 0);
        yajl_val domain = member(request, "domain"), queries = member(request, "queries");
        bool one_polygon = strcmp(member(domain, "type")->u.string, "Polygon") == 0;
        printf("{\"answers\":[");
        for (size_t i = 0; i < queries->u.array.len; i++) {
            yajl_val q = queries->u.array.values[i];
            printf("%s", i ? "," : "");
            if (one_polygon && strcmp(member(q, "query")->u.string, "path") == 0)
                answer(member(domain, "coordinates"), point(member(q, "s")), point(member(q, "t")));
            else
                printf("{\"unsupported\":true}");
        }
        printf("]}\n");
        fflush(stdout);
        yajl_tree_free(request);
    }
    free(line);
    return 0;
}
