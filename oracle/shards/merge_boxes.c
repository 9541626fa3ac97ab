/* Overlays the shards' k-d trees of boxes, and finds their map types again. All shards split the
 * first boxes alike, and each goes on in its own, so the union of their trees is the tree of the
 * whole job. boxes.c explains the types of decomposition/plane/. */
#include "oracle/base/parallel.h"
#include "oracle/shards/parts.h"

#define LARGEST_COORDINATE 0x1p+500

enum { DEEPEST = 400 };

typedef struct {
    double source[2];
    const taut_form *type;
    bool is_needed;
} listed_type;

typedef struct {
    taut_reader *in;
    taut_ints types;                  /* the indices of its own among all */
    TAUT_ARRAY(taut_plot *) vertices; /* their boxes; NULL for one that another part has given */
} cursor;

typedef struct {
    taut_rail *interval;
    const taut_fence *segment;
    int type, crossing; /* the first is -1 for the outside */
} listed_interval;

typedef struct {
    taut_subdivision *all;
    TAUT_ARRAY(listed_type) types;
    TAUT_ARRAY(listed_interval) intervals;
    TAUT_ARRAY(taut_plot *) vertices; /* their boxes */
    TAUT_ARRAY(taut_span) points;     /* their JSON */
    taut_table point_of_box;
    atomic_size_t done;
    atomic_bool is_stopped;
} reader;

static double get_coordinate(cursor *c)
{
    double coordinate = taut_get_double(c->in);
    c->in->has_failed = c->in->has_failed || !(fabs(coordinate) < LARGEST_COORDINATE);
    return c->in->has_failed ? 0 : coordinate;
}

static int get_type(reader *r, cursor *c)
{
    int number = taut_get_below(c->in, c->types.count + 2) - 1;
    if (number == c->types.count) {
        listed_type type = {.source = {get_coordinate(c)}};
        type.source[1] = get_coordinate(c);
        TAUT_PUSH(&c->types, r->types.count);
        TAUT_PUSH(&r->types, type);
    }
    return number < 0 || c->in->has_failed ? -1 : c->types.at[number];
}

/* All shards build the first splitting segments, and the same ones. */
static void get_segment(reader *r, cursor *c, taut_fence *segment)
{
    bool is_known = segment->rails.count > 0;
    int axis = taut_get_below(c->in, 2);
    double level = get_coordinate(c);
    int count = taut_get_count(c->in);
    if (is_known && count > 0 &&
        (axis != segment->axis || level != segment->level || count != segment->rails.count))
        c->in->has_failed = true;
    if (!is_known) {
        *segment = (taut_fence){.axis = axis, .level = level, .rails = segment->rails};
        TAUT_RESERVE(&segment->rails, count);
    }
    for (int i = 0; i < count; i++) {
        taut_rail interval = {
            .form = &r->all->chart.outside, .low = get_coordinate(c), .number = -1};
        interval.high = get_coordinate(c);
        int crossing = taut_get_below(c->in, INT_MAX), type = get_type(r, c);
        if (is_known)
            continue;
        TAUT_PUSH(&segment->rails, interval);
        TAUT_PUSH(&r->intervals,
                  (listed_interval){&TAUT_LAST(&segment->rails), segment, type, crossing});
        if (type >= 0)
            r->types.at[type].is_needed = true;
    }
}

static void get_certified(reader *r, cursor *c, taut_plot *box)
{
    bool is_known = box->is_settled;
    if (!is_known)
        taut_plot_list_gates(box);
    box->is_settled = true;
    c->in->has_failed =
        taut_get_below(c->in, TAUT_MOST_GATES + 1) != box->gates.count || c->in->has_failed;
    bool has_incident_arc = false;
    for (int i = 0; i < box->gates.count; i++) {
        box->gates.at[i].kin = taut_get_below(c->in, INT_MAX);
        box->gates.at[i].partner = taut_get_below(c->in, box->gates.count + 1) - 1;
        has_incident_arc = has_incident_arc || box->gates.at[i].partner == TAUT_TO_JUNCTION;
    }
    if (!taut_get_below(c->in, 2)) {
        c->in->has_failed = c->in->has_failed || has_incident_arc;
        return;
    }
    if (!box->junction) {
        box->junction = TAUT_NEW(taut_junction, 1);
        TAUT_PUSH(&r->vertices, box);
    }
    TAUT_PUSH(&c->vertices, is_known ? NULL : box);
    for (int v = 0; v < 2; v++) {
        box->junction->place.at[v].middle = get_coordinate(c);
        box->junction->place.at[v].radius = get_coordinate(c);
    }
}

