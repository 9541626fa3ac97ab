// A taut-fuzz adapter for visibility-graph.js, which builds the graph and leaves the search to us.
import VisibilityGraph from "visibility-graph.js";
import { serve } from "./protocol.js";

/** @import { Graph } from "visibility-graph.js" */
/** @import { Point, Polygon } from "./protocol.js" */

/**
 * The library's polygons are obstacles, so it gets the complement of the domain: each hole, and
 * a frame with the outer ring cut out. Reversing the rings keeps GeoJSON's orientation.
 * @param {Polygon} polygon
 * @returns {Polygon[]}
 */
function obstacles(polygon) {
    const [outer, ...holes] = polygon.map((ring) => ring.toReversed());
    const xs = outer.map(([x]) => x), ys = outer.map(([, y]) => y);
    const margin = Math.max(...xs) - Math.min(...xs);
    const left = Math.min(...xs) - margin, right = Math.max(...xs) + margin;
    const low = Math.min(...ys) - margin, high = Math.max(...ys) + margin;
    /** @type {Point[]} */
    const frame = [[left, low], [right, low], [right, high], [left, high], [left, low]];
    return [[frame, outer], ...holes.map((hole) => [hole])];
}

/**
 * @param {Graph} graph
 * @param {number} source
 * @param {number} target
 * @returns {Point[] | null}
 */
function dijkstra(graph, source, target) {
    const { x, y } = graph.getNode(source).data;
    /** @type {Map<number, {length: number, path: Point[]}>} */
    const open = new Map([[source, { length: 0, path: [[x, y]] }]]);
    const settled = new Set();
    while (open.size > 0) {
        const [id, best] = [...open].reduce((a, b) => (b[1].length < a[1].length ? b : a));
        if (id === target) return best.path;
        open.delete(id);
        settled.add(id);
        const from = graph.getNode(id).data;
        graph.forEachLinkedNode(id, ({ id: next, data: to }) => {
            const length = best.length + Math.hypot(to.x - from.x, to.y - from.y);
            if (!settled.has(next) && length < (open.get(next)?.length ?? Infinity))
                open.set(next, { length, path: [...best.path, [to.x, to.y]] });
        });
    }
    return null;
}

/** @param {Point} coordinates */
const feature = (coordinates) => ({ type: "Feature", geometry: { type: "Point", coordinates } });

await serve((polygons) => {
    if (polygons.length > 1) return null;
    const vg = new VisibilityGraph({ type: "MultiPolygon", coordinates: obstacles(polygons[0]) });
    return (s, t) => {
        const { startNode, endNode } = vg.addStartAndEndPointsToGraph(feature(s), feature(t));
        return dijkstra(vg.graph, startNode.nodeId, endNode.nodeId);
    };
});
