/* The search tree over the decomposition of the domain: its fences, and for each plot the signs
 * that tell its regions apart. A sign is kept as a formula in balls of doubles. */
#include "oracle/base/parallel.h"
#include "oracle/decomposition/plane/subdivision.h"
#include "oracle/index/build.h"

enum { FORMS_FOR_TASK = 64 };

typedef struct {
    taut_indexer *indexer;
    const taut_subdivision *all;
    taut_table numbers; /* from forms to their samples */
    taut_areas samples;
    int *records; /* by sample */
    atomic_size_t done;
    TAUT_ARRAY(taut_step_record) steps;
} fencer;

static int count_regions(const taut_plot *plot)
{
    return plot->is_settled ? FLINT_MAX(plot->gates.count, 1) : 0;
}

/* A rail of a region, and a place in it. */
static const taut_rail *rail_of(taut_area *place, const taut_plot *plot, int region)
{
    const taut_gate *gate = plot->gates.count ? &plot->gates.at[region] : NULL;
    const taut_rail *rail = gate ? gate->after : taut_border_rail(&plot->sides[0], 0);
    *place = taut_fence_area(gate ? gate->fence : plot->sides[0].fence,
                             (taut_ball){(rail->low + rail->high) / 2, 0});
    return rail;
}

static void list_samples(fencer *f, const taut_plot *plot)
{
    for (int i = 0; plot->halves && i < 2; i++)
        list_samples(f, &plot->halves[i]);
    for (int i = 0; i < count_regions(plot); i++) {
        taut_area place;
        const taut_form *form = rail_of(&place, plot, i)->form;
        int *number = form->signature ? taut_table_at(&f->numbers, taut_key_of(form).key) : NULL;
        if (number && *number < 0) {
            *number = f->samples.count;
            TAUT_PUSH(&f->samples, place);
        }
    }
}

static void add_forms(taut_context *worker, void *data, int task)
{
    fencer *f = data;
    int first = task * FORMS_FOR_TASK, count = FLINT_MIN(FORMS_FOR_TASK, f->samples.count - first);
    taut_store own;
    taut_point source;
    taut_store_init(&own);
    taut_point_init(&source);
    for (int i = first; i < first + count; i++) {
        taut_chart_point(&source, &f->all->chart, f->samples.at[i].at[0].middle,
                         f->samples.at[i].at[1].middle);
        if (taut_poll(worker) ||
            taut_store_form_at(&f->records[i], &own, worker, f->indexer->domain, &source, true))
            f->indexer->is_stopped = true;
    }
    taut_point_clear(&source);
    taut_indexer_take(f->indexer, &own, f->records + first, count);
    size_t before = atomic_fetch_add(&f->done, (size_t)count);
    taut_report_count(worker, "maps", before + (size_t)count, (size_t)f->samples.count);
}

/* ---- Formulas ---- */

static int step(fencer *f, taut_step_operation operation, int a, int b)
{
    TAUT_PUSH(&f->steps, (taut_step_record){TAUT_STEP, (int)operation, {0, a}, {0, b}, 0});
    return f->steps.count - 1;
}

static int number(fencer *f, taut_ball ball)
{
    TAUT_PUSH(&f->steps, (taut_step_record){TAUT_STEP, TAUT_STEP_NUMBER, taut_pack(ball.middle),
                                            taut_pack(ball.radius), 0});
    return f->steps.count - 1;
}

static int less(fencer *f, int value, taut_ball ball)
{
    return step(f, TAUT_STEP_DIFFERENCE, value, number(f, ball));
}

static int times(fencer *f, int value, taut_ball ball)
{
    return step(f, TAUT_STEP_PRODUCT, value, number(f, ball));
}

static void spell_line(fencer *f, const taut_locus *line)
{
    int terms[2];
    for (int v = 0; v < 2; v++) {
        int offset = less(f, step(f, TAUT_STEP_COORDINATE, v, 0), line->points[0][v]);
        terms[v] = times(f, offset, taut_ball_subtract(line->points[v][!v], line->points[!v][!v]));
    }
    step(f, TAUT_STEP_SUM, terms[0], terms[1]);
}

/* As in plane/arms.c. */
static void spell_arm(fencer *f, const taut_locus *arm)
{
    const taut_hairpin *shape = &arm->hairpin;
    int along[2], across[2];
    for (int v = 0; v < 2; v++) {
        int offset = less(f, step(f, TAUT_STEP_COORDINATE, v, 0), shape->focus[v]);
        along[v] = times(f, offset, shape->axis[v]);
        across[v] = times(f, offset, shape->axis[!v]);
    }
    int p = step(f, TAUT_STEP_SUM, along[0], along[1]);
    p = step(f, TAUT_STEP_SUM, p, number(f, shape->gap));
    int product = step(f, TAUT_STEP_SUM, p, number(f, taut_ball_add(shape->half, shape->half)));
    product = step(f, TAUT_STEP_PRODUCT, product, p);
    int width = times(f, step(f, TAUT_STEP_SQRT, product, product), shape->steepness);
    int v =
        times(f, step(f, TAUT_STEP_DIFFERENCE, across[1], across[0]), (taut_ball){arm->side, 0});
    times(f, step(f, TAUT_STEP_DIFFERENCE, width, v), (taut_ball){shape->sense, 0});
}

