/* libFuzzer targets: one for each parser, and one that goes on to queries. TAUT_FUZZ_TARGET names
 * the one to run. Besides what the sanitizers find, each holds the library to some invariant. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "oracle/taut.h"

#define REQUIRE(condition) require(condition, #condition)

typedef struct {
    const char *name;
    void (*run)(taut_context *context, const char *bytes, size_t size);
    const char *formats[2];
} target;

typedef struct {
    char *at;
    size_t size;
} buffer;

static const target *chosen;

static void require(bool holds, const char *condition)
{
    if (!holds) {
        fprintf(stderr, "does not hold: %s\n", condition);
        abort();
    }
}

static bool append(void *data, const char *bytes, size_t size)
{
    buffer *to = data;
    char *grown = realloc(to->at, to->size + size + 1);
    REQUIRE(grown != NULL);
    memcpy(grown + to->size, bytes, size);
    to->at = grown;
    to->size += size;
    to->at[to->size] = '\0';
    return true;
}

static bool discard(void *data, const char *bytes, size_t size)
{
    (void)data;
    return bytes && size > 0;
}

/* What is written must be read back as the same domain, unless it passes the limit on digits. */
static void require_round_trip(taut_context *context, const taut_domain *domain)
{
    buffer first = {0}, second = {0};
    taut_write_domain(&(taut_sink){TAUT_FORMAT_WKT, append, &first}, context, domain);
    taut_context_set(context, "input-format", "wkt");
    taut_context_set(context, "overlap", "no");
    taut_domain *again = NULL;
    if (taut_domain_parse(&again, context, first.at, first.size, "again") == TAUT_OK) {
        taut_write_domain(&(taut_sink){TAUT_FORMAT_WKT, append, &second}, context, again);
        REQUIRE(first.at && second.at && strcmp(first.at, second.at) == 0);
    } else {
        REQUIRE(strstr(taut_context_message(context), "past the limit") != NULL);
    }
    taut_domain_free(again);
    free(first.at);
    free(second.at);
}

/* Each input goes to the target's parsers, and to whichever one its content suggests. */
static void run_domain_parser(taut_context *context, const char *bytes, size_t size)
{
    const char *formats[] = {"auto", chosen->formats[0], chosen->formats[1]};
    for (int i = 0; i < 3 && formats[i]; i++) {
        taut_domain *domain = NULL;
        taut_context_set(context, "input-format", formats[i]);
        if (taut_domain_parse(&domain, context, bytes, size, "input") == TAUT_OK)
            require_round_trip(context, domain);
        else
            REQUIRE(strncmp(taut_context_message(context), "input:", 6) == 0);
        taut_domain_free(domain);
    }
}

static void run_claim_parser(taut_context *context, const char *bytes, size_t size)
{
    static const char map[] = "POLYGON ((0 0, 4 0, 4 4, 0 4), (1 1, 1 2, 2 2), (2 2, 2 3, 3 3))";
    taut_domain *domain = NULL;
    taut_claims *claims = NULL;
    taut_context_set(context, "pinch", size % 2 ? "open" : "blocked");
    taut_context_set(context, "obstacles", size % 3 ? "no" : "yes");
    if (taut_claims_parse(&claims, context, bytes, size, "input") != TAUT_OK)
        return;
    REQUIRE(taut_domain_parse(&domain, context, map, sizeof map - 1, "map") == TAUT_OK);
    taut_sink sink = {(taut_format)(size % 7), discard, NULL};
    taut_tally tally;
    if (taut_batch_check(&tally, &sink, context, domain, claims) == TAUT_OK)
        REQUIRE(tally.answered + tally.refuted + tally.bad == taut_claims_count(claims));
    taut_batch_paths(&tally, &sink, context, domain, claims);
    taut_claims_free(claims);
    taut_domain_free(domain);
}

