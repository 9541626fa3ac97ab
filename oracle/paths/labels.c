#include "oracle/paths/labels.h"

#include "exact/support/invariant.h"

void taut_labels_reset(taut_labels *labels, const taut_domain *domain, const taut_point *s,
                       const taut_point *t)
{
    labels->domain = domain;
    labels->s = s;
    labels->t = t;
    labels->all.count = 0;
    TAUT_PUSH(&labels->all, (taut_label){{0, 0}, TAUT_SOURCE, -1, TAUT_TANGENT_SECTOR_LOW, -1, -1});
}

void taut_labels_clear(taut_labels *labels)
{
    TAUT_RELEASE(&labels->all);
    taut_sqrt_sum_clear(&labels->difference);
}

static void add_last_link(taut_sqrt_sum *sum, int sign, const taut_labels *labels,
                          const taut_label *label)
{
    const taut_point *from = taut_labels_point(labels, labels->all.at[label->parent].vertex);
    const taut_point *to = taut_labels_point(labels, label->vertex);
    if (!from->implicit && !to->implicit)
        taut_add_distance(sum, sign, from, to);
}

/* A parent is older than its children, so stepping back from the younger label finds the last
 * common one. */
void taut_labels_add_difference(taut_sqrt_sum *sum, const taut_labels *labels, int a, int b)
{
    while (a != b) {
        int *younger = a > b ? &a : &b;
        TAUT_INVARIANT(labels->all.at[*younger].parent < *younger);
        add_last_link(sum, a > b ? 1 : -1, labels, &labels->all.at[*younger]);
        *younger = labels->all.at[*younger].parent;
    }
}

static int with_implicit_links(taut_expression *e, int term, taut_term_kind operation,
                               const taut_labels *labels, const taut_label *label)
{
    for (; label->parent >= 0; label = &labels->all.at[label->parent]) {
        const taut_point *from = taut_labels_point(labels, labels->all.at[label->parent].vertex);
        const taut_point *to = taut_labels_point(labels, label->vertex);
        if (from->implicit || to->implicit)
            term = taut_term_operation(e, operation, term, taut_term_distance(e, from, to));
    }
    return term;
}

int taut_labels_term(taut_expression *e, const taut_labels *labels, const taut_label *first,
                     int second)
{
    taut_sqrt_sum difference = {0};
    if (first->parent >= 0)
        add_last_link(&difference, 1, labels, first);
    taut_labels_add_difference(&difference, labels, FLINT_MAX(first->parent, 0), second);
    int term = taut_term_length(e, &difference);
    taut_sqrt_sum_clear(&difference);
    term = with_implicit_links(e, term, TAUT_TERM_SUM, labels, first);
    return with_implicit_links(e, term, TAUT_TERM_DIFFERENCE, labels, &labels->all.at[second]);
}

int taut_labels_compare(taut_labels *labels, taut_kernel *kernel, const taut_label *first,
                        int second)
{
    if (labels->s->implicit || (first->vertex == TAUT_TARGET && labels->t->implicit)) {
        taut_expression e = {0};
        int sign = taut_term_sign_slowly(kernel, &e, taut_labels_term(&e, labels, first, second));
        taut_expression_clear(&e);
        return sign;
    }
    taut_sqrt_sum_zero(&labels->difference);
    add_last_link(&labels->difference, 1, labels, first);
    taut_labels_add_difference(&labels->difference, labels, first->parent, second);
    return taut_sqrt_sum_sign(kernel, &labels->difference);
}

/* Depth first. The parent of a label on a shortest path is the best of its own node: had that been
 * beaten, this one would have been too. */
void taut_labels_order(taut_ints *order, taut_labels *labels, int label)
{
    taut_label *all = labels->all.at;
    taut_ints stack = {0};
    while (label >= 0) {
        int waiting = stack.count;
        for (int tie = label; tie > 0 && all[label].rank < 0; tie = all[tie].next_tie) {
            if (all[all[tie].parent].rank >= 0)
                continue;
            if (stack.count == waiting)
                TAUT_PUSH(&stack, label);
            TAUT_PUSH(&stack, all[tie].parent);
        }
        if (stack.count == waiting && all[label].rank < 0) {
            all[label].rank = order->count;
            TAUT_PUSH(order, label);
        }
        label = stack.count > 0 ? TAUT_POP(&stack) : -1;
    }
    TAUT_RELEASE(&stack);
}
