#include "tests/support/scenes.h"

#include "exact/rational.h"

static int random_nudge(const scene *s)
{
    return s->kind == SCENE_NUDGED ? random_below(3) - 1 : 0;
}

static void add_square(scene *s, scene_point *points)
{
    int x = 2 * random_below(s->side), y = 2 * random_below(s->side);
    for (int i = 0; i < 4; i++)
        points[i] = (scene_point){x + 2 * (i == 1 || i == 2), y + 2 * (i >= 2), random_nudge(s)};
}

static void add_triangle(const scene *s, scene_point *p)
{
    int x = random_below(s->side) - 1, y = random_below(s->side) - 1;
    do {
        for (int i = 0; i < 3; i++)
            p[i] = (scene_point){2 * (x + random_below(4)), 2 * (y + random_below(4)), 0};
    } while ((p[1].x - p[0].x) * (p[2].y - p[0].y) == (p[1].y - p[0].y) * (p[2].x - p[0].x));
}

scene random_scene(scene_kind kind)
{
    scene s = {
        .kind = kind, .side = 4 + random_below(4), .corners = kind == SCENE_TRIANGLES ? 3 : 4};
    s.shapes = 1 + random_below(kind == SCENE_GRID ? s.side * s.side * 4 / 9 : s.side + 2);
    for (int i = 0; i < s.shapes; i++) {
        if (kind == SCENE_TRIANGLES)
            add_triangle(&s, s.points[i]);
        else
            add_square(&s, s.points[i]);
    }
    return s;
}

scene_point random_scene_point(const scene *s)
{
    if (random_below(4) == 0)
        return s->points[random_below(s->shapes)][random_below(s->corners)];
    int step = 1 + random_below(2), places = 2 * s->side / step + 1;
    return (scene_point){step * random_below(places), step * random_below(places), random_nudge(s)};
}

int pose_exponent(pose p)
{
    return p == POSE_HUGE ? 250 : p == POSE_TINY ? -250 : 0;
}

/* (a x + b y) / 5, where the nudge moves x once and y twice. */
static const char *coordinate(scene_point point, int a, int b, pose p)
{
    fmpq_t value, part;
    fmpq_init(value);
    fmpq_init(part);
    fmpq_set_si(value, (slong)point.nudge * (a + 2 * b), 5);
    taut_rational_scale(value, 10, -25);
    fmpq_set_si(part, a * point.x + b * point.y, 10);
    fmpq_add(value, value, part);
    taut_rational_scale(value, 10, pose_exponent(p));
    fmpq_set_si(part, p == POSE_FAR, 7);
    taut_rational_scale(part, 10, 40);
    fmpq_add(value, value, part);
    const char *text = keep(fmpq_get_str(NULL, 10, value), flint_free);
    fmpq_clear(value);
    fmpq_clear(part);
    return text;
}

static const char *posed(scene_point point, pose p, char separator)
{
    static const int matrices[3][4] = {{5, 0, 0, 5}, {3, -4, 4, 3}, {0, 5, 5, 0}};
    const int *m = matrices[p < 2 ? p : 2];
    return format("%s%c%s", coordinate(point, m[0], m[1], p), separator,
                  coordinate(point, m[2], m[3], p));
}

const char *scene_xy(scene_point point, pose p)
{
    return posed(point, p, ',');
}

static void add_ring(taut_text *out, const scene_point *points, int count, pose p)
{
    for (int i = 0; i <= count; i++)
        taut_text_format(out, "%s%s", i ? ", " : "(", posed(points[(i + p) % count], p, ' '));
    taut_text_add_char(out, ')');
}

const char *scene_wkt(const scene *s, bool obstacles, pose p)
{
    const scene_point square[] = {
        {0, 0, 0}, {2 * s->side, 0, 0}, {2 * s->side, 2 * s->side, 0}, {0, 2 * s->side, 0}};
    taut_text out = {0};
    taut_text_add(&out, obstacles ? "MULTIPOLYGON (" : "POLYGON (");
    if (!obstacles)
        add_ring(&out, square, 4, p);
    for (int i = 0; i < s->shapes; i++) {
        taut_text_add(&out, !obstacles ? ", " : i ? ", (" : "(");
        add_ring(&out, s->points[p == POSE_PLAIN ? i : s->shapes - 1 - i], s->corners, p);
        taut_text_add(&out, obstacles ? ")" : "");
    }
    taut_text_add_char(&out, ')');
    return keep_text(&out);
}
