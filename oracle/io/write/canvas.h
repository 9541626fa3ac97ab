/* SVG. A canvas maps a part of the plane, y upwards, onto one panel of a picture. */
#ifndef TAUT_ORACLE_IO_WRITE_CANVAS_H
#define TAUT_ORACLE_IO_WRITE_CANVAS_H

#include "oracle/domain/domain.h"

typedef struct {
    const taut_domain *domain;
    bool has_focus;
    taut_xy low, high; /* the part shown */
    fmpq pixels_per_unit;
    int width, height;
} taut_canvas;

/* Initialise, name the points that matter, then fit. */
void taut_canvas_init(taut_canvas *canvas, const taut_domain *domain);
void taut_canvas_clear(taut_canvas *canvas);
void taut_canvas_focus(taut_canvas *canvas, const taut_xy *xy);
void taut_canvas_focus_vertex(taut_canvas *canvas, int vertex);
void taut_canvas_focus_all(taut_canvas *canvas, const taut_xys *xys);

/* Shows the domain and those points within a square of so many pixels. With zoom, it shows only the
 * points' surroundings if they are a small part of a domain with many vertices. */
void taut_canvas_fit(taut_canvas *canvas, int pixels, bool zoom);

/* A picture has panels side by side, and a caption below them. Each panel starts with the domain.
 */
void taut_svg_begin(taut_text *out, const taut_canvas *canvas, int panels, const char *caption);
void taut_svg_begin_panel(taut_text *out, const taut_canvas *canvas, int panel, const char *title);
void taut_svg_end_panel(taut_text *out);
void taut_svg_end(taut_text *out);

/* The styles are "path", "tie", "wrong", "edge" and "view". */
void taut_svg_polyline(taut_text *out, const taut_canvas *canvas, const taut_xy *xys, int count,
                       const char *style);
/* A command of a path's data, and a position. */
void taut_svg_position(taut_text *out, const taut_canvas *canvas, const taut_xy *xy,
                       const char *command);
/* The styles are "end", "seen", "far" and "fault". */
void taut_svg_mark(taut_text *out, const taut_canvas *canvas, const taut_xy *xy, const char *style);
void taut_svg_named_point(taut_text *out, const taut_canvas *canvas, const taut_xy *xy,
                          const char *name, bool on_left);
void taut_svg_ends(taut_text *out, const taut_canvas *canvas, const taut_xy *s, const taut_xy *t);

#endif
