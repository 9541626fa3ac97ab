/* Slides: segments all of whose points are centres, or all of whose pairs are diametral.
 *
 * They are not in the paper, which lists optima as points (Wang, Sections 8 and 9). Each two
 * neighbouring optima on a line cost a search for the farthest points of one point, or of a few.
 *
 * A path with first bend u and last bend v has the length f(s, t) = |su| + d(u, v) + |vt|. That is
 * convex, and affine only where s moves on a line through u and t on a line through v.
 *
 * 1. Where optima are not isolated. Take a general point of a curve of optimal pairs (s, t), where
 *    t is a farthest point if s is a centre. Near it, each end stays in one simplex, and the same
 *    paths are shortest and keep their length. Since it is optimal, some mean of paths with
 *    positive weights is stationary there; for a centre those may go to two farthest points. The
 *    mean is convex, so it is least all along the curve, and each of its paths is affine along it.
 *    An end that moves changes such a path at the rate +1 or -1. So both ends move, on lines and at
 *    one speed, and the rates cancel only if two paths leave s in opposite directions and reach t
 *    from opposite directions. Any other shortest path is then constant on a segment, and so runs
 *    along both lines too. (The end t of a straight path is farthest only at a vertex, and that
 *    serves as its u and v.)
 *
 *        u ------ s ------ u'        f  = |su|  + d(u, v)   + |vt|
 *        :       -->       :         f' = |su'| + d(u', v') + |v't|
 *        v ------ t ------ v'        d(s, t) <= (f + f') / 2, which is constant
 *                <--
 *
 *    A step off its line lengthens all these paths. So an end that maximises lies inside an edge on
 *    that line, and may not leave the boundary: slides occur only among the diametral pairs of bb
 *    and the centres of bb and pb. A centre of pb may slide across the interior. Beside a slide the
 *    radius is larger, so centres fill no area, and slides do not cross.
 *
 * 2. The searches list every optimum that is not inside a slide, where a slide is cut at each
 *    vertex that s meets, or for a diameter either end. They try all vertices. Away from those, a
 *    diametral slide ends where a third path ties, which is a vertex of the envelope. A slide of
 *    centres ends where another local maximum (local_maxima.h) rises to the radius. That is
 *    stationary together with the slide's own, whose gradient is zero. The distance is continuous,
 *    so an end is optimal, and a gap between two slides is never a single point. At a blocked
 *    pinch, a diametral end is the limit in its wedge; and the pinch is no farther from anything
 *    than its wedges are, so it is a centre, though its paths and farthest points may be others.
 *
 * 3. The carrier of a slide is a segment between two obstacle vertices that holds it. A slide of
 *    centres lies on uu', which are first bends of each end that is no vertex. If both ends are
 *    vertices, the slide lies on a first link of either, unless both are blocked pinches. A
 *    diametral slide lies in the product of two edges. There d <= min(f, f'), so all the optima of
 *    that product are on the slide's line.
 *
 * 4. So between two neighbouring optima on a carrier, either all points are optimal or no slide
 *    runs along it, and one rational point m tells which. If m is optimal and within the case's
 *    range, it is inside a slide, since it is not listed. That slide is along the carrier if all
 *    paths to m's farthest points are, or for a diameter if t is inside the other edge. By 2 it
 *    reaches both neighbours. */
#ifndef TAUT_ORACLE_EXTREMES_SLIDES_H
#define TAUT_ORACLE_EXTREMES_SLIDES_H

#include "oracle/envelope/pairs.h"

/* Finds all slides between the listed optima, and takes the entries that are inside one off the
 * list, since it depends on the method which of those are met. A result that is partial, or becomes
 * so here, gets no slides. */
void taut_find_slides(taut_pairs *pairs, taut_context *context);

#endif
