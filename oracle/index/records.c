/* The schema of each kind of record, by which records are copied, written and checked when read. */
#include "oracle/index/records.h"

#define A(kind) (1 << TAUT_RECORD_##kind)
#define OR_NONE (1 << TAUT_NO_RECORD)
#define NUMBER TAUT_ANY_NUMBER
#define POINT TAUT_A_POINT
#define ANY_POINT (TAUT_A_POINT | TAUT_OR_NO_POINT)
#define ON_OBSTACLE_EDGE (A(EDGE_NODE) | A(DAG_NODE))
#define IN_FACE (A(SEPARATOR) | A(BISECTOR) | A(DAG_NODE))
#define ON_SOURCE_EDGE (A(EVENT_NODE) | A(MAP_TYPE))
#define IN_KD_TREE (A(KD_NODE) | A(BOX) | A(REGION) | OR_NONE)
#define ELEMENT                                                                                    \
    (A(ARRAY_NODE) | A(PREDECESSORS) | ON_OBSTACLE_EDGE | IN_FACE | ON_SOURCE_EDGE | OR_NONE)

const taut_record_schema taut_record_schemas[TAUT_RECORD_KINDS] = {
    [TAUT_RECORD_DAG_NODE] = {2, {POINT, A(PREDECESSORS) | OR_NONE}},
    [TAUT_RECORD_PREDECESSORS] = {2, {A(DAG_NODE), A(PREDECESSORS) | OR_NONE}},
    [TAUT_RECORD_MAP_VERTEX] = {7,
                                {A(DAG_NODE), A(DAG_NODE), A(DAG_NODE), ANY_POINT, ANY_POINT,
                                 ANY_POINT, A(PREDECESSORS)}},
    [TAUT_RECORD_EDGE_NODE] = {3, {A(MAP_VERTEX), ON_OBSTACLE_EDGE, ON_OBSTACLE_EDGE}},
    [TAUT_RECORD_BISECTOR] = {2, {A(DAG_NODE), A(DAG_NODE)}},
    [TAUT_RECORD_SEPARATOR] = {2, {A(MAP_VERTEX), A(SEPARATOR_LINK)}},
    [TAUT_RECORD_SEPARATOR_LINK] = {5,
                                    {POINT, A(DAG_NODE) | OR_NONE, NUMBER, IN_FACE,
                                     A(SEPARATOR_LINK) | OR_NONE}},
    [TAUT_RECORD_SEGMENT] = {6, {POINT, POINT, NUMBER, NUMBER, A(DAG_NODE) | OR_NONE, NUMBER}},
    [TAUT_RECORD_SEGMENT_NODE] = {5,
                                  {POINT, POINT, A(SEGMENT), A(SEGMENT_NODE) | OR_NONE,
                                   A(SEGMENT_NODE) | OR_NONE}},
    [TAUT_RECORD_SLAB] = {3, {A(SEGMENT_NODE) | OR_NONE, A(SLAB) | OR_NONE, A(SLAB) | OR_NONE}},
    [TAUT_RECORD_ANGULAR_NODE] = {5,
                                  {POINT, A(SEGMENT) | OR_NONE, A(SEGMENT) | OR_NONE,
                                   A(ANGULAR_NODE) | OR_NONE, A(ANGULAR_NODE) | OR_NONE}},
    [TAUT_RECORD_ARRAY_NODE] = {4, {ELEMENT, ELEMENT, ELEMENT, ELEMENT}},
    [TAUT_RECORD_MAP_TYPE] = {6,
                              {A(ARRAY_NODE), A(ARRAY_NODE), A(SLAB) | OR_NONE,
                               A(ARRAY_NODE) | OR_NONE, A(ANGULAR_NODE) | OR_NONE, POINT}},
    [TAUT_RECORD_EVENT_NODE] = {8,
                                {NUMBER, NUMBER, NUMBER, NUMBER, A(FRACTION) | OR_NONE,
                                 A(MAP_TYPE) | OR_NONE, ON_SOURCE_EDGE, ON_SOURCE_EDGE}},
    [TAUT_RECORD_KD_NODE] = {5, {NUMBER, NUMBER, NUMBER, IN_KD_TREE, IN_KD_TREE}},
    [TAUT_RECORD_REGION] = {3, {A(SIGN_TEST) | OR_NONE, A(MAP_TYPE), A(REGION) | OR_NONE}},
    [TAUT_RECORD_SIGN_TEST] = {3, {A(INSTRUCTION), NUMBER, A(SIGN_TEST) | OR_NONE}},
    [TAUT_RECORD_INSTRUCTION] = {6,
                                 {NUMBER, NUMBER, NUMBER, NUMBER, NUMBER,
                                  A(INSTRUCTION) | OR_NONE}},
    [TAUT_RECORD_LIMB] = {2, {NUMBER, A(LIMB) | OR_NONE}},
    [TAUT_RECORD_FRACTION] = {3, {NUMBER, A(LIMB) | OR_NONE, A(LIMB) | OR_NONE}},
    [TAUT_RECORD_TOP] = {6,
                         {A(ARRAY_NODE) | OR_NONE, A(ARRAY_NODE) | OR_NONE, A(CELLS) | IN_KD_TREE,
                          A(FRACTION), A(FRACTION), A(FRACTION)}},
    [TAUT_RECORD_ARC_TERM] = {5, {NUMBER, NUMBER, NUMBER, NUMBER, A(ARC_TERM) | OR_NONE}},
    [TAUT_RECORD_ARC] = {4, {NUMBER, NUMBER, NUMBER, A(ARC_TERM)}},
    [TAUT_RECORD_ARCS] = {2, {A(ARC), A(ARCS) | OR_NONE}},
    [TAUT_RECORD_BOX] = {6, {NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, A(ARCS) | OR_NONE}},
    [TAUT_RECORD_CELLS] = {3, {NUMBER, A(ARRAY_NODE) | OR_NONE, IN_KD_TREE}},
};

static void get_integer(fmpz_t value, const int *words, int limbs)
{
    fmpz_zero(value);
    while (limbs) {
        const taut_limb_record *limb = (const void *)&words[limbs];
        fmpz_mul_2exp(value, value, 32);
        fmpz_add_ui(value, value, (uint32_t)limb->value);
        limbs = limb->next;
    }
}

/* The record holds the denominator less one, so that it cannot be zero. */
void taut_fraction_get(fmpq_t value, const int *words, int fraction)
{
    const taut_fraction_record *record = (const void *)&words[fraction];
    get_integer(fmpq_numref(value), words, record->numerator);
    get_integer(fmpq_denref(value), words, record->denominator);
    fmpz_add_ui(fmpq_denref(value), fmpq_denref(value), 1);
    if (record->sign < 0)
        fmpq_neg(value, value);
    fmpq_canonicalise(value);
}