/* For the parts that have the box. It moves those that split it to the front. */
static void get_box(reader *r, cursor **cursors, int count, taut_plot *box, int depth)
{
    int splitting = 0;
    for (int i = 0; i < count; i++) {
        cursor *c = cursors[i];
        int state = taut_get_below(c->in, depth < DEEPEST ? TAUT_BOX_STATES : TAUT_BOX_SPLIT);
        c->in->has_failed = c->in->has_failed || (state == TAUT_BOX_CERTIFIED && splitting > 0) ||
                            (state == TAUT_BOX_SPLIT && box->is_settled);
        if (state == TAUT_BOX_CERTIFIED && !c->in->has_failed)
            get_certified(r, c, box);
        if (state != TAUT_BOX_SPLIT || c->in->has_failed)
            continue;
        get_segment(r, c, &box->fence);
        cursors[i] = cursors[splitting];
        cursors[splitting++] = c;
    }
    if (splitting > 0 && !taut_plot_halve(box))
        cursors[0]->in->has_failed = true;
    for (int i = 0; box->halves && i < 2; i++)
        get_box(r, cursors, splitting, &box->halves[i], depth + 1);
}

/* A shard that was stopped at once has no segments. */
static void get_outer_box(reader *r, cursor *c)
{
    taut_plot *whole = &r->all->whole;
    r->all->is_stopped = taut_get_below(c->in, 2) || r->all->is_stopped;
    for (int i = 0; i < 4; i++) {
        double end = get_coordinate(c);
        if (r->all->outer[3].rails.count == 0)
            (i / 2 ? whole->high : whole->low)[i % 2] = end;
    }
    for (int i = 0; i < 4; i++) {
        get_segment(r, c, &r->all->outer[i]);
        whole->sides[i] = (taut_border){&r->all->outer[i], {0, r->all->outer[i].rails.count}};
    }
}

static bool has_stopped(reader *r, taut_context *worker)
{
    if (!r->is_stopped && taut_is_stopped(worker))
        r->is_stopped = true;
    return r->is_stopped;
}

static void find_type(taut_context *worker, void *data, int index)
{
    reader *r = data;
    listed_type *own = &r->types.at[index];
    if (own->is_needed &&
        (has_stopped(r, worker) || taut_chart_form(&own->type, &r->all->chart, worker,
                                                   own->source[0], own->source[1]) == TAUT_STOPPED))
        r->is_stopped = true;
    taut_report_count(worker, "maps", ++r->done, (size_t)r->types.count);
}

/* The certificate of that number if its curve passes the crossing, as it does in the release that
 * wrote the part; or else the first that does. */
static bool find_crossing(const listed_interval *own)
{
    taut_rail *interval = own->interval;
    taut_area bounds =
        taut_fence_area(own->segment, taut_ball_between(interval[0].high, interval[1].low));
    for (int turn = 0; turn < 2; turn++) {
        for (int side = 0, number = 0; side < 2; side++) {
            for (int i = 0; i < interval[side].form->guards.count; i++, number++) {
                interval->post = interval[side].form->guards.at[i];
                if ((turn || number == own->crossing) &&
                    !taut_ball_sign(taut_locus_model(interval->post.locus, &bounds).value))
                    return true;
            }
        }
    }
    return false;
}

/* What the assembly relies on: arcs join their crossings both ways, and a region has one signature.
 */
static bool is_consistent(const taut_plot *box)
{
    if (box->halves)
        return is_consistent(&box->halves[0]) && is_consistent(&box->halves[1]);
    const taut_gate *crossings = box->gates.at;
    bool holds = true;
    for (int i = 0; holds && box->is_settled && i < FLINT_MAX(box->gates.count, 1); i++) {
        const taut_rail *run[TAUT_LONGEST_RUN];
        for (int j = taut_plot_run(run, box, i) - 1; j > 0; j--)
            holds = holds && taut_forms_agree(TAUT_CASE_PP, run[0]->form, run[j]->form);
        if (box->gates.count == 0)
            break;
        bool ends_at_vertex = crossings[i].partner == TAUT_TO_JUNCTION;
        int other = ends_at_vertex ? taut_plot_next_spoke(box, i) : crossings[i].partner;
        holds =
            holds && (ends_at_vertex || (other != i && crossings[other].partner == i)) &&
            taut_forms_agree(TAUT_CASE_PP, crossings[i].after->form, crossings[other].before->form);
    }
    return holds;
}