/* The map of the start gives the end the path's length. */
static void require_same_in_map(taut_context *context, const taut_domain *domain, const taut_xy *s,
                                const taut_xy *t, const taut_real *length)
{
    taut_farthest *farthest = NULL;
    taut_location *location = NULL;
    taut_context_set(context, "no-filters", "no");
    if (taut_farthest_find(&farthest, context, domain, s, TAUT_TARGETS_DOMAIN) != TAUT_OK)
        return;
    taut_status status = taut_map_locate(&location, context, taut_farthest_map(farthest), t);
    REQUIRE((status == TAUT_OK) == (length != NULL));
    REQUIRE(!length || taut_real_compare(context, length, taut_location_distance(location)) == 0);
    REQUIRE(!length || taut_real_compare(context, length, taut_farthest_value(farthest)) <= 0);
    taut_sink sink = {(taut_format)(taut_farthest_vertex(farthest, 0) % 5), discard, NULL};
    taut_write_map(&sink, context, taut_farthest_map(farthest));
    taut_location_free(location);
    taut_farthest_free(farthest);
}

/* A path is as long backwards and without filters, has as many ties, and is straight if and only if
 * its ends see each other. */
static void query(taut_context *context, const taut_domain *domain, const taut_xy *s,
                  const taut_xy *t)
{
    taut_path *there = NULL, *back = NULL;
    taut_view *view = NULL;
    bool visible = false;
    taut_context_set(context, "no-filters", "no");
    taut_status status = taut_path_find(&there, context, domain, s, t);
    REQUIRE(taut_visible(&visible, context, domain, s, t) == status);
    taut_context_set(context, "no-filters", "yes");
    REQUIRE(taut_path_find(&back, context, domain, t, s) == status);
    if (status == TAUT_OK) {
        REQUIRE(taut_path_ties(there) == taut_path_ties(back));
        REQUIRE(visible == (taut_path_size(there) == 2));
        REQUIRE(!taut_path_length(there) ||
                taut_real_compare(context, taut_path_length(there), taut_path_length(back)) == 0);
        REQUIRE(taut_view_find(&view, context, domain, s) == TAUT_OK);
        REQUIRE(taut_view_corner_count(view) >= 3);
        require_same_in_map(context, domain, s, t, taut_path_length(there));
        taut_write_path(&(taut_sink){TAUT_FORMAT_JSON, discard, NULL}, context, there);
    }
    taut_view_free(view);
    taut_path_free(there);
    taut_path_free(back);
}

static taut_xy *some_point(taut_context *context, const taut_domain *domain, uint32_t *state)
{
    *state = *state * 1664525U + 1013904223U;
    size_t ring = (*state >> 8) % taut_domain_count(domain, TAUT_COUNT_RINGS);
    if (*state >> 31)
        return taut_domain_ring_vertex(domain, ring,
                                       (*state >> 16) % taut_domain_ring_size(domain, ring));
    taut_xy *xy = NULL;
    taut_xy_from_doubles(&xy, context, (*state >> 12) % 20 / 2.0, (*state >> 20) % 20 / 2.0);
    return xy;
}

/* The first byte chooses the options, and the rest is a domain. */
static void run_queries(taut_context *context, const char *bytes, size_t size)
{
    if (size == 0)
        return;
    taut_context_set(context, "pinch", bytes[0] & 1 ? "blocked" : "open");
    taut_context_set(context, "overlap", bytes[0] & 2 ? "yes" : "no");
    taut_context_set(context, "obstacles", bytes[0] & 4 ? "yes" : "no");
    taut_context_set(context, "numbers", bytes[0] & 8 ? "f32" : "exact");
    taut_domain *domain = NULL;
    if (taut_domain_parse(&domain, context, bytes + 1, size - 1, "input") != TAUT_OK)
        return;
    if (bytes[0] & 16)
        taut_domain_prepare(context, domain);
    uint32_t state = (uint32_t)size;
    for (int i = 0; i < 4; i++) {
        taut_xy *s = some_point(context, domain, &state), *t = some_point(context, domain, &state);
        query(context, domain, s, t);
        taut_xy_free(s);
        taut_xy_free(t);
    }
    taut_write_info(&(taut_sink){TAUT_FORMAT_JSON, discard, NULL}, context, domain);
    taut_write_domain(&(taut_sink){TAUT_FORMAT_SVG, discard, NULL}, context, domain);
    taut_context_set(context, "numbers", "exact");
    require_round_trip(context, domain);
    taut_domain_free(domain);
}

