/* What the formats of a decomposition share. */
#ifndef TAUT_ORACLE_IO_WRITE_DECOMPOSITION_H
#define TAUT_ORACLE_IO_WRITE_DECOMPOSITION_H

#include "oracle/decomposition/decomposition.h"
#include "oracle/io/write/maps.h"
#include "oracle/io/write/stored.h"

enum { TAUT_CAUSE_KINDS = TAUT_CAUSE_FOUR_WAY + 1 };

extern const char *const taut_cause_names[TAUT_CAUSE_KINDS];

/* Fails unless the decomposition can be written in the sink's format. */
taut_status taut_require_decomposition_format(const taut_sink *sink, taut_context *context,
                                              const taut_decomposition *decomposition);

/* As taut_write_decomposition, for one that is no shard's share. stored has its events or its
 * vertices, or is NULL. The picture of one event needs that event exact. */
taut_status taut_write_whole_decomposition(const taut_sink *sink, taut_context *context,
                                           const taut_decomposition *decomposition,
                                           const taut_stored_item *stored);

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
extern const char *const taut_cause_rgb[TAUT_CAUSE_KINDS],
    *const taut_cause_colours[TAUT_CAUSE_KINDS];

void taut_svg_events(taut_text *out, const taut_canvas *canvas, const taut_decomposition *all);
taut_status taut_add_decomposition_picture(taut_text *out, taut_context *context,
                                           const taut_decomposition *all);

#endif
