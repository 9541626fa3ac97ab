/* A map as a figure: filled cells, bisectors, dotted extensions, the tree and the farthest points.
 */
#include "oracle/io/write/maps.h"

#include "oracle/map/flatten.h"

/* A bisector is drawn as parabolas that touch the hyperbola at both ends, and stay between it and
 * its tangents. With chords within 2^-SAG_BITS of the diagonal, they are far closer than a pixel.
 */
enum { SAG_BITS = 12, COLOURS = 8, LARGE_MAP = 1500 };

static const char *const fills[COLOURS] = {"#fff3c4", "#d7e8fa", "#dcf0d4", "#fbdfd8",
                                           "#e7def5", "#d3f0ec", "#fde6c8", "#f6dcec"};
static const char *const rgb[COLOURS] = {"#d9a400", "#2b7bd1", "#3f9b35", "#d9573f",
                                         "#7f57c2", "#13998a", "#e07f10", "#c2479a"};

typedef struct {
    taut_text *out;
    const taut_map *map;
    const taut_canvas *canvas;
    taut_flat_map flat;
    taut_xy xy;
} map_writer;

static void add_point(map_writer *p, const char *command, taut_rounded_point point)
{
    taut_rounded_point_leave(&p->xy, p->map, point);
    taut_svg_position(p->out, p->canvas, &p->xy, command);
}

static void add_half_edge(map_writer *p, int half_edge, bool move)
{
    int steps = p->flat.edges[half_edge / 2].count;
    if (move)
        add_point(p, "M", p->flat.vertices[taut_map_half_edge_start(p->map, half_edge)]);
    for (int i = 0; i < steps; i++) {
        taut_arc_segment segment = taut_flat_map_segment(&p->flat, p->map, half_edge, i);
        if (steps > 1)
            add_point(p, "Q", segment.control);
        add_point(p, steps > 1 ? " " : "L", segment.to);
    }
}

/* The source's cells have the first colour. The others take turns, skipping their neighbours'. */
static int choose_colour(const taut_map *map, const int *colours, int index)
{
    const taut_map_cell *cell = &map->cells.at[index];
    if (taut_generator_root(&map->tree, cell->generator) == TAUT_SOURCE)
        return 0;
    unsigned taken = 0;
    for (int i = 0; i < cell->half_edges.count; i++) {
        int half_edge = map->half_edges.at[cell->half_edges.first + i];
        int other =
            half_edge % 2 ? map->edges.at[half_edge / 2].left : map->edges.at[half_edge / 2].right;
        if (other >= 0 && map->sectors.at[other].cell < index)
            taken |= 1U << colours[map->sectors.at[other].cell];
    }
    int colour = 0;
    for (int i = 0; i < COLOURS - 1 && (colour == 0 || taken >> colour & 1); i++)
        colour = 1 + (index + i) % (COLOURS - 1);
    return colour;
}

static void add_cells(map_writer *p)
{
    const taut_map *map = p->map;
    int *colours = TAUT_NEW(int, map->cells.count);
    for (int i = 0; i < map->cells.count && !taut_should_stop(); i++) {
        taut_run sides = map->cells.at[i].half_edges;
        colours[i] = choose_colour(map, colours, i);
        taut_text_format(p->out, "<path class=\"cell\" style=\"fill:%s\" d=\"", fills[colours[i]]);
        for (int j = 0; j < sides.count; j++)
            add_half_edge(p, map->half_edges.at[sides.first + j], j == 0);
        taut_text_add(p->out, "Z\"/>\n");
    }
    free(colours);
}

static void add_edges(map_writer *p, taut_map_edge_kind kind)
{
    taut_text_format(p->out, "<path class=\"%s\" d=\"", taut_map_edge_names[kind]);
    for (int i = 0; i < p->map->edges.count && !taut_should_stop(); i++) {
        if (p->map->edges.at[i].kind == kind) {
            add_half_edge(p, 2 * i, true);
            taut_text_add_char(p->out, '\n');
        }
    }
    taut_text_add(p->out, "\"/>\n");
}

/* Without cells, each interval of the boundary shows its root by its colour. */
static void add_coloured_boundary(map_writer *p)
{
    const taut_map *map = p->map;
    for (int i = 0; i < map->edges.count && !taut_should_stop(); i++) {
        int root = taut_sector_root(map, map->edges.at[i].left);
        int colour = root < 0 ? 0 : 1 + map->tree.domain->vertices[root].number % (COLOURS - 1);
        taut_text_format(p->out, "<path class=\"piece\" stroke=\"%s\" d=\"", rgb[colour]);
        add_half_edge(p, 2 * i, true);
        taut_text_add(p->out, "\"/>\n");
    }
    for (int i = 0; map->vertices.count < LARGE_MAP && i < map->vertices.count; i++) {
        if (map->vertices.at[i].vertex == TAUT_NO_VERTEX) {
            taut_rounded_point_leave(&p->xy, map, p->flat.vertices[i]);
            taut_svg_mark(p->out, p->canvas, &p->xy, "break");
        }
    }
}

