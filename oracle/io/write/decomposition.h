/* What the formats of a decomposition share. */
#ifndef TAUT_ORACLE_IO_WRITE_DECOMPOSITION_H
#define TAUT_ORACLE_IO_WRITE_DECOMPOSITION_H

#include "oracle/decomposition/decomposition.h"
#include "oracle/io/write/maps.h"

enum { TAUT_CAUSE_KINDS = TAUT_CAUSE_FOUR_WAY + 1 };

extern const char *const taut_cause_names[TAUT_CAUSE_KINDS];

/* An event counts under the first kind among its causes. */
taut_cause_kind taut_event_kind(const taut_boundary_event *event);

/* The counts. colours names one for each kind, or is NULL. */
void taut_add_decomposition_summary(taut_text *out, const taut_decomposition *all,
                                    const char *separator, const char *const *colours);

/* The JSON members "edge", "at" and "point". */
void taut_add_event_place(taut_text *out, taut_kernel *kernel, const taut_decomposition *all,
                          const taut_boundary_event *event, int digits);

/* Those and "minpoly"; and the entries of "causes". */
void taut_add_event_head(taut_text *out, taut_context *context, const taut_decomposition *all,
                         const taut_boundary_event *event);
void taut_add_event_causes(taut_text *out, taut_context *context, const taut_decomposition *all,
                           const taut_boundary_event *event);

/* The JSON members that define a cause. */
void taut_add_cause_members(taut_text *out, const taut_domain *domain,
                            const taut_certificate *cause);

/* decomposition_picture.c */
extern const char *const taut_cause_inks[TAUT_CAUSE_KINDS],
    *const taut_cause_colours[TAUT_CAUSE_KINDS];

void taut_svg_events(taut_text *out, const taut_canvas *canvas, const taut_decomposition *all);
taut_status taut_add_decomposition_picture(taut_text *out, taut_context *context,
                                           const taut_decomposition *all);

#endif
