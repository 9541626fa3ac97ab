// A taut-fuzz adapter for nav2d, which searches a mesh of triangles.
import cdt2d from "cdt2d";
import { NavMesh } from "nav2d/src/nav2d.js"; // Node 20 cannot import the main bundle.
import { serve } from "./protocol.js";

/** @import { Point, Polygon } from "./protocol.js" */

/**
 * The constrained Delaunay triangulation, since nav2d warns against skinny triangles. cdt2d
 * has exact predicates and adds no points, but its rings must not touch: run with --no-pinches.
 * @param {Polygon[]} polygons
 * @returns {Point[][]}
 */
function triangulate(polygons) {
    /** @type {Point[]} */
    const points = [];
    const edges = [];
    for (const ring of polygons.flat()) {
        const first = points.length, count = ring.length - 1;
        for (let i = 0; i < count; i++) {
            points.push(ring[i]);
            edges.push([first + i, first + ((i + 1) % count)]);
        }
    }
    const triangles = cdt2d(points, edges, { exterior: false });
    return triangles.map((corners) => corners.map((i) => points[i]));
}

await serve((polygons) => {
    const mesh = new NavMesh(triangulate(polygons), { triangulate: false });
    return (s, t) => mesh.findPath(s, t)?.map(({ x, y }) => [x, y]) ?? null;
});
