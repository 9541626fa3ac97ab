/* Builds the search tree that locates a source in the decomposition of the domain (Wang, Section
 * 7.3). It is the k-d tree by which that decomposition was found. Each leaf box lists its regions,
 * each with a map type and the signs that tell it from the others. A sign is that of a
 * straight-line program, which source.c evaluates in balls of doubles. One map is built for each
 * distinct map type.
 *
 * The types of decomposition/plane/ have names of their own:
 *
 *   plot       a box of the k-d tree     fence   the segment that splits a box
 *   rail       a map interval on that    gate    where a curve crosses a box's boundary
 *   form       a map type                locus   a curve; a hairpin is a thin hyperbola
 *   junction   the vertex in a box       area    a box of two balls */
#include "oracle/base/parallel.h"
#include "oracle/decomposition/plane/subdivision.h"
#include "oracle/index/build.h"

enum { MAPS_FOR_TASK = 64 };

typedef struct {
    taut_index_builder *builder;
    const taut_subdivision *all;
    taut_table numbers; /* from map types to their samples */
    taut_areas samples;
    int *records; /* by sample */
    atomic_size_t done;
    TAUT_ARRAY(taut_instruction_record) instructions;
} kd_tree_builder;

static int count_regions(const taut_plot *plot)
{
    return plot->is_settled ? FLINT_MAX(plot->gates.count, 1) : 0;
}

/* Returns a map interval on the boundary of a region, and sets a point in it. */
static const taut_rail *region_sample(taut_area *sample_point, const taut_plot *plot, int region)
{
    const taut_gate *gate = plot->gates.count ? &plot->gates.at[region] : NULL;
    const taut_rail *rail = gate ? gate->after : taut_border_rail(&plot->sides[0], 0);
    *sample_point = taut_fence_area(gate ? gate->fence : plot->sides[0].fence,
                                    (taut_ball){(rail->low + rail->high) / 2, 0});
    return rail;
}

static void list_samples(kd_tree_builder *f, const taut_plot *plot)
{
    for (int i = 0; plot->halves && i < 2; i++)
        list_samples(f, &plot->halves[i]);
    for (int i = 0; i < count_regions(plot); i++) {
        taut_area sample_point;
        const taut_form *map_type = region_sample(&sample_point, plot, i)->form;
        int *sample =
            map_type->signature ? taut_table_at(&f->numbers, taut_key_of(map_type).key) : NULL;
        if (sample && *sample < 0) {
            *sample = f->samples.count;
            TAUT_PUSH(&f->samples, sample_point);
        }
    }
}

static void add_map_types(taut_context *worker, void *data, int task)
{
    kd_tree_builder *f = data;
    int first = task * MAPS_FOR_TASK, count = FLINT_MIN(MAPS_FOR_TASK, f->samples.count - first);
    taut_store own;
    taut_point source;
    taut_store_init(&own);
    taut_point_init(&source);
    for (int i = first; i < first + count; i++) {
        taut_chart_point(&source, &f->all->chart, f->samples.at[i].at[0].middle,
                         f->samples.at[i].at[1].middle);
        if (taut_poll(worker) ||
            taut_store_map_type_at(&f->records[i], &own, worker, f->builder->domain, &source, true))
            f->builder->is_stopped = true;
    }
    taut_point_clear(&source);
    taut_index_builder_take(f->builder, &own, f->records + first, count);
    size_t before = atomic_fetch_add(&f->done, (size_t)count);
    taut_report_count(worker, "maps", before + (size_t)count, (size_t)f->samples.count);
}

/* ---- Formulas ---- */

static int emit(kd_tree_builder *f, taut_instruction_operation operation, int a, int b)
{
    TAUT_PUSH(&f->instructions, (taut_instruction_record){
                                    TAUT_RECORD_INSTRUCTION, (int)operation, {0, a}, {0, b}, 0});
    return f->instructions.count - 1;
}

static int emit_number(kd_tree_builder *f, taut_ball ball)
{
    TAUT_PUSH(&f->instructions,
              (taut_instruction_record){TAUT_RECORD_INSTRUCTION, TAUT_OPERATION_NUMBER,
                                        taut_pack(ball.middle), taut_pack(ball.radius), 0});
    return f->instructions.count - 1;
}

