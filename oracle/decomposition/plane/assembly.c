/* Rails with one region behind them are one cell, and so are those beside a post at which nothing
 * changes that the case is about. The other posts lie on the curves. */
#include "oracle/decomposition/plane/subdivision.h"

#include "exact/support/sets.h"

typedef struct {
    taut_plot *plot; /* or NULL */
    int gate;
} entrance;

typedef struct {
    const taut_fence *fence;
    const taut_rail *rail;
    entrance entrances[2]; /* at its post, into the settled plots on its two sides */
} listed_rail;

typedef struct {
    taut_subdivision *all;
    TAUT_ARRAY(listed_rail) rails;
    TAUT_ARRAY(taut_plot *) leaves; /* that are settled */
    int *sets;
} assembler;

static void number_rails(assembler *a, taut_fence *fence)
{
    for (int i = 0; i < fence->rails.count; i++) {
        fence->rails.at[i].number = a->rails.count;
        TAUT_PUSH(&a->rails, (listed_rail){fence, &fence->rails.at[i], {{0}}});
    }
}

static void list_plots(assembler *a, taut_plot *plot)
{
    if (plot->is_settled)
        TAUT_PUSH(&a->leaves, plot);
    else if (!plot->halves)
        TAUT_PUSH(&a->all->unsettled, plot);
    for (int i = 0; i < plot->gates.count; i++) {
        entrance *both = a->rails.at[taut_gate_rail(&plot->gates.at[i])->number].entrances;
        both[both[0].plot != NULL] = (entrance){plot, i};
    }
    number_rails(a, &plot->fence);
    for (int i = 0; plot->halves && i < 2; i++)
        list_plots(a, &plot->halves[i]);
}

static bool is_real(const taut_subdivision *all, const taut_gate *gate)
{
    return !taut_forms_agree(all->which, gate->before->form, gate->after->form);
}

/* ---- Cells ---- */

static void unite_regions(assembler *a, const taut_plot *plot)
{
    const taut_gate *gates = plot->gates.at;
    int count = plot->gates.count;
    for (int i = 0; i < FLINT_MAX(count, 1); i++) {
        const taut_rail *run[TAUT_LONGEST_RUN];
        for (int j = taut_plot_run(run, plot, i) - 1; j > 0; j--)
            taut_sets_unite(a->sets, run[0]->number, run[j]->number);
        if (count == 0)
            break;
        int other =
            gates[i].partner == TAUT_TO_JUNCTION ? taut_plot_next_spoke(plot, i) : gates[i].partner;
        taut_sets_unite(a->sets, gates[i].after->number, gates[other].before->number);
        if (!is_real(a->all, &gates[i]))
            taut_sets_unite(a->sets, gates[i].after->number, gates[i].before->number);
    }
}

/* The simplest point of a square round the rail's middle in which its form holds. */
static void set_sample(taut_xy *sample, const taut_subdivision *all, const listed_rail *own)
{
    taut_area area =
        taut_fence_area(own->fence, taut_ball_between(own->rail->low, own->rail->high));
    double radius = area.at[own->fence->axis].radius;
    do {
        radius = radius > 0x1p-50 ? radius / 2 : 0;
        area.at[0].radius = area.at[1].radius = radius;
    } while (radius > 0 && !taut_form_is_clear(own->rail->form, &area));
    taut_xy ends[2];
    for (int i = 0; i < 2; i++) {
        double step = (i - 0.5) * radius;
        taut_area corner = taut_area_at(area.at[0].middle + step, area.at[1].middle + step);
        taut_xy_init(&ends[i]);
        taut_subdivision_leave(&ends[i], all, &corner);
    }
    taut_xy_init(sample);
    fmpq_simplest_between(&sample->x, &ends[0].x, &ends[1].x);
    fmpq_simplest_between(&sample->y, &ends[0].y, &ends[1].y);
    taut_xy_clear(&ends[0]);
    taut_xy_clear(&ends[1]);
}

