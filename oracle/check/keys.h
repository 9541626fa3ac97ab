/* The further keys of a claim: all that taut's own JSON has for a query, besides the answer that
 * taut_claim holds. One table says what type each has, for reading it and for judging it. */
#ifndef TAUT_ORACLE_CHECK_KEYS_H
#define TAUT_ORACLE_CHECK_KEYS_H

#include "oracle/check/claim.h"

typedef enum {
    TAUT_KEY_SCALAR,     /* a name or a count, which must be equal */
    TAUT_KEY_INDEX,      /* into the claim's own list of optima or events */
    TAUT_KEY_COORDINATE, /* a real: a number, or an object with approx, lo, hi and exact */
    TAUT_KEY_PARAMETER,  /* of a point along an edge: a real from 0 to 1 */
    TAUT_KEY_ENCLOSURE,  /* a real whose approx is the claim's length */
    TAUT_KEY_POINT,      /* [x, y], or an object with x, y and any other members */
    TAUT_KEY_SAMPLE,     /* any point of a cell of the boundary */
    TAUT_KEY_OBJECT,
    TAUT_KEY_PAIR,       /* an object whose s and t a symmetric case may swap */
    TAUT_KEY_DEGENERACY, /* an object; that of a slide may run either way */
    TAUT_KEY_LIST,       /* in order */
    TAUT_KEY_BENDS,      /* in order from s to t */
    TAUT_KEY_CELLS,      /* in order along the boundary */
    TAUT_KEY_SET,        /* in any order */
    TAUT_KEY_ANSWERS,    /* the set of all optima or events */
    TAUT_KEY_TIED_PATHS, /* a set that may be cut short if "ties" counts it */
    TAUT_KEY_SPECIAL     /* a single value that is judged apart */
} taut_key_kind;

typedef struct taut_key {
    const char *name;
    taut_key_kind kind;
    const struct taut_key
        *inner; /* the items of an array; or the members, up to one with no name */
} taut_key;

/* In the order in which they are judged. */
const taut_key *taut_keys_of(taut_query_kind kind);

/* In any letter case; NULL if there is none. */
const taut_key *taut_key_find(const taut_key *members, taut_span name);

static inline bool taut_key_is_array(const taut_key *key)
{
    return key->kind >= TAUT_KEY_LIST && key->kind <= TAUT_KEY_TIED_PATHS;
}

#endif
