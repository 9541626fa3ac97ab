// What the adapters use of the packages that ship no types.

declare module "cdt2d" {
    export default function cdt2d(
        points: number[][],
        edges: number[][],
        options: { exterior: boolean },
    ): number[][];
}

declare module "visibility-graph.js" {
    export interface GraphNode {
        id: number;
        data: { x: number; y: number };
    }
    export interface Graph {
        getNode(id: number): GraphNode;
        forEachLinkedNode(id: number, visit: (node: GraphNode) => void): void;
    }
    export default class VisibilityGraph {
        constructor(geojson: object);
        graph: Graph;
        addStartAndEndPointsToGraph(
            origin: object,
            destination: object,
        ): { startNode: { nodeId: number }; endNode: { nodeId: number } };
    }
}

declare module "nav2d/src/nav2d.js" {
    export class NavMesh {
        constructor(polygons: number[][][], options: { triangulate: boolean });
        findPath(from: number[], to: number[]): { x: number; y: number }[] | null;
    }
}
