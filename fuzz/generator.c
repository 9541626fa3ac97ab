#include "fuzz/generator.h"

#include "fuzz/aim.h"
#include "fuzz/store.h"

enum {
    ATTEMPTS = 200,
    SMALLEST = 7,
    USUAL_LARGEST = 40,
    DOMAINS_A_VERTEX = 3,
    WHOLE_MAP_EVERY = 100
};

void generator_init(generator *g, const settings *s)
{
    *g = (generator){.settings = s};
    for (int i = 0; i < FAMILIES; i++) {
        bool named = s->families >> i & 1, allowed = family_is_allowed(&families[i], s);
        /* Such a domain could never be asked about. */
        if (!named && families[i].needs_islands && !(s->queries & ((1U << DIAMETER_QUERY) - 1)))
            continue;
        if (named && !allowed)
            die("the family %s needs what a --no- flag leaves out", families[i].name);
        if (named || (!s->families && allowed))
            g->mix[g->mixed++] = &families[i];
    }
    if (s->from)
        g->map = read_shape(s, s->from);
}

void generator_clear(generator *g)
{
    shape_clear(&g->map);
}

static int wanted_vertices(const generator *g, dice *d, int index)
{
    if (g->settings->vertices > 0)
        return g->settings->vertices > 3 ? g->settings->vertices : 3;
    if (g->settings->from && index % WHOLE_MAP_EVERY == WHOLE_MAP_EVERY - 1)
        return g->map.point_count;
    int largest = SMALLEST + index / DOMAINS_A_VERTEX;
    if (g->settings->from && index > 0 && g->map.point_count <= USUAL_LARGEST && one_in(d, 2))
        return g->map.point_count;
    return between(d, SMALLEST, largest < USUAL_LARGEST ? largest : USUAL_LARGEST);
}

static bool draw(draft *d, const generator *g, int index)
{
    const settings *s = g->settings;
    const family *chosen = g->mix[index % g->mixed];
    d->trial.family = s->from ? "map" : chosen->name;
    if (s->from)
        draw_from_map(d, &g->map);
    else
        chosen->draw(d);
    if (s->ulps && d->trial.shape.point_count > 0)
        move_by_ulps(d);

    query *suggestions = d->trial.queries;
    int count = d->trial.query_count;
    d->trial.queries = NULL;
    d->trial.query_count = 0;
    if (trial_settle(&d->trial, s))
        aim_queries(&d->trial, s, &d->dice, suggestions, count);
    free(suggestions);
    return d->trial.query_count > 0;
}

trial generator_trial(const generator *g, int index)
{
    draft d = {.settings = g->settings, .dice = {g->settings->seed}};
    d.dice.state = roll(&d.dice) + (uint64_t)index;
    d.dice.state = roll(&d.dice);
    for (; d.attempt < ATTEMPTS; d.attempt++) {
        d.vertices = wanted_vertices(g, &d.dice, d.attempt < ATTEMPTS / 2 ? index : 0);
        if (draw(&d, g, index))
            return d.trial;
        trial_clear(&d.trial);
    }
    die("no valid domain came of %d attempts; the size, --numbers or a --no- flag rules them out",
        ATTEMPTS);
}
