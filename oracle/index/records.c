#include "oracle/index/records.h"

#define A(kind) (1 << TAUT_##kind)
#define OR_NONE A(NO_RECORD)
#define NUMBER TAUT_ANY_NUMBER
#define POINT TAUT_A_POINT
#define ANY_POINT (TAUT_A_POINT | TAUT_OR_NO_POINT)
#define ON_OBSTACLE_EDGE (A(SPLIT) | A(STOP))
#define IN_FACE (A(CUT) | A(RIVALS) | A(STOP))
#define ON_SOURCE_EDGE (A(MARK) | A(FORM))
#define IN_PLANE (A(FENCE) | A(REGION) | OR_NONE)
#define ELEMENT (A(FORK) | A(WAYS) | ON_OBSTACLE_EDGE | IN_FACE | ON_SOURCE_EDGE | OR_NONE)

const taut_layout taut_layouts[TAUT_RECORD_KINDS] = {
    [TAUT_STOP] = {2, {POINT, A(WAYS) | OR_NONE}},
    [TAUT_WAYS] = {2, {A(STOP), A(WAYS) | OR_NONE}},
    [TAUT_SPOT] = {7, {A(STOP), A(STOP), A(STOP), ANY_POINT, ANY_POINT, ANY_POINT, A(WAYS)}},
    [TAUT_SPLIT] = {3, {A(SPOT), ON_OBSTACLE_EDGE, ON_OBSTACLE_EDGE}},
    [TAUT_RIVALS] = {2, {A(STOP), A(STOP)}},
    [TAUT_CUT] = {2, {A(SPOT), A(ARM)}},
    [TAUT_ARM] = {5, {POINT, A(STOP) | OR_NONE, NUMBER, IN_FACE, A(ARM) | OR_NONE}},
    [TAUT_CEILING] = {6, {POINT, POINT, NUMBER, NUMBER, A(STOP) | OR_NONE, NUMBER}},
    [TAUT_LAYER] = {5, {POINT, POINT, A(CEILING), A(LAYER) | OR_NONE, A(LAYER) | OR_NONE}},
    [TAUT_SLAB] = {3, {A(LAYER) | OR_NONE, A(SLAB) | OR_NONE, A(SLAB) | OR_NONE}},
    [TAUT_SPOKE] = {5,
                    {POINT, A(CEILING) | OR_NONE, A(CEILING) | OR_NONE, A(SPOKE) | OR_NONE,
                     A(SPOKE) | OR_NONE}},
    [TAUT_FORK] = {4, {ELEMENT, ELEMENT, ELEMENT, ELEMENT}},
    [TAUT_FORM] = {6,
                   {A(FORK), A(FORK), A(SLAB) | OR_NONE, A(FORK) | OR_NONE, A(SPOKE) | OR_NONE,
                    POINT}},
    [TAUT_MARK] = {8,
                   {NUMBER, NUMBER, NUMBER, NUMBER, A(FRACTION) | OR_NONE, A(FORM) | OR_NONE,
                    ON_SOURCE_EDGE, ON_SOURCE_EDGE}},
    [TAUT_FENCE] = {5, {NUMBER, NUMBER, NUMBER, IN_PLANE, IN_PLANE}},
    [TAUT_REGION] = {3, {A(TEST) | OR_NONE, A(FORM), A(REGION) | OR_NONE}},
    [TAUT_TEST] = {3, {A(STEP), NUMBER, A(TEST) | OR_NONE}},
    [TAUT_STEP] = {6, {NUMBER, NUMBER, NUMBER, NUMBER, NUMBER, A(STEP) | OR_NONE}},
    [TAUT_LIMB] = {2, {NUMBER, A(LIMB) | OR_NONE}},
    [TAUT_FRACTION] = {3, {NUMBER, A(LIMB) | OR_NONE, A(LIMB) | OR_NONE}},
    [TAUT_TOP] = {6,
                  {A(FORK) | OR_NONE, A(FORK) | OR_NONE, IN_PLANE, A(FRACTION), A(FRACTION),
                   A(FRACTION)}},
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