static void find_cells(assembler *a)
{
    taut_subdivision *all = a->all;
    a->sets = taut_sets_new(a->rails.count);
    for (int i = 0; i < a->leaves.count; i++)
        unite_regions(a, a->leaves.at[i]);
    all->cell_of = taut_filled(a->rails.count, -1);
    taut_ints longest = {0};
    for (int i = 0; i < a->rails.count; i++) {
        const taut_rail *rail = a->rails.at[i].rail;
        int *cell = &all->cell_of[taut_sets_find(a->sets, i)];
        if (!rail->form->signature)
            continue;
        if (*cell < 0 || longest.count == 0) {
            *cell = longest.count;
            TAUT_PUSH(&longest, i);
        }
        const taut_rail *known = a->rails.at[longest.at[*cell]].rail;
        longest.at[*cell] =
            rail->high - rail->low > known->high - known->low ? i : longest.at[*cell];
        all->cell_of[i] = *cell;
    }
    for (int i = 0; i < longest.count; i++) {
        const listed_rail *own = &a->rails.at[longest.at[i]];
        TAUT_PUSH(&all->cells, (taut_plane_cell){.signature = taut_signature_prefix(
                                                     all->which, own->rail->form->signature)});
        set_sample(&TAUT_LAST(&all->cells).sample, all, own);
    }
    TAUT_RELEASE(&longest);
    free(a->sets);
}

/* ---- Curves ---- */

static bool is_spoke(const taut_subdivision *all, const taut_gate *gate)
{
    return gate->partner == TAUT_TO_JUNCTION && is_real(all, gate);
}

/* Where the curve that enters by a gate leaves. A junction is no vertex if only one curve is real.
 */
static int way_out(const taut_subdivision *all, const taut_plot *plot, int gate)
{
    const taut_gate *gates = plot->gates.at;
    int other = gates[gate].partner, count = 0;
    for (int i = 0; gates[gate].partner == TAUT_TO_JUNCTION && i < plot->gates.count; i++) {
        if (i == gate || !is_spoke(all, &gates[i]))
            continue;
        other = ++count == 1 && gates[i].kin == gates[gate].kin ? i : TAUT_TO_JUNCTION;
    }
    return other;
}

static entrance beyond(const assembler *a, const taut_plot *plot, int gate)
{
    const entrance *both = a->rails.at[taut_gate_rail(&plot->gates.at[gate])->number].entrances;
    return both[both[0].plot == plot];
}

/* The guards that doubles cannot tell from the post are those that the fence has proved to be one.
 */
static void add_causes(taut_plane_curve *curve, const taut_subdivision *all, const taut_gate *gate)
{
    taut_area area = taut_gate_area(gate);
    for (int side = 0; side < 2 && curve->cells[0] >= 0 && curve->cells[1] >= 0; side++) {
        const taut_form *form = (side ? gate->after : gate->before)->form;
        for (int i = 0; i < form->guards.count; i++) {
            taut_guard guard = form->guards.at[i];
            if (taut_condition_concerns(&guard.certificate->condition, all->which) &&
                !taut_ball_sign(taut_locus_model(guard.locus, &area).value))
                taut_causes_add(&curve->causes, guard.certificate);
        }
    }
}

/* From a gate by which the curve enters a plot, or leaves it if it comes from its
 * junction. */
