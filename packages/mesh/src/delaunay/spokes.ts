import { type Mesh, representatives } from "../core/index.ts";
import type { EdgeCurves } from "./edge-curves.ts";
import { distance, distanceToSegment } from "./plane.ts";

/** An edge with one end on a wall. */
export interface Spoke {
  /** The end on the wall, and the other one. */
  readonly foot: number;
  readonly top: number;
  /** How far the top is from the wall. */
  depth: number;
}

/** The spokes by edge. Periodic partners agree in depth, and in being on a wall. */
export function findSpokes(
  mesh: Mesh,
  wallEdges: Int32Array,
  curves: EdgeCurves,
): Map<number, Spoke> {
  const { topology } = mesh;
  const representative = representatives(mesh.vertexCount, mesh.periodic);
  const alongWall = new Map<number, number[]>();
  for (const edge of wallEdges) {
    const [a, b] = topology.verticesOf(1, edge);
    alongWall.set(a, [...(alongWall.get(a) ?? []), b]);
    alongWall.set(b, [...(alongWall.get(b) ?? []), a]);
  }
  const onWall = new Set([...alongWall.keys()].map((vertex) => representative[vertex]));
  const spokes = new Map<number, Spoke>();
  const { count, vertices } = topology.entities(1);
  for (let edge = 0; edge < count; edge++) {
    const [a, b] = [vertices[2 * edge], vertices[2 * edge + 1]];
    const startsOnWall = onWall.has(representative[a]);
    if (startsOnWall === onWall.has(representative[b])) continue;
    const [foot, top] = startsOnWall ? [a, b] : [b, a];
    const [base, tip] = [curves.vertex(foot), curves.vertex(top)];
    const heights = (alongWall.get(foot) ?? []).map((end) =>
      distanceToSegment(tip, base, curves.vertex(end)),
    );
    spokes.set(edge, { foot, top, depth: Math.min(distance(base, tip), ...heights) });
  }
  for (const { source, image } of topology.periodicPairs(1)) {
    for (const [k, edge] of source.entries()) {
      const [one, other] = [spokes.get(edge), spokes.get(image[k])];
      if (one && other) one.depth = other.depth = Math.min(one.depth, other.depth);
    }
  }
  return spokes;
}
