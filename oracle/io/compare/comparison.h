/* Compares claimed JSON with the JSON that taut writes for the same query, by meaning: keys.h says
 * where order is free, and numbers are compared as numbers.
 *
 * A true real is known exactly, or else by an enclosure with more digits than the claim has. A
 * comparison that the enclosure cannot decide does not hold, and leaves the claim undecided. */
#ifndef TAUT_ORACLE_IO_COMPARE_COMPARISON_H
#define TAUT_ORACLE_IO_COMPARE_COMPARISON_H

#include "oracle/check/keys.h"
#include "oracle/check/verdict.h"

typedef struct {
    taut_context *context;
    taut_verdict *verdict;
    const taut_json *claimed;
    taut_json truth;
    int most_paths; /* that it lists for a pair */
    fmpq snap;      /* its square, in the user's units */

    taut_status status; /* after a failure nothing holds */
    bool is_undecided;
    bool explains;   /* a difference is added to the verdict's wrong_key and correction */
    long agreements; /* values found equal so far */

    bool is_swapped;   /* the claimed pair at hand has its ends the other way round */
    int cell;          /* that is at hand */
    taut_ints answers; /* for each claimed optimum or event, its index among the true ones */
    taut_ints swaps;   /* for each true one, whether the claim has its ends the other way round */
    bool was_swapped;  /* the last pair that agreed */
} taut_comparison;

/* further_keys.c: sets the reason for a claim with further keys, once its answer has passed.
 * TAUT_STOPPED leaves it undecided. */
taut_status taut_judge_further_keys(taut_verdict *verdict, taut_context *context);

/* NULL if the value is no object with that key. The reader has refused keys that stand twice. */
const taut_json_value *taut_member_of(const taut_json *json, const taut_json_value *object,
                                      const char *key);

/* comparison.c. truth is NULL where taut writes no such key. */
bool taut_values_agree(taut_comparison *c, const taut_key *key, const taut_json_value *claimed,
                       const taut_json_value *truth);
/* Puts a key before the place of a difference, and is false. */
bool taut_differs_at(taut_comparison *c, const char *key);

/* ---- real_values.c ---- */

/* Whether a claimed real's lo, hi and exact hold of a number. */
bool taut_enclosure_holds(taut_comparison *c, const taut_json_value *claimed,
                          const taut_real *truth);
/* Whether they hold of a true real in JSON, and the parameter is within "rel" of it. */
bool taut_parameter_agrees(taut_comparison *c, const taut_json_value *claimed,
                           const taut_json_value *truth);
/* The same for both coordinates, and the point is within "snap". The nearest doubles always pass.
 */
bool taut_point_agrees(taut_comparison *c, const taut_json_value *claimed,
                       const taut_json_value *truth);
bool taut_xy_agrees(taut_comparison *c, const taut_xy *claimed, const taut_json_value *truth);
/* Whether a claimed point lies in the open cell at hand. */
bool taut_sample_agrees(taut_comparison *c, const taut_json_value *claimed);

#endif
