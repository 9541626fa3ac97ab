/* A domain with queries: what one request to the program holds. */
#ifndef TAUT_FUZZ_TRIAL_H
#define TAUT_FUZZ_TRIAL_H

#include "fuzz/settings.h"
#include "fuzz/shape.h"

typedef struct {
    query_kind kind;
    point s, t; /* a farthest query has t = s; one on the whole domain has its first vertex */
    taut_targets targets;
    taut_case which;
} query;

static inline bool is_on_domain(query q)
{
    return q.kind >= EVENTS_QUERY;
}

/* A zeroed one is empty. */
typedef struct {
    shape shape;
    taut_domain *domain; /* once it is settled */
    query *queries;
    int query_count;
    const char *family;
} trial;

void trial_clear(trial *t);
/* The same queries on another shape, which it takes over; not settled. */
trial trial_with_shape(const trial *t, shape other);
/* Applies a map to the vertices and to the ends of the queries. */
void trial_transform(trial *t, point (*map)(point, const void *), const void *data);

/* Rounds to the type of number that is sent. */
point rounded(const settings *s, point p);

/* Makes the shape one that the program may be sent: a valid simple feature, outer rings
 * counter-clockwise, and nothing that the settings leave out. False if it cannot be, or if the end
 * of a query is not allowed in it. */
bool trial_settle(trial *t, const settings *s);

taut_place trial_place(const trial *t, const settings *s, point p);
/* Whether a point is in the settled domain, and a place where the settings allow an end. */
bool trial_allows_end(const trial *t, const settings *s, point p);

/* Whether the settled domain can be asked that; a diameter and a centre need one component. */
bool trial_allows_query(const trial *t, const settings *s, query *q);

/* The shortest path, for the caller to free. */
taut_path *trial_path(const trial *t, const settings *s, point from, point to);

/* The part of a shape within a box; empty if there is none. */
shape shape_cropped(const shape *whole, const settings *s, box window);

/* The members of a query, and the whole line of a request. */
void put_query(FILE *out, query q);
void put_request(FILE *out, const trial *t);

#endif