/* Terms that hold no variable become numbers. steps is by term, and -1 for those not spelled yet.
 */
static int spell_term(fencer *f, int *steps, const taut_expression *e, const unsigned *varies,
                      int index)
{
    const taut_term *term = &e->terms.at[index];
    if (steps[index] >= 0)
        return steps[index];
    if (!varies[index])
        return steps[index] = number(f, term->ball);
    int a = spell_term(f, steps, e, varies, term->a), b = spell_term(f, steps, e, varies, term->b);
    return steps[index] =
               step(f, (taut_step_operation)(TAUT_STEP_SUM + term->kind - TAUT_TERM_SUM), a, b);
}

/* It has the sign of taut_locus_model. */
static void spell_curve(fencer *f, const taut_locus *locus)
{
    int first = step(f, TAUT_STEP_REACH, locus->anchors[0], 0), excesses[3] = {0};
    for (int i = 1; i < locus->count; i++)
        excesses[i - 1] =
            step(f, TAUT_STEP_DIFFERENCE, step(f, TAUT_STEP_REACH, locus->anchors[i], 0), first);
    if (locus->kind == TAUT_LOCUS_HYPERBOLA) {
        less(f, excesses[0], locus->excess);
        return;
    }
    const taut_expression *e = &locus->certificate->function.e;
    unsigned *varies = taut_term_dependence(e);
    int *steps = taut_filled(e->terms.count, -1);
    for (int i = 0; i < e->terms.count; i++)
        if (e->terms.at[i].kind == TAUT_TERM_VARIABLE)
            steps[i] = excesses[e->terms.at[i].a];
    less(f, spell_term(f, steps, e, varies, locus->certificate->function.terms.at[0]),
         (taut_ball){0, 0});
    free(steps);
    free(varies);
}

static int add_formula(fencer *f, const taut_plot *plot, taut_bound bound)
{
    const taut_locus *locus = taut_gate_guard(plot, &plot->gates.at[bound.gate]).locus;
    if (bound.axis >= 0)
        less(f, step(f, TAUT_STEP_COORDINATE, bound.axis, 0), plot->junction->place.at[bound.axis]);
    else if (locus->kind == TAUT_LOCUS_LINE)
        spell_line(f, locus);
    else if (locus->side)
        spell_arm(f, locus);
    else
        spell_curve(f, locus);
    int list = 0;
    while (f->steps.count > 0) {
        taut_step_record last = TAUT_POP(&f->steps);
        last.next = list;
        list = taut_store_add(&f->indexer->store, &last);
    }
    return list;
}

/* ---- Plots ---- */

/* A region comes once for each of its gates, and is listed under the first. */
static int add_region(fencer *f, const taut_plot *plot, int index, int next)
{
    taut_area place;
    int sample = taut_table_get(&f->numbers, taut_key_of(rail_of(&place, plot, index)->form).key);
    taut_bound bounds[TAUT_MOST_BOUNDS];
    int count = plot->gates.count ? taut_plot_bounds(bounds, plot, index) : 0;
    taut_region_record region = {TAUT_REGION, 0, sample < 0 ? 0 : f->records[sample], next};
    for (int i = 0; i < count; i++)
        if (bounds[i].ends_run &&
            (bounds[i].gate + plot->gates.count - 1) % plot->gates.count < index)
            return next;
    for (int i = 0; region.form && i < count; i++)
        region.tests = taut_store_add(
            &f->indexer->store, &(taut_test_record){TAUT_TEST, add_formula(f, plot, bounds[i]),
                                                    bounds[i].sign, region.tests});
    return region.form ? taut_store_add(&f->indexer->store, &region) : next;
}

static int add_plot(fencer *f, const taut_plot *plot)
{
    int list = 0;
    for (int i = 0; i < count_regions(plot); i++)
        list = add_region(f, plot, i, list);
    if (!plot->halves)
        return list;
    taut_fence_record fence = {TAUT_FENCE, !plot->fence.axis, taut_pack(plot->fence.level), {0}};
    for (int i = 0; i < 2; i++)
        fence.parts[i] = add_plot(f, &plot->halves[i]);
    return fence.parts[0] || fence.parts[1] ? taut_store_add(&f->indexer->store, &fence) : 0;
}

int taut_store_plane(taut_indexer *indexer, taut_context *context)
{
    taut_subdivision *all =
        taut_subdivide(context, indexer->domain, TAUT_CASE_PP, -1, NULL, (taut_shard){0});
    fencer f = {.indexer = indexer, .all = all, .numbers = {.width = TAUT_ADDRESS_WIDTH}};
    if (all->is_stopped)
        indexer->is_stopped = true;
    else if (all->unsettled.count > 0)
        taut_note(context,
                  "%s: the decomposition has unsettled boxes (%d); the search answers the queries "
                  "with both ends in them",
                  indexer->domain->name, all->unsettled.count);
    list_samples(&f, &all->whole);
    f.records = TAUT_NEW(int, f.samples.count);
    taut_parallel_for(context, (f.samples.count + FORMS_FOR_TASK - 1) / FORMS_FOR_TASK, 1,
                      add_forms, &f);
    int tree = add_plot(&f, &all->whole);
    free(f.records);
    TAUT_RELEASE(&f.samples);
    TAUT_RELEASE(&f.steps);
    taut_table_clear(&f.numbers);
    taut_subdivision_free(all);
    return tree;
}