/* The size and the checksum of docs/index-format.md, so that a mutation gets past them. */
static void checked_file(char *bytes, size_t size)
{
    enum { SIZE_AT = 12, WIDTH = 8 };
    uint64_t hash = 0xcbf29ce484222325U;
    if (size < SIZE_AT + 2 * WIDTH)
        return;
    for (int i = 0; i < WIDTH; i++)
        bytes[SIZE_AT + i] = (char)(size >> 8 * i);
    for (size_t i = 0; i < size - WIDTH; i++)
        hash = (hash ^ (unsigned char)bytes[i]) * 0x100000001b3U;
    for (size_t i = 0; i < WIDTH; i++)
        bytes[size - WIDTH + i] = (char)(hash >> 8 * i);
}

/* Sealed records that describe no map may give any path, but must give it safely. Without
 * filters, a query reads the maps. */
static void run_index_reader(taut_context *context, const char *bytes, size_t size)
{
    static const char map[] = "POLYGON ((0 0, 9 0, 9 8, 0 8), (2 2, 4 6, 6 3))";
    taut_domain *domain = NULL;
    taut_index *index = NULL;
    buffer sealed = {0};
    REQUIRE(taut_domain_parse(&domain, context, map, sizeof map - 1, "map") == TAUT_OK);
    append(&sealed, bytes, size);
    checked_file(sealed.at, size);
    if (taut_index_parse(&index, context, domain, bytes, size, "input") == TAUT_OK)
        REQUIRE(memcmp(bytes, sealed.at, size) == 0);
    else if (taut_index_parse(&index, context, domain, sealed.at, size, "input") != TAUT_OK)
        REQUIRE(strncmp(taut_context_message(context), "input:", 6) == 0);
    taut_context_use_index(context, index);
    uint32_t state = 0;
    for (int i = 0; index && i < 200; i++) {
        taut_xy *s = some_point(context, domain, &state), *t = some_point(context, domain, &state);
        taut_path *path = NULL;
        taut_context_set(context, "no-filters", i % 2 ? "yes" : "no");
        if (taut_path_find(&path, context, domain, s, t) == TAUT_OK)
            REQUIRE(taut_path_size(path) >= 2);
        taut_path_free(path);
        taut_xy_free(s);
        taut_xy_free(t);
    }
    free(sealed.at);
    taut_index_free(index);
    taut_domain_free(domain);
}

/* The same holds for a part, here the only one of its job. */
static void run_part_reader(taut_context *context, const char *bytes, size_t size)
{
    buffer sealed = {0};
    taut_parts *parts = taut_parts_new();
    append(&sealed, bytes, size);
    checked_file(sealed.at, size);
    taut_context_set(context, "time-limit", "2");
    if (taut_parts_parse(parts, context, sealed.at, size, "input") == TAUT_OK)
        for (int format = TAUT_FORMAT_TEXT; format <= TAUT_FORMAT_JUNIT; format++)
            taut_merge(NULL, &(taut_sink){(taut_format)format, discard, NULL}, context, parts);
    taut_parts_free(parts);
    free(sealed.at);
}

static const target targets[] = {
    {"wkt", run_domain_parser, {"wkt"}},
    {"json", run_domain_parser, {"geojson", "cgshop"}},
    {"mesh", run_domain_parser, {"mesh"}},
    {"map", run_domain_parser, {"map"}},
    {"point-lists", run_domain_parser, {"trivis", "visilibity"}},
    {"csv", run_domain_parser, {"csv"}},
    {"claim-table", run_claim_parser, {NULL}},
    {"claim-json", run_claim_parser, {NULL}},
    {"index", run_index_reader, {NULL}},
    {"part", run_part_reader, {NULL}},
    {"queries", run_queries, {NULL}},
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *name = chosen ? NULL : getenv("TAUT_FUZZ_TARGET");
    for (size_t i = 0; name && i < sizeof targets / sizeof targets[0]; i++)
        if (strcmp(targets[i].name, name) == 0)
            chosen = &targets[i];
    require(chosen != NULL, "TAUT_FUZZ_TARGET names a target");
    taut_context *context = taut_context_new();
    chosen->run(context, (const char *)data, size);
    taut_context_free(context);
    return 0;
}
