#include "oracle/decomposition/certificates/causes.h"

#include <string.h>

static size_t relevant_length(taut_case which, const char *signature)
{
    bool has_edges = which == TAUT_CASE_BB || which == TAUT_CASE_PB;
    const char *end = which == TAUT_CASE_BP || which == TAUT_CASE_PP
                          ? NULL
                          : strstr(signature, has_edges ? ";c:" : ";e:");
    return end ? (size_t)(end - signature) : strlen(signature);
}

char *taut_signature_prefix(taut_case which, const char *signature)
{
    taut_text prefix = {0};
    taut_text_add_bytes(&prefix, signature, relevant_length(which, signature));
    return taut_text_take(&prefix);
}

bool taut_signatures_agree(taut_case which, const char *a, const char *b)
{
    size_t length = relevant_length(which, a);
    return length == relevant_length(which, b) && memcmp(a, b, length) == 0;
}

void taut_causes_add(taut_causes *causes, const taut_certificate *c)
{
    for (int i = 0; i < causes->count; i++)
        if (memcmp(&causes->at[i]->condition, &c->condition, sizeof c->condition) == 0)
            return;
    TAUT_PUSH(causes, c);
}

/* A tie at a vertex is also one on the extensions that start there. */
void taut_causes_drop_implied(taut_causes *causes)
{
    int kept = 0;
    for (int i = 0; i < causes->count; i++) {
        const taut_certificate *c = causes->at[i];
        bool is_implied = false;
        for (int j = 0; c->condition.kind == TAUT_CAUSE_EXTENSION_TIE && j < causes->count; j++)
            is_implied = is_implied || (causes->at[j]->condition.kind == TAUT_CAUSE_VERTEX_TIE &&
                                        taut_point_equal(&causes->at[j]->point, &c->point));
        if (!is_implied)
            causes->at[kept++] = c;
    }
    causes->count = kept;
}

/* By kind first. */
static int compare_causes(const void *a, const void *b)
{
    int own[2][TAUT_CONDITION_WIDTH], i = 0;
    memcpy(own[0], &(*(const taut_certificate *const *)a)->condition, sizeof own[0]);
    memcpy(own[1], &(*(const taut_certificate *const *)b)->condition, sizeof own[1]);
    while (i + 1 < TAUT_CONDITION_WIDTH && own[0][i] == own[1][i])
        i++;
    return (own[0][i] > own[1][i]) - (own[0][i] < own[1][i]);
}

void taut_causes_sort(taut_causes *causes)
{
    if (causes->count > 1)
        qsort(causes->at, (size_t)causes->count, sizeof(const taut_certificate *), compare_causes);
}