static void follow(assembler *a, entrance start, bool from_junction)
{
    taut_subdivision *all = a->all;
    taut_gate *gate = &start.plot->gates.at[start.gate];
    taut_plane_curve curve = {.ends = {-1, -1}};
    curve.cells[from_junction] = all->cell_of[gate->before->number];
    curve.cells[!from_junction] = all->cell_of[gate->after->number];
    entrance at = start;
    if (from_junction) {
        TAUT_PUSH(&curve.laps, (taut_lap){start.plot, {TAUT_TO_JUNCTION, start.gate}});
        gate->curve = 2 * all->curves.count;
        at = beyond(a, start.plot, start.gate);
    }
    for (const taut_gate *last = NULL; at.plot && at.plot->gates.at[at.gate].curve < 0;) {
        int out = way_out(all, at.plot, at.gate);
        gate = &at.plot->gates.at[at.gate];
        if (!last || last->before->form != gate->before->form ||
            last->after->form != gate->after->form)
            add_causes(&curve, all, gate);
        last = gate;
        gate->curve = 2 * all->curves.count + 1;
        TAUT_PUSH(&curve.laps, (taut_lap){at.plot, {at.gate, out}});
        if (out == TAUT_TO_JUNCTION)
            break;
        at.plot->gates.at[out].curve = 2 * all->curves.count;
        at = beyond(a, at.plot, out);
        curve.is_closed = !from_junction && at.plot == start.plot && at.gate == start.gate;
    }
    if (from_junction && curve.laps.count == 1)
        add_causes(&curve, all, gate);
    taut_causes_drop_implied(&curve.causes);
    TAUT_PUSH(&all->curves, curve);
}

/* Curves start at vertices, then at plots that are not settled, and then anywhere. */
static void find_curves(assembler *a)
{
    taut_subdivision *all = a->all;
    for (int turn = 0; turn < 3; turn++) {
        for (int i = 0; i < a->leaves.count; i++) {
            taut_plot *plot = a->leaves.at[i];
            for (int j = 0; j < plot->gates.count; j++)
                if (plot->gates.at[j].curve < 0 && is_real(all, &plot->gates.at[j]) &&
                    (turn == 0 ? way_out(all, plot, j) == TAUT_TO_JUNCTION
                               : turn == 2 || !beyond(a, plot, j).plot))
                    follow(a, (entrance){plot, j}, turn == 0);
        }
    }
}

static void find_vertices(assembler *a)
{
    taut_subdivision *all = a->all;
    for (int i = 0; i < a->leaves.count; i++) {
        taut_plot *plot = a->leaves.at[i];
        taut_plane_vertex vertex = {plot, {0}};
        for (int j = 0; j < plot->gates.count; j++) {
            int side = plot->gates.at[j].curve;
            if (side < 0 || way_out(all, plot, j) != TAUT_TO_JUNCTION)
                continue;
            all->curves.at[side / 2].ends[side % 2] = all->vertices.count;
            TAUT_PUSH(&vertex.sides, side);
        }
        plot->vertex = vertex.sides.count > 0 ? all->vertices.count : -1;
        if (vertex.sides.count > 0)
            TAUT_PUSH(&all->vertices, vertex);
    }
}

/* The one that goes on with the same cell on its left; -1 if there is none. */
static int next_side(const taut_subdivision *all, int side)
{
    int end = all->curves.at[side / 2].ends[!(side % 2)];
    if (end < 0)
        return -1;
    const taut_ints *sides = &all->vertices.at[end].sides;
    int back = 0;
    while (sides->at[back] != (side ^ 1))
        back++;
    return sides->at[(back + sides->count - 1) % sides->count];
}

static void find_rings(taut_subdivision *all)
{
    bool *seen = TAUT_NEW(bool, 2 * (size_t)all->curves.count);
    for (int first = 0; first < 2 * all->curves.count; first++) {
        int cell = all->curves.at[first / 2].cells[first % 2];
        if (seen[first] || cell < 0)
            continue;
        taut_ints *sides = &all->cells.at[cell].sides;
        for (int side = first; side >= 0 && !seen[side]; side = next_side(all, side)) {
            seen[side] = true;
            TAUT_PUSH(sides, side);
        }
        TAUT_PUSH(sides, -1);
    }
    free(seen);
}

void taut_subdivision_assemble(taut_subdivision *all)
{
    assembler a = {.all = all};
    for (int i = 0; i < 4; i++)
        number_rails(&a, &all->outer[i]);
    list_plots(&a, &all->whole);
    find_cells(&a);
    find_curves(&a);
    find_vertices(&a);
    find_rings(all);
    TAUT_RELEASE(&a.rails);
    TAUT_RELEASE(&a.leaves);
}
