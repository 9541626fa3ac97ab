/* Step 2 of kinetic_map.h. The darts of a generator stay consecutive, and move to the end of the
 * list when they outgrow their room. */
#include "oracle/map/kinetic_map.h"

static void put_dart(taut_kinetic_map *k, int place, taut_dart dart)
{
    k->darts.darts.at[place] = dart;
    k->darts.darts.at[dart.twin].twin = place;
}

static bool is_dropped(const taut_kinetic_map *k, int generator)
{
    return generator < taut_source_generator(k->tree) &&
           k->dropped.has[k->possible->representative[generator]];
}

/* Its twin is removed too, before or after. */
static void remove_links(taut_kinetic_map *k, int generator)
{
    taut_run *run = &k->darts.of_generator[generator];
    int kept = 0;
    for (int i = 0; i < run->count; i++) {
        taut_dart dart = k->darts.darts.at[run->first + i];
        bool goes = dart.slope != 0 && is_dropped(k, dart.slope > 0 ? dart.to : dart.from);
        dart.link = goes ? -1 : dart.link;
        dart.slope = goes ? 0 : dart.slope;
        if (!goes || dart.obstacle_edge >= 0)
            put_dart(k, run->first + kept++, dart);
    }
    run->count = kept;
}

/* Returns a free place for a dart to another generator. */
static int open_place(taut_kinetic_map *k, int generator, int to)
{
    taut_run *run = &k->darts.of_generator[generator];
    if (run->count == k->room[generator]) {
        int first = k->darts.darts.count;
        k->darts.darts.count += k->room[generator] *= 2;
        TAUT_RESERVE(&k->darts.darts, k->darts.darts.count);
        for (int i = 0; i < run->count; i++)
            put_dart(k, first + i, k->darts.darts.at[run->first + i]);
        run->first = first;
    }
    const taut_dart *darts = taut_kinetic_darts(k, generator);
    const taut_point *const *points = k->tree->point_of;
    int low = 1, high = run->count - 1;
    while (low < high) {
        int middle = (low + high) / 2;
        if (taut_compare_darts(k->kernel, points[generator], points[darts[0].to], points[to],
                               points[darts[middle].to]) < 0)
            high = middle;
        else
            low = middle + 1;
    }
    for (int i = run->count++; i > low; i--)
        put_dart(k, run->first + i, darts[i - 1]);
    return run->first + low;
}

static void add_link(taut_kinetic_map *k, int link)
{
    int from = k->tree->links.at[link].from.generator, to = k->tree->links.at[link].to;
    taut_run run = k->darts.of_generator[from];
    int own = k->darts.darts.at[run.first].to == to ? run.first : run.first + run.count - 1;
    if (k->darts.darts.at[own].to != to) {
        own = open_place(k, from, to);
        int twin = open_place(k, to, from);
        k->darts.darts.at[own] = (taut_dart){from, to, twin, -1, 0, -1, -1, -1, {0, 0}};
        k->darts.darts.at[twin] = (taut_dart){to, from, own, -1, 0, -1, -1, -1, {0, 0}};
    }
    taut_dart *dart = &k->darts.darts.at[own], *twin = &k->darts.darts.at[dart->twin];
    dart->link = twin->link = link;
    dart->slope = 1;
    twin->slope = -1;
}

/* Two vertices that the source sees may have changed places in one move. */
static void sort_source(taut_kinetic_map *k)
{
    int source = taut_source_generator(k->tree);
    taut_run run = k->darts.of_generator[source];
    const taut_dart *darts = taut_kinetic_darts(k, source);
    const taut_point *const *points = k->tree->point_of;
    for (int i = 2; i + 1 < run.count; i++) {
        taut_dart moved = darts[i];
        int place = i;
        for (; place > 1 && taut_orient(k->kernel, points[source], points[darts[place - 1].to],
                                        points[moved.to]) < 0;
             place--)
            put_dart(k, run.first + place, darts[place - 1]);
        if (place < i)
            put_dart(k, run.first + place, moved);
    }
}

void taut_kinetic_replace_darts(taut_kinetic_map *k, int first_link)
{
    for (int i = 0; i < k->dropped.list.count; i++) {
        int own = k->dropped.list.at[i], at = own;
        do {
            taut_generator_set_add(&k->touched, at);
            for (int j = 0; j < k->darts.of_generator[at].count; j++)
                if (taut_kinetic_darts(k, at)[j].slope < 0)
                    taut_generator_set_add(&k->touched, taut_kinetic_darts(k, at)[j].to);
        } while ((at = k->possible->next_wedge[at]) != own);
    }
    for (int i = 0; i < k->touched.list.count; i++)
        remove_links(k, k->touched.list.at[i]);
    taut_generator_set_empty(&k->touched);
    sort_source(k);
    for (int link = first_link; link < k->tree->links.count; link++)
        add_link(k, link);
}
