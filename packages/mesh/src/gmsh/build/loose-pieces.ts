import { warn } from "@weakform/diagnostics";
import { describePoint, type Mesh, range, representatives } from "../../core/index.ts";
import { Locator } from "../../locate/locator.ts";

/** Pieces are compared in pairs, so only this many are. */
const MOST_PIECES = 32;

interface Piece {
  readonly cells: Int32Array;
  readonly vertices: readonly number[];
}

/** Warns of parts that touch or overlap but share no vertex, as shapes that were never fused do. */
export function warnOfLoosePieces(mesh: Mesh, label: string): void {
  const pieces = piecesOf(mesh);
  const { dimension, coordinates } = mesh;
  const pointOf = (vertex: number): Float64Array =>
    coordinates.subarray(vertex * dimension, (vertex + 1) * dimension);
  const reference = new Float64Array(dimension);
  for (const piece of pieces) {
    const finder = new Locator(mesh, piece.cells);
    const contact = pieces
      .flatMap((other) => (other === piece ? [] : other.vertices))
      .find((vertex) => finder.locate(pointOf(vertex), reference) >= 0);
    if (contact === undefined) continue;
    warn(
      `${label} has parts that touch or overlap at ${describePoint(Array.from(pointOf(contact)))} but share ` +
        "no nodes, so nothing passes between them. To join them in gmsh, use BooleanFragments or Coherence.",
    );
    return;
  }
}

/** The connected parts of a mesh, if it has several. */
function piecesOf({ dimension, cells, cellCount, vertexCount }: Mesh): Piece[] {
  const corners = dimension + 1;
  // Each corner is joined to the one before it in its cell, and the first to itself.
  const image = cells.map((vertex, place) => (place % corners === 0 ? vertex : cells[place - 1]));
  const lowest = representatives(vertexCount, [{ source: cells, image }]);
  if (lowest.every((vertex) => vertex === 0)) return [];
  return [...new Set(lowest)].slice(0, MOST_PIECES).map((first) => ({
    cells: range(cellCount).filter((cell) => lowest[cells[cell * corners]] === first),
    vertices: Array.from(range(vertexCount).filter((vertex) => lowest[vertex] === first)),
  }));
}
