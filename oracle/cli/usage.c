#include "oracle/cli/usage.h"

#define FOR(command) (1U << (command))
#define OPTIMA (FOR(DIAMETER) | FOR(CENTER))
#define PAIRS (FOR(ENVELOPE) | OPTIMA)
#define ALL (FOR(COMMANDS) - 1)

const command_spec command_specs[COMMANDS] = {
    [INFO] = {"info", "DOMAIN", "validate a domain; give its counts and degeneracies",
              "taut info lake.geojson"},
    [PATH] = {"path", "DOMAIN (--from X,Y --to X,Y | --queries FILE)",
              "find the shortest paths between two points",
              "taut path lake.wkt --from 0,0 --to 3,3 --all"},
    [VISIBLE] = {"visible", "DOMAIN --from X,Y [--to X,Y]",
                 "say whether one point sees another, or all that it sees",
                 "taut visible lake.wkt --from 0,0 -o view.svg"},
    [CHECK] = {"check", "DOMAIN CLAIMS", "certify or refute the answers of another program",
               "taut check arena.mesh answers.csv --picture refuted.svg"},
    [MAP] = {"map", "DOMAIN --from X,Y", "build the shortest path map of a source",
             "taut map lake.wkt --from 0,0 -o map.svg"},
    [FARTHEST] = {"farthest", "DOMAIN --from X,Y", "find all the points farthest from a source",
                  "taut farthest lake.wkt --from 0,0 --targets b"},
    [ENVELOPE] = {"envelope", "DOMAIN --case bb|bp|pb|pp",
                  "find the pairs at which three to five shortest paths tie",
                  "taut envelope lake.wkt --case bb --format json"},
    [DECOMPOSE] = {"decompose", "DOMAIN --case tree-b|bb|bp|tree-p|pb|pp",
                   "find where a moving source's map changes",
                   "taut decompose lake.wkt --case bb -o events.svg"},
    [DIAMETER] = {"diameter", "DOMAIN [--case bb|bp|pb|pp]",
                  "find the pairs that are farthest apart", "taut diameter lake.wkt --digits 40"},
    [CENTER] = {"center", "DOMAIN [--case bb|bp|pb|pp]",
                "find the points whose farthest point is nearest",
                "taut center lake.wkt --case pb -o center.svg"},
    [INDEX] = {"index", "DOMAIN --case bb|bp|pp -o FILE",
               "build a structure that answers path queries without a search",
               "taut index lake.wkt --case bp -o lake.index"},
    [CONVERT] = {"convert", "DOMAIN", "write the same domain as WKT, GeoJSON or SVG",
                 "taut convert arena.map -o arena.wkt"},
};

