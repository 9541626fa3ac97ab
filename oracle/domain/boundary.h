/* From an outline to the boundary of its domain: validated, or overlaid where the options say. */
#ifndef TAUT_ORACLE_DOMAIN_BOUNDARY_H
#define TAUT_ORACLE_DOMAIN_BOUNDARY_H

#include "oracle/base/frame.h"
#include "oracle/domain/arrangement.h"
#include "oracle/domain/outline.h"

/* Fills an empty boundary as taut_arrange does, from the outline's points in the frame. Under
 * "obstacles" it is the boundary of the obstacles. The message of a failure starts with name.
 * What an overlay leaves out is added to the outline's warnings. */
taut_status taut_boundary_find(taut_closed_polylines *boundary, taut_context *context,
                               taut_outline *outline, const taut_points *points,
                               const taut_frame *frame, const char *name);

#endif