static void add_tree(map_writer *p)
{
    const taut_tree *tree = &p->map->tree;
    taut_text_add(p->out, "<path class=\"tree\" d=\"");
    for (int i = 0; i < tree->links.count && !taut_should_stop(); i++) {
        const taut_point *from = taut_generator_point(tree, tree->links.at[i].from.generator);
        const taut_point *to = taut_generator_point(tree, tree->links.at[i].to);
        add_point(p, "M", (taut_rounded_point){from->x, from->y});
        add_point(p, "L", (taut_rounded_point){to->x, to->y});
        taut_text_add_char(p->out, '\n');
    }
    taut_text_add(p->out, "\"/>\n");
}

void taut_svg_farthest(taut_text *out, const taut_canvas *canvas, const taut_map *map,
                       const taut_farthest *farthest)
{
    taut_xy xy;
    taut_xy_init(&xy);
    for (int i = 0; i < farthest->vertices.count; i++) {
        taut_rounded_point_leave(&xy, map, taut_rounded_vertex(map, farthest->vertices.at[i]));
        taut_svg_mark(out, canvas, &xy, "far");
    }
    taut_xy_clear(&xy);
}

/* Lines get thinner as the map grows. */
static void add_style(taut_text *out, const taut_map *map)
{
    int weight = map->vertices.count < LARGE_MAP / 5 ? 100
                 : map->vertices.count < LARGE_MAP   ? 60
                                                     : 25;
    taut_text_add(out,
                  "<style>.tree{stroke:#4a5058;stroke-opacity:.45}.boundary{stroke:#2a2e34}"
                  ".bisector{stroke:#d2352b}.extension{stroke:#0b62c4}.piece{stroke-linecap:butt}"
                  ".break{fill:#fff;stroke:#222}");
    const struct {
        const char *name;
        int tenths;
    } widths[] = {
        {"tree", 7}, {"boundary", 14}, {"bisector", 20}, {"extension", 17}, {"piece", 50}};
    for (int i = 0; i < TAUT_COUNT_OF(widths); i++)
        taut_text_format(out, ".%s{stroke-width:%d.%03d}", widths[i].name,
                         widths[i].tenths * weight / 1000, widths[i].tenths * weight % 1000);
    taut_text_format(out, ".extension{stroke-dasharray:0 %d}</style>\n", 1 + weight / 30);
}

void taut_svg_map(taut_text *out, const taut_canvas *canvas, const taut_map *map)
{
    bool whole = map->targets == TAUT_TARGETS_DOMAIN;
    map_writer p = {.out = out, .map = map, .canvas = canvas};
    taut_xy_init(&p.xy);
    taut_flat_map_init(&p.flat, map, ldexp(1, map->expression.shift - SAG_BITS));
    add_style(out, map);
    add_cells(&p);
    add_tree(&p);
    for (int kind = TAUT_MAP_EXTENSION; whole && kind >= 0; kind--)
        add_edges(&p, (taut_map_edge_kind)kind);
    if (!whole)
        add_coloured_boundary(&p);
    taut_flat_map_clear(&p.flat);
    taut_xy_clear(&p.xy);
}

void taut_add_map_picture(taut_text *out, const taut_map *map, const taut_farthest *farthest)
{
    const taut_domain *domain = map->tree.domain;
    bool whole = map->targets == TAUT_TARGETS_DOMAIN;
    taut_canvas canvas;
    taut_canvas_init(&canvas, domain);
    for (int i = 0; i < map->vertices.count && map->vertices.at[i].vertex >= 0; i++)
        taut_canvas_focus_vertex(&canvas, map->vertices.at[i].vertex);
    taut_canvas_fit(&canvas, TAUT_ONE_PANEL, true);

    taut_text caption = {0};
    taut_text_add(&caption,
                  whole ? "Shortest path map of s = " : "Roots along the boundary for s = ");
    taut_xy_add_brief(&caption, &map->s);
    taut_text_format(&caption, ": %stree grey. Farthest (purple): ",
                     whole ? "bisectors red, extensions dotted, " : "");
    taut_real_add_approx(&caption, &farthest->value);
    taut_text_add_char(&caption, '.');
    taut_svg_begin(out, &canvas, 1, caption.at);
    taut_svg_begin_panel(out, &canvas, 0, domain->name);
    taut_svg_map(out, &canvas, map);
    taut_svg_farthest(out, &canvas, map, farthest);
    taut_svg_named_point(out, &canvas, &map->s, "s", false);
    taut_svg_end_panel(out);
    taut_svg_end(out);
    taut_text_clear(&caption);
    taut_canvas_clear(&canvas);
}
