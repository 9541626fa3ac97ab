// The taut-fuzz protocol: one request a line on standard input, one reply a line on the output.
import { stdin, stdout } from "node:process";
import { createInterface } from "node:readline";

/** @typedef {[number, number]} Point */
/** @typedef {Point[][]} Polygon Closed rings: the outer one counter-clockwise, then the holes. */
/** @typedef {(s: Point, t: Point) => Point[] | null} PathFinder It returns null for no path. */
/** @typedef {{query: string, s: Point, t: Point}} Query */

/**
 * Answers requests until the input ends. An exception ends the process, which is a finding.
 * @param {(polygons: Polygon[]) => PathFinder | null} prepare Null if the domain is unsupported.
 */
export async function serve(prepare) {
    for await (const line of createInterface({ input: stdin })) {
        const { domain, queries } = JSON.parse(line);
        const find = prepare(domain.type === "Polygon" ? [domain.coordinates] : domain.coordinates);
        const answers = queries.map((/** @type {Query} */ { query, s, t }) => {
            if (!find || query !== "path") return { unsupported: true };
            const path = find(s, t);
            return path ? { path } : { length: null };
        });
        stdout.write(JSON.stringify({ answers }) + "\n");
    }
}