static int emit_minus(kd_tree_builder *f, int value, taut_ball ball)
{
    return emit(f, TAUT_OPERATION_DIFFERENCE, value, emit_number(f, ball));
}

static int emit_times(kd_tree_builder *f, int value, taut_ball ball)
{
    return emit(f, TAUT_OPERATION_PRODUCT, value, emit_number(f, ball));
}

static void emit_line(kd_tree_builder *f, const taut_locus *line)
{
    int terms[2];
    for (int v = 0; v < 2; v++) {
        int offset = emit_minus(f, emit(f, TAUT_OPERATION_COORDINATE, v, 0), line->points[0][v]);
        terms[v] =
            emit_times(f, offset, taut_ball_subtract(line->points[v][!v], line->points[!v][!v]));
    }
    emit(f, TAUT_OPERATION_SUM, terms[0], terms[1]);
}

/* Half of a thin hyperbola, with the equation of plane/arms.c. */
static void emit_half_branch(kd_tree_builder *f, const taut_locus *half_branch)
{
    const taut_hairpin *shape = &half_branch->hairpin;
    int along[2], across[2];
    for (int v = 0; v < 2; v++) {
        int offset = emit_minus(f, emit(f, TAUT_OPERATION_COORDINATE, v, 0), shape->focus[v]);
        along[v] = emit_times(f, offset, shape->axis[v]);
        across[v] = emit_times(f, offset, shape->axis[!v]);
    }
    int p = emit(f, TAUT_OPERATION_SUM, along[0], along[1]);
    p = emit(f, TAUT_OPERATION_SUM, p, emit_number(f, shape->gap));
    int product =
        emit(f, TAUT_OPERATION_SUM, p, emit_number(f, taut_ball_add(shape->half, shape->half)));
    product = emit(f, TAUT_OPERATION_PRODUCT, product, p);
    int width = emit_times(f, emit(f, TAUT_OPERATION_SQRT, product, product), shape->steepness);
    int v = emit_times(f, emit(f, TAUT_OPERATION_DIFFERENCE, across[1], across[0]),
                       (taut_ball){half_branch->side, 0});
    emit_times(f, emit(f, TAUT_OPERATION_DIFFERENCE, width, v), (taut_ball){shape->sense, 0});
}

/* Terms that hold no variable become numbers. emitted has the instruction of each term, or -1 if it
 * has none yet. */
static int emit_term(kd_tree_builder *f, int *emitted, const taut_expression *e,
                     const unsigned *varies, int index)
{
    const taut_term *term = &e->terms.at[index];
    if (emitted[index] >= 0)
        return emitted[index];
    if (!varies[index])
        return emitted[index] = emit_number(f, term->ball);
    int a = emit_term(f, emitted, e, varies, term->a),
        b = emit_term(f, emitted, e, varies, term->b);
    return emitted[index] = emit(
               f, (taut_instruction_operation)(TAUT_OPERATION_SUM + term->kind - TAUT_TERM_SUM), a,
               b);
}

/* The program has the sign of taut_locus_model. */
static void emit_curve(kd_tree_builder *f, const taut_locus *locus)
{
    int first = emit(f, TAUT_OPERATION_DISTANCE, locus->anchors[0], 0), focal_differences[3] = {0};
    for (int i = 1; i < locus->count; i++)
        focal_differences[i - 1] =
            emit(f, TAUT_OPERATION_DIFFERENCE,
                 emit(f, TAUT_OPERATION_DISTANCE, locus->anchors[i], 0), first);
    if (locus->kind == TAUT_LOCUS_HYPERBOLA) {
        emit_minus(f, focal_differences[0], locus->excess);
        return;
    }
    const taut_expression *e = &locus->certificate->function.e;
    unsigned *varies = taut_term_dependence(e);
    int *emitted = taut_filled(e->terms.count, -1);
    for (int i = 0; i < e->terms.count; i++)
        if (e->terms.at[i].kind == TAUT_TERM_VARIABLE)
            emitted[i] = focal_differences[e->terms.at[i].a];
    emit_minus(f, emit_term(f, emitted, e, varies, locus->certificate->function.terms.at[0]),
               (taut_ball){0, 0});
    free(emitted);
    free(varies);
}

