/* Queries and claims, as read from a file. */
#ifndef TAUT_ORACLE_CHECK_CLAIM_H
#define TAUT_ORACLE_CHECK_CLAIM_H

#include "oracle/base/warnings.h"
#include "oracle/base/xy.h"
#include "oracle/check/json_tree.h"

/* A root query is a path query that asks for the root. The last three are on the whole domain. */
typedef enum {
    TAUT_QUERY_PATH,
    TAUT_QUERY_VISIBLE,
    TAUT_QUERY_FARTHEST,
    TAUT_QUERY_ROOT,
    TAUT_QUERY_EVENTS,
    TAUT_QUERY_DIAMETER,
    TAUT_QUERY_CENTER
} taut_query_kind;

/* Their names in files, in that order; NULL ends them. */
extern const char *const taut_query_names[];

typedef struct {
    int line;
    char *error;        /* why the row is bad, or NULL */
    char *answer_error; /* why its answer is, which matters to check only */
    taut_text id;       /* the user's own label; may be empty */
    bool id_is_number;

    taut_query_kind kind;
    taut_xy s, t; /* for the farthest points, t is the claimed one, or else s */
    taut_targets targets;
    taut_case which;

    taut_text failure; /* why the program gave no answer; empty if it gave one */
    bool denies_path, has_length, has_path, has_ties, has_visible, has_point, has_root;
    fmpq length; /* or value */
    fmpq ties;
    taut_xy root;
    taut_xys path; /* or the events */
    bool visible;

    bool lists_answers;         /* it has all optima, events, roots or tied paths */
    bool has_paths, is_partial; /* the tied paths, which may be cut short */
    TAUT_ARRAY(taut_xys) paths;
    taut_json *further_keys; /* an object with those (keys.h); or NULL */
} taut_claim;

struct taut_claims {
    char *name;
    uint64_t hash;    /* of the file */
    bool has_answers; /* they were read */
    taut_warnings warnings;
    TAUT_ARRAY(taut_claim) rows;
};

static inline bool taut_claim_is_on_path(const taut_claim *claim)
{
    return claim->kind == TAUT_QUERY_PATH || claim->kind == TAUT_QUERY_ROOT;
}

static inline bool taut_claim_is_on_domain(const taut_claim *claim)
{
    return claim->kind >= TAUT_QUERY_EVENTS;
}

taut_claim *taut_claims_extend(taut_claims *claims, int line);

/* If status is a failure, keeps the context's message in *error. */
void taut_claim_keep_error(char **error, taut_context *context, taut_status status);

/* Reads a claimed length, or one of the usual ways to say that there is no path. */
taut_status taut_claim_read_length(taut_claim *claim, taut_context *context, taut_span text);

/* Fails with the row's error, if it has one, or if there is no such row. */
taut_status taut_claims_get(const taut_claim **claim, taut_context *context,
                            const taut_claims *claims, size_t index);

#endif
