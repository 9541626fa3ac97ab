/* Shortest paths by brute force, sharing no code with the library that they test.
 *
 * The domain is the closure of the union, over the polygons, of the outer ring's interior minus
 * that polygon's holes. Rings may touch themselves, and touch, cross or run along each other.
 *
 * Containment and visibility are exact; ties are not proved. Lengths are summed at 512 + 10 b bits,
 * where b is the size of the largest integer in (x w, y w, w) over the vertices and the query's
 * ends, w being the point's least common denominator. Two lengths count as tied when they agree to
 * all but the last 64 of those bits.
 *
 * Malformed text or a failed allocation aborts with a message. Queries fill a cache, so a
 * reference serves one thread at a time. */
#ifndef TESTS_REFERENCE_REFERENCE_H
#define TESTS_REFERENCE_REFERENCE_H

#include <mpfr.h>
#include <stdbool.h>

/* BLOCKED: a path may start or end at a pinch, or touch it, but not pass from one of its free
 * wedges to another.
 * OVERLAP: changes nothing, since the definition above covers both kinds of input and validity is
 * not checked.
 * OBSTACLES: the domain is the closure of the complement of the union. */
enum { REFERENCE_BLOCKED = 1, REFERENCE_OVERLAP = 2, REFERENCE_OBSTACLES = 4 };

typedef struct reference reference;

/* Reads a POLYGON or MULTIPOLYGON, in upper case, with closed rings of either orientation. A number
 * is an integer, a decimal with an optional exponent, or p/q. The caller frees the result. */
reference *reference_new(const char *wkt, int flags);
void reference_free(reference *r);

/* Points are "X,Y". One outside the domain sees nothing and has no path, even to itself. */
bool reference_contains(reference *r, const char *point);
bool reference_visible(reference *r, const char *s, const char *t);

/* Returns the number of shortest paths that differ as point sets, capped at LONG_MAX, or 0 for no
 * path. Sets length, at its own precision, to their length or to infinity. */
long reference_path(mpfr_t length, reference *r, const char *s, const char *t);

#endif
