import { InputError } from "@weakform/diagnostics";
import { lattice } from "../../core/index.ts";
import type { ElementType } from "../elements/element-types.ts";
import { type Stencil, stencilAt } from "../elements/interpolation.ts";
import { combine } from "../elements/shapes.ts";
import type { ElementBlock } from "../parse/contents.ts";
import type { Parents } from "./cells.ts";
import type { Vertices } from "./vertices.ts";

/** The most numbers at the nodes of all cells: 4 GB of them. */
const MOST_VALUES = 500_000_000;

/** The cells of a mesh, with what leads back to the elements of the file. */
export interface CellOrigins {
  readonly dimension: number;
  readonly cells: Parents & { readonly vertices: Int32Array };
  readonly blocks: readonly ElementBlock[];
  readonly vertices: Vertices;
}

/** Values at the nodes of elements. */
export interface NodalValues {
  readonly components: number;
  readonly values: Float64Array;
  /** Where the values at an element's node start, or −1 for zeros. */
  start(block: ElementBlock, element: number, node: number): number;
  /** The element type that the values interpolate by, if not the geometry's. */
  typeOf?(block: ElementBlock, element: number): ElementType;
}

/** For each cell, the values at the points of `lattice(dimension, order)`. */
export function sampleCells(origins: CellOrigins, order: number, nodal: NodalValues): Float64Array {
  const { cells, blocks } = origins;
  const { components, values } = nodal;
  const points = lattice(origins.dimension, order);
  const samples = allocate(cells.block.length * points.length * components);
  const stencilsOf = stencilCache(points, order);
  let at = 0;
  for (let cell = 0; cell < cells.block.length; cell++) {
    const block = blocks[cells.block[cell]];
    const element = cells.element[cell];
    const type = nodal.typeOf?.(block, element) ?? block.type;
    for (const { nodes, weights } of stencilsOf(type, cornerCode(origins, cell))) {
      for (let k = 0; k < nodes.length; k++) {
        const start = nodal.start(block, element, nodes[k]);
        if (start < 0) continue;
        for (let i = 0; i < components; i++) samples[at + i] += weights[k] * values[start + i];
      }
      at += components;
    }
  }
  return samples;
}

/** An array for values on a mesh, unless it is too large. */
export function allocate(length: number): Float64Array {
  if (length <= MOST_VALUES) return new Float64Array(length);
  throw new InputError(
    `The nodes of these cells hold ${length} numbers, and the limit is ${MOST_VALUES}. ` +
      "Use fewer cells or a lower order.",
  );
}

/** Which corner of its element each vertex of a cell is, as octal digits from the lowest up. */
function cornerCode({ dimension, cells, blocks, vertices }: CellOrigins, cell: number): number {
  const { type, nodes } = blocks[cells.block[cell]];
  const base = cells.element[cell] * type.nodes.length;
  let code = 0;
  for (let k = 0; k <= dimension; k++) {
    const vertex = cells.vertices[cell * (dimension + 1) + k];
    let corner = 0;
    while (vertices.ofNode[nodes[base + corner]] !== vertex) corner++;
    code |= corner << (3 * k);
  }
  return code;
}

function stencilCache(
  points: number[][],
  order: number,
): (type: ElementType, corners: number) => Stencil[] {
  const cache = new Map<number, Stencil[]>();
  return (type, corners) => {
    const key = (type.code << 12) | corners;
    let stencils = cache.get(key);
    if (!stencils) {
      const simplex = points[0].map((_, k) => type.shape.corners[(corners >> (3 * k)) & 7]);
      stencils = points.map((parts) => stencilAt(type, combine(simplex, parts), order));
      cache.set(key, stencils);
    }
    return stencils;
  };
}
