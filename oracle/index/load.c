/* Reads the records of a file. Whatever they hold, a query on them ends and stays within them. */
#include "oracle/index/index.h"
#include "oracle/map/map.h"

#define WORDS_OF(type) ((int)(sizeof(type) / sizeof(int)))

typedef struct {
    taut_index *index;
    taut_reader in;
    taut_ints positions; /* by the record's number */
    taut_ints depths;    /* the same: the longest chain of records below it */
} reader;

static bool read_field(int *value, int *depth, reader *r, int field)
{
    uint64_t whole = taut_get_number(&r->in);
    uint32_t raw = (uint32_t)whole;
    if (whole != raw)
        return false;
    *value = (int)(raw - 2);
    if (field == TAUT_ANY_NUMBER)
        return true;
    if (!taut_field_is_record(field))
        return *value < taut_vertex_count(r->index->domain) &&
               *value >= (field & TAUT_OR_NO_POINT ? TAUT_NO_POINT : TAUT_SOURCE);
    if (raw >= (uint32_t)r->positions.count)
        return false;
    int number = raw ? r->positions.count - (int)raw : 0;
    *value = r->positions.at[number];
    *depth = FLINT_MAX(*depth, r->depths.at[number] + 1);
    return field >> r->index->words.at[*value] & 1;
}

static bool complete_dag_node(taut_dag_node_record *dag_node, const taut_index *index)
{
    dag_node->anchor = dag_node->point;
    dag_node->tail[0] = dag_node->tail[1] = taut_pack(0);
    if (dag_node->point < 0 || !dag_node->predecessors)
        return dag_node->point < 0 && !dag_node->predecessors;
    const int *words = index->words.at;
    const taut_dag_node_record *before =
        (const void
             *)&words[((const taut_predecessors_record *)&words[dag_node->predecessors])->dag_node];
    if (before->point < 0)
        return true;
    taut_interval tail = taut_interval_add(
        (taut_interval){taut_unpack(before->tail[0]), taut_unpack(before->tail[1])},
        taut_distance_bounds(taut_vertex_point(index->domain, before->point),
                             taut_vertex_point(index->domain, dag_node->point)));
    dag_node->anchor = before->anchor;
    dag_node->tail[0] = taut_pack(tail.low);
    dag_node->tail[1] = taut_pack(tail.high);
    return true;
}

static void complete_angular_node(taut_angular_node_record *angular_node, const int *words)
{
    angular_node->extremes[0] = angular_node->extremes[1] = angular_node->vertex;
    for (int i = 0; i < 2; i++) {
        const taut_angular_node_record *subtree =
            angular_node->children[i] ? (const void *)&words[angular_node->children[i]]
                                      : angular_node;
        angular_node->extremes[0] = FLINT_MIN(angular_node->extremes[0], subtree->extremes[0]);
        angular_node->extremes[1] = FLINT_MAX(angular_node->extremes[1], subtree->extremes[1]);
    }
}

/* Queries recur along DAG nodes and angular nodes, so those must not be deeper than a map's can
 * be. */
static bool read_record(reader *r)
{
    enum { DEEPEST_ANGULAR_NODE = 96, MOST_CELLS = 1 << 30 };
    taut_index *index = r->index;
    int kind =
        taut_get_below(&r->in, index->version == 1 ? TAUT_RECORD_TOP + 1 : TAUT_RECORD_KINDS);
    if (kind == TAUT_NO_RECORD ||
        (index->version > 1 && kind >= TAUT_RECORD_REGION && kind <= TAUT_RECORD_INSTRUCTION))
        return false;
    const taut_record_schema *schema = &taut_record_schemas[kind];
    TAUT_RESERVE(&index->words, index->words.count + 1 + TAUT_MOST_FIELDS);
    int *own = &index->words.at[index->words.count], depth = 0;
    own[0] = kind;
    for (int i = 0; i < schema->count; i++)
        if (!read_field(&own[1 + i], &depth, r, schema->fields[i]))
            return false;
    TAUT_PUSH(&r->positions, index->words.count);
    TAUT_PUSH(&r->depths, kind == TAUT_RECORD_SEGMENT ? 0 : depth);
    index->words.count += kind == TAUT_RECORD_DAG_NODE       ? WORDS_OF(taut_dag_node_record)
                          : kind == TAUT_RECORD_ANGULAR_NODE ? WORDS_OF(taut_angular_node_record)
                                                             : 1 + schema->count;
    if (kind == TAUT_RECORD_DAG_NODE)
        return depth <= 8 * taut_edge_count(index->domain) && complete_dag_node((void *)own, index);
    if (kind == TAUT_RECORD_CELLS)
        return (unsigned)((const taut_cells_record *)own)->count <= MOST_CELLS;
    if (kind == TAUT_RECORD_ANGULAR_NODE)
        complete_angular_node((void *)own, index->words.at);
    return kind != TAUT_RECORD_ANGULAR_NODE || depth <= DEEPEST_ANGULAR_NODE;
}

static taut_ball ball_of(const fmpq_t value)
{
    return taut_ball_rounded(taut_rational_to_double(value), 0);
}

/* The file has its own frame, so it does not depend on how the domain's is chosen. */
static void relate_frames(taut_index *index)
{
    const taut_frame *frame = &index->domain->frame;
    const taut_top_record *top = (const void *)&index->words.at[index->top];
    fmpq scale = {0, 1}, value = {0, 1};
    taut_fraction_get(&scale, index->words.at, top->scale);
    for (int v = 0; v < 2; v++) {
        taut_fraction_get(&value, index->words.at, top->origin[v]);
        fmpq_sub(&value, v ? &frame->origin.y : &frame->origin.x, &value);
        fmpq_mul(&value, &value, &scale);
        index->offsets[v] = ball_of(&value);
    }
    fmpq_div(&scale, &scale, &frame->scale);
    index->shift = taut_map_shift(index->domain);
    index->scale = ball_of(&scale);
    fmpq_clear(&scale);
    fmpq_clear(&value);
}

taut_status taut_index_load(taut_index *index, taut_context *context, taut_reader in)
{
    reader r = {.index = index, .in = in};
    TAUT_PUSH(&index->words, TAUT_NO_RECORD);
    TAUT_PUSH(&r.positions, 0);
    TAUT_PUSH(&r.depths, 0);
    bool is_sound = true;
    while (is_sound && index->words.at[TAUT_LAST(&r.positions)] != TAUT_RECORD_TOP)
        is_sound = read_record(&r) && !r.in.has_failed;
    index->top = TAUT_LAST(&r.positions);
    is_sound = is_sound && taut_shortlists_read(index, &r.in, &r.positions) && r.in.at == r.in.end;
    TAUT_RELEASE(&r.positions);
    TAUT_RELEASE(&r.depths);
    if (!is_sound)
        return TAUT_FAIL(context, TAUT_BAD_INPUT,
                         "the index is damaged: its records make no sense at byte %td",
                         r.in.at - index->bytes.at);
    relate_frames(index);
    index->hints = taut_hints_refine(&context->kernel, index->domain);
    if (index->which == TAUT_CASE_PP)
        index->anchors = taut_anchor_lists_new(&context->kernel, index->domain);
    return TAUT_OK;
}
