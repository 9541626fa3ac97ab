/* The forms that a map takes as its source moves in the plane, each with the loci that guard it.
 * All threads share one chart. */
#ifndef TAUT_ORACLE_DECOMPOSITION_PLANE_CHART_H
#define TAUT_ORACLE_DECOMPOSITION_PLANE_CHART_H

#include <pthread.h>

#include "exact/support/table.h"
#include "oracle/decomposition/plane/locus.h"

/* A map keeps its form for as long as its source meets none of the guards. The outside is a form
 * too, with no signature and the walls for guards. */
typedef struct taut_form {
    char *signature;
    double source[2];  /* that has it */
    taut_ints watches; /* numbers of the chart's */
    TAUT_ARRAY(taut_guard) guards;
    const struct taut_form *next; /* with the same hash */
} taut_form;

static inline bool taut_forms_agree(taut_case which, const taut_form *a, const taut_form *b)
{
    return a == b || (a->signature && b->signature &&
                      taut_signatures_agree(which, a->signature, b->signature));
}

typedef struct {
    taut_certificate *certificate;
    taut_ints loci;
} taut_charted_watch;

/* Two loci that are proved to be one near a place. */
typedef struct {
    const taut_locus *loci[2];
    taut_area area;
} taut_merger;

typedef struct {
    const taut_domain *domain;
    int component, shift;
    taut_point axes[3];
    taut_simplex_param plane; /* whose variables are the places */
    taut_form outside;

    bool is_stopped;
    pthread_mutex_t lock; /* of all that follows */
    TAUT_ARRAY(taut_form *) forms;
    TAUT_ARRAY(taut_charted_watch) watches;
    TAUT_ARRAY(taut_locus *) loci;
    TAUT_ARRAY(taut_zero *) excesses; /* by locus: a hyperbola's, which a certificate owns */
    TAUT_ARRAY(taut_merger) mergers;
    taut_table forms_by_hash, watches_by_condition;
} taut_chart;

/* It points into itself, so it must not be moved. */
void taut_chart_init(taut_chart *chart, taut_kernel *kernel, const taut_domain *domain,
                     int component);
void taut_chart_clear(taut_chart *chart);

void taut_chart_point(taut_point *point, const taut_chart *chart, double x, double y);

/* It says nothing unless all its guards are clear of the place. */
taut_status taut_chart_form(const taut_form **form, taut_chart *chart, taut_context *context,
                            double x, double y);

#endif