const flag_spec flag_specs[] = {
    {"from", "X,Y", FOR(PATH) | FOR(VISIBLE) | FOR(MAP) | FOR(FARTHEST), "the start"},
    {"to", "X,Y", FOR(PATH) | FOR(VISIBLE), "the end"},
    {"queries", "FILE", FOR(PATH), "answer each row of a .scen, CSV, TSV or JSON Lines file"},
    {"index", "FILE", FOR(PATH) | FOR(CHECK), "answer from this file of taut index"},
    {"all", NULL, FOR(PATH) | PAIRS, "list the tied paths"},
    {"all", NULL, FOR(DECOMPOSE), "list the events in text too"},
    {"max-paths", "N", FOR(PATH) | PAIRS, "list at most so many (100000)"},
    {"targets", "b|p", FOR(MAP) | FOR(FARTHEST), "the boundary, or the whole domain (p)"},
    {"flatten", "D", FOR(MAP) | FOR(DECOMPOSE),
     "in GeoJSON, keep within this distance of each arc"},
    {"case", "CASE", FOR(DECOMPOSE),
     "where s lies and then t: b the boundary, p anywhere, tree the vertices"},
    {"case", "CASE", FOR(ENVELOPE),
     "where s lies and then t: b inside an edge, p inside the domain"},
    {"s-box", "BOX", FOR(ENVELOPE), "keep to sources in X0,Y0,X1,Y1"},
    {"t-box", "BOX", FOR(ENVELOPE), "and to vertices with their target in this one"},
    {"case", "CASE", OPTIMA, "where s lies and then t: b the boundary, p anywhere (pp)"},
    {"case", "CASE", FOR(INDEX), "both ends on the boundary (bb), one (bp), or anywhere (pp)"},
    {"method", "NAME", OPTIMA, "search, or for bb and bp the paper's decomposition (search)"},
    {"minpoly", NULL, FOR(DECOMPOSE), "add each event's minimal polynomial to the JSON"},
    {"event", "N", FOR(DECOMPOSE), "in SVG, draw the maps before and after this event"},
    {"locate", "X,Y", FOR(DECOMPOSE), "name the cell, curve or vertex that holds this point"},
    {"component", "N", FOR(DECOMPOSE) | PAIRS | FOR(CHECK),
     "work on this one only; 0 is the largest"},
    {"general-position", NULL, FOR(INFO), "test the paper's five assumptions"},
    {"rel", "R", FOR(CHECK), "a length passes within this relative error (1e-9)"},
    {"abs", "A", FOR(CHECK), "or within this absolute one (0)"},
    {"snap", "D", FOR(CHECK), "read a point this near a vertex or an end as that point"},
    {"picture", "FILE", FOR(CHECK), "also draw the first refuted claim, as SVG"},
    {"decimal", "MARK", FOR(PATH) | FOR(CHECK), "point or comma, where a table leaves it open"},
    {"pinch", "RULE", ALL, "open or blocked (blocked for meshes and grids, else open)"},
    {"overlap", NULL, ALL, "accept rings that cross, and merge them"},
    {"obstacles", NULL, ALL, "read every polygon as an obstacle in the unbounded plane"},
    {"numbers", "TYPE", ALL, "exact, or round each coordinate to f64 or f32 first"},
    {"input-format", "NAME", ALL,
     "wkt, geojson, mesh, map, trivis, visilibity, cgshop, extremitypathfinder or csv"},
    {"format", "NAME", ALL, "text, json, csv, geojson, svg, junit or wkt"},
    {"output", "FILE", ALL, "or -o: write there, in the format of its extension"},
    {"digits", "N", ALL, "significant digits of each enclosure (17)"},
    {"threads", "N", ALL, "threads to work on (one for each processor)"},
    {"time-limit", "SECONDS", ALL, "then write what is proved, and exit with 3"},
    {"no-filters", NULL, ALL, "skip the floating-point filters; no answer changes"},
    {"stats", NULL, ALL, "print how many signs each stage decided"},
    {"quiet", NULL, ALL, "print no remarks on standard error, only errors"},
    {NULL, NULL, 0, NULL},
};

void print_overview(FILE *stream)
{
    fputs("taut: certified shortest paths in polygons with holes\n\n"
          "usage: taut COMMAND DOMAIN [FLAGS]\n\n",
          stream);
    for (int i = 0; i < COMMANDS; i++)
        fprintf(stream, "  %-9s %s\n", command_specs[i].name, command_specs[i].summary);
    fputs("\nDOMAIN is a file, or - for standard input. taut COMMAND --help lists the flags.\n"
          "Exit: 0 answered or certified, 1 refuted, 2 bad usage or input, 3 undecided.\n",
          stream);
}

void print_command_help(command_kind command)
{
    const command_spec *spec = &command_specs[command];
    printf("taut %s: %s\n\nusage: taut %s %s [FLAGS]\n\n", spec->name, spec->summary, spec->name,
           spec->operands);
    for (const flag_spec *flag = flag_specs; flag->name; flag++) {
        if (!(flag->commands & FOR(command)))
            continue;
        int width = printf("  --%s %s", flag->name, flag->value ? flag->value : "");
        printf("%*s%s\n", 24 - width, "", flag->summary);
    }
    printf("\nexample: %s\n", spec->example);
}
