import { incidence } from "../core/incidence.ts";
import { localEntities, type Mesh, representatives } from "../core/index.ts";
import { squaredDistance } from "../core/quality.ts";
import { entityMasks, type Subdivision } from "./subdivision.ts";

/** The edges of a mesh, with periodic partners taken as one. */
interface Edges {
  readonly perCell: number;
  /** Each cell's edges, as their representatives. */
  readonly ofCell: Int32Array;
  readonly representative: Int32Array;
  /** Negative if edge a is cut before edge b: the longer first, with ties settled by number. */
  compare(a: number, b: number): number;
}

/**
 * Halves the edges of the marked cells, and the longest edge of every triangle that has a halved
 * edge. Each cell is then bisected at its halved edges, longest first. A face's pieces depend on its
 * own edges alone, so neighbours conform (Rivara, 1984; Plaza and Carey, 2000).
 */
export function bisection(mesh: Mesh, marked: Int32Array): Subdivision {
  const edges = rankedEdges(mesh);
  const { perCell, ofCell } = edges;
  const isHalved = halvedEdges(mesh, edges, marked);
  const corners = entityMasks(mesh.dimension, 0);
  const edgeMasks = entityMasks(mesh.dimension, 1);
  const children = (cell: number): number[] => {
    const cuts: number[] = [];
    for (let k = 0; k < perCell; k++) if (isHalved[ofCell[cell * perCell + k]]) cuts.push(k);
    if (cuts.length === 0) return corners;
    cuts.sort((a, b) => edges.compare(ofCell[cell * perCell + a], ofCell[cell * perCell + b]));
    let pieces = [corners];
    for (const cut of cuts) pieces = pieces.flatMap((piece) => bisect(piece, edgeMasks[cut]));
    return pieces.flat();
  };
  const isSplit = Uint8Array.from(edges.representative, (edge) => isHalved[edge]);
  return { dimension: 1, isSplit, children };
}

/** The two halves of a piece that has both ends of the edge, or else the piece. */
function bisect(piece: number[], edge: number): number[][] {
  const firstEnd = edge & -edge;
  const ends = [piece.indexOf(firstEnd), piece.indexOf(edge - firstEnd)];
  return ends.includes(-1) ? [piece] : ends.map((end) => piece.with(end, edge));
}

function rankedEdges(mesh: Mesh): Edges {
  const { count, vertices, ofCell } = mesh.topology.entities(1);
  const representative = representatives(count, mesh.topology.periodicPairs(1));
  const lengths = new Float64Array(count).map((_, edge) =>
    squaredDistance(mesh, vertices[2 * edge], vertices[2 * edge + 1]),
  );
  return {
    perCell: localEntities(mesh.dimension, 1).length,
    ofCell: ofCell.map((edge) => representative[edge]),
    representative,
    compare: (a, b) => lengths[b] - lengths[a] || a - b,
  };
}

function halvedEdges(mesh: Mesh, edges: Edges, marked: Int32Array): Uint8Array {
  const { perCell, ofCell, representative } = edges;
  const isHalved = new Uint8Array(representative.length);
  const pending: number[] = [];
  const halve = (edge: number): void => {
    if (!isHalved[edge]) pending.push(edge);
    isHalved[edge] = 1;
  };
  for (const cell of marked) {
    for (let k = 0; k < perCell; k++) halve(ofCell[cell * perCell + k]);
  }
  const { start, uses } = incidence(ofCell, representative.length);
  const neighbours = edgesInCommonTriangle(mesh.dimension);
  for (let edge = pending.pop(); edge !== undefined; edge = pending.pop()) {
    for (let place = start[edge]; place < start[edge + 1]; place++) {
      const local = uses[place] % perCell;
      const base = uses[place] - local;
      for (const [first, second] of neighbours[local]) {
        const [a, b] = [ofCell[base + first], ofCell[base + second]];
        const longer = edges.compare(a, b) < 0 ? a : b;
        if (edges.compare(longer, edge) < 0) halve(longer);
      }
    }
  }
  return isHalved;
}

/** For each local edge, the two other edges of each local triangle that has it. */
function edgesInCommonTriangle(dimension: number): number[][][] {
  const edges = entityMasks(dimension, 1);
  const triangles = dimension === 1 ? [] : entityMasks(dimension, 2);
  const edgesOf = (triangle: number): number[] =>
    [...edges.keys()].filter((k) => (edges[k] & ~triangle) === 0);
  return edges.map((_, local) =>
    triangles
      .map(edgesOf)
      .filter((sides) => sides.includes(local))
      .map((sides) => sides.filter((side) => side !== local)),
  );
}