static void certify_again(taut_context *worker, void *data, int index)
{
    reader *r = data;
    taut_plot *box = r->vertices.at[index];
    if (has_stopped(r, worker))
        return;
    taut_junction_free(box->junction);
    box->junction = NULL;
    for (int is_fine = 0; is_fine < 2 && !box->junction; is_fine++)
        taut_plot_settle(box, &r->all->chart, worker, is_fine);
    if (!box->is_settled)
        TAUT_RELEASE(&box->gates);
    has_stopped(r, worker);
}

/* An interval without its map type is no result at all, so a stop leaves nothing partial. */
static bool complete(reader *r, taut_context *context, bool with_exact_vertices)
{
    taut_parallel_for(context, r->types.count, 16, find_type, r);
    if (r->is_stopped)
        return false;
    for (int i = 0; i < r->intervals.count; i++)
        if (r->intervals.at[i].type >= 0)
            r->intervals.at[i].interval->form = r->types.at[r->intervals.at[i].type].type;
    bool is_whole = is_consistent(&r->all->whole);
    for (int i = 0; is_whole && i < r->intervals.count; i++) {
        const listed_interval *it = &r->intervals.at[i];
        r->is_stopped = taut_step(context) != TAUT_OK;
        is_whole = !r->is_stopped &&
                   (it->interval == &TAUT_LAST(&it->segment->rails) || find_crossing(it));
    }
    taut_parallel_for(context, is_whole && with_exact_vertices ? r->vertices.count : 0, 4,
                      certify_again, r);
    return is_whole && !r->is_stopped;
}

static void get_points(reader *r, cursor *c)
{
    for (int i = 0; i < c->vertices.count; i++) {
        taut_span point = taut_get_span(c->in);
        if (!c->vertices.at[i])
            continue;
        *taut_table_at(&r->point_of_box, taut_key_of(c->vertices.at[i]).key) = r->points.count;
        TAUT_PUSH(&r->points, point);
    }
}

/* In the order that the assembly has given the vertices. */
static void list_points(taut_stored_items *vertices, const reader *r)
{
    for (int i = 0; i < r->all->vertices.count; i++) {
        int index = taut_table_get(&r->point_of_box, taut_key_of(r->all->vertices.at[i].plot).key);
        TAUT_PUSH(vertices, (taut_stored_item){.json = index < 0 ? taut_span_of("null")
                                                                 : r->points.at[index]});
    }
}

taut_status taut_merge_boxes(taut_subdivision **subdivision, taut_stored_items *vertices,
                             taut_context *context, taut_parts *parts, const taut_domain *domain,
                             taut_case which, int component)
{
    int count = parts->all.count;
    reader r = {.all = taut_subdivision_new(&context->kernel, domain, which, component),
                .point_of_box.width = TAUT_ADDRESS_WIDTH};
    cursor *cursors = TAUT_NEW(cursor, count), **order = TAUT_NEW(cursor *, count);
    for (int i = 0; i < count; i++) {
        order[i] = &cursors[i];
        cursors[i].in = &parts->all.at[i].data;
        get_outer_box(&r, &cursors[i]);
    }
    get_box(&r, order, count, &r.all->whole, 0);
    bool is_read = true;
    for (cursor *c = cursors; c < cursors + count; c++) {
        get_points(&r, c);
        is_read = is_read && !c->in->has_failed;
        TAUT_RELEASE(&c->vertices);
        TAUT_RELEASE(&c->types);
    }
    if (is_read && complete(&r, context, vertices == NULL)) {
        taut_subdivision_assemble(r.all);
        if (vertices)
            list_points(vertices, &r);
    } else {
        parts->all.at->data.has_failed =
            parts->all.at->data.has_failed || (is_read && !r.is_stopped);
        taut_subdivision_free(r.all);
        r.all = NULL;
    }
    free(cursors);
    free(order);
    TAUT_RELEASE(&r.types);
    TAUT_RELEASE(&r.intervals);
    TAUT_RELEASE(&r.vertices);
    TAUT_RELEASE(&r.points);
    taut_table_clear(&r.point_of_box);
    *subdivision = r.all;
    if (!r.is_stopped)
        return TAUT_OK;
    TAUT_TRY(taut_poll(context));
    return TAUT_FAIL(context, TAUT_STOPPED, "undecided: the merge was stopped");
}
