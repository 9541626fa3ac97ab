/* The segments that a sweep line crosses, from the bottom up, in a treap (Seidel and Aragon, 1996).
 * A change at a known position takes expected constant time and no comparison, and a search takes
 * expected O(log n). */
#ifndef TAUT_ORACLE_DOMAIN_SWEEP_LINE_H
#define TAUT_ORACLE_DOMAIN_SWEEP_LINE_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int below, above; /* neighbours on the line, or -1 */
    int parent, child[2];
    uint32_t priority;
} taut_sweep_node;

typedef struct {
    taut_sweep_node *nodes; /* by segment */
    int top, lowest;
    uint64_t random;
} taut_sweep_line;

void taut_sweep_line_init(taut_sweep_line *line, int segments);
void taut_sweep_line_clear(taut_sweep_line *line);

/* The segment next above one; -1 stands for both ends of the line. */
static inline int taut_sweep_line_above(const taut_sweep_line *line, int segment)
{
    return segment < 0 ? line->lowest : line->nodes[segment].above;
}

static inline int taut_sweep_line_below(const taut_sweep_line *line, int segment)
{
    return line->nodes[segment].below;
}

/* Replaces the segments strictly between below and above by others, given from the bottom up. */
void taut_sweep_line_splice(taut_sweep_line *line, int below, int above, const int *segments,
                            int count);

/* The highest segment that passes a test which holds up to some position and not beyond; or -1. */
int taut_sweep_line_find(const taut_sweep_line *line, bool (*is_below)(void *data, int segment),
                         void *data);

#endif