static int add_formula(kd_tree_builder *f, const taut_plot *plot, taut_bound condition)
{
    const taut_locus *locus = taut_gate_guard(plot, &plot->gates.at[condition.gate]).locus;
    if (condition.axis >= 0)
        emit_minus(f, emit(f, TAUT_OPERATION_COORDINATE, condition.axis, 0),
                   plot->junction->place.at[condition.axis]);
    else if (locus->kind == TAUT_LOCUS_LINE)
        emit_line(f, locus);
    else if (locus->side)
        emit_half_branch(f, locus);
    else
        emit_curve(f, locus);
    int list = 0;
    while (f->instructions.count > 0) {
        taut_instruction_record last = TAUT_POP(&f->instructions);
        last.next = list;
        list = taut_store_add(&f->builder->store, &last);
    }
    return list;
}

/* ---- Boxes ---- */

/* A region comes once for each crossing on its boundary, and is listed under the first. */
static int add_region(kd_tree_builder *f, const taut_plot *plot, int index, int next)
{
    taut_area sample_point;
    int sample = taut_table_get(&f->numbers,
                                taut_key_of(region_sample(&sample_point, plot, index)->form).key);
    taut_bound conditions[TAUT_MOST_BOUNDS];
    int count = plot->gates.count ? taut_plot_bounds(conditions, plot, index) : 0;
    taut_region_record region = {TAUT_RECORD_REGION, 0, sample < 0 ? 0 : f->records[sample], next};
    for (int i = 0; i < count; i++)
        if (conditions[i].ends_run &&
            (conditions[i].gate + plot->gates.count - 1) % plot->gates.count < index)
            return next;
    for (int i = 0; region.map_type && i < count; i++)
        region.tests = taut_store_add(&f->builder->store,
                                      &(taut_sign_test_record){TAUT_RECORD_SIGN_TEST,
                                                               add_formula(f, plot, conditions[i]),
                                                               conditions[i].sign, region.tests});
    return region.map_type ? taut_store_add(&f->builder->store, &region) : next;
}

static int add_box(kd_tree_builder *f, const taut_plot *plot)
{
    int list = 0;
    for (int i = 0; i < count_regions(plot); i++)
        list = add_region(f, plot, i, list);
    if (!plot->halves)
        return list;
    taut_kd_node_record node = {
        TAUT_RECORD_KD_NODE, !plot->fence.axis, taut_pack(plot->fence.level), {0}};
    for (int i = 0; i < 2; i++)
        node.children[i] = add_box(f, &plot->halves[i]);
    return node.children[0] || node.children[1] ? taut_store_add(&f->builder->store, &node) : 0;
}

int taut_store_kd_tree(taut_index_builder *builder, taut_context *context)
{
    taut_subdivision *all =
        taut_subdivide(context, builder->domain, TAUT_CASE_PP, -1, NULL, (taut_shard){0});
    kd_tree_builder f = {.builder = builder, .all = all, .numbers = {.width = TAUT_ADDRESS_WIDTH}};
    if (all->is_stopped)
        builder->is_stopped = true;
    else if (all->unsettled.count > 0)
        taut_note(context,
                  "%s: the decomposition has unsettled boxes (%d); the search answers the queries "
                  "with both ends in them",
                  builder->domain->name, all->unsettled.count);
    list_samples(&f, &all->whole);
    f.records = TAUT_NEW(int, f.samples.count);
    taut_parallel_for(context, (f.samples.count + MAPS_FOR_TASK - 1) / MAPS_FOR_TASK, 1,
                      add_map_types, &f);
    int tree = add_box(&f, &all->whole);
    free(f.records);
    TAUT_RELEASE(&f.samples);
    TAUT_RELEASE(&f.instructions);
    taut_table_clear(&f.numbers);
    taut_subdivision_free(all);
    return tree;
}
