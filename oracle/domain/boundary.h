/* From an outline to the boundary of its domain, by the sweep of arrangement.h. Not in the paper.
 *
 * To validate, outer rings are oriented counter-clockwise and holes clockwise, and one sweep checks
 * that the winding number is 0 or 1 everywhere. To overlay, as the options may ask, one sweep for
 * each ring checks and orients it, one for each polygon subtracts its holes, and a last one takes
 * the union. */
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
