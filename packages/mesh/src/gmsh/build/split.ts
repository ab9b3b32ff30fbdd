import { SHAPES, type Shape } from "../elements/shapes.ts";
import type { ElementBlock } from "../parse/contents.ts";
import type { Vertices } from "./vertices.ts";

/** The simplices of some blocks, one block after another. */
export interface SplitBlocks {
  /** The vertices of each; −1 stands for a node that is no corner of any cell. */
  readonly vertices: Int32Array;
  /** The simplices of block k run from `starts[k]` to `starts[k + 1]`. */
  readonly starts: readonly number[];
  /** For each block that was split, the place in it of each simplex's element. */
  readonly parents: readonly (readonly number[] | undefined)[];
}

/** What splitting needs to know of the mesh. */
export interface SplitContext {
  readonly dimension: number;
  readonly coordinates: Float64Array;
  readonly vertices: Vertices;
  /** Periodic partners have the same representative, so that their faces split alike. */
  readonly representative: Int32Array;
}

/** The most simplices that the elements can split into. */
export function simplexCount(blocks: readonly ElementBlock[]): number {
  const pieces = ({ corners, dimension }: Shape): number =>
    corners.length === 8 ? 6 : corners.length - dimension;
  return blocks.reduce((sum, { type, tags }) => sum + pieces(type.shape) * tags.length, 0);
}

/**
 * Splits elements of one dimension into simplices without new vertices. Each quadrilateral face is
 * cut through its lowest vertex, and each solid is the cone from its lowest vertex over the faces
 * that lack it, so neighbours and boundary elements always agree (Dompierre et al., 1999).
 */
export function splitElements(
  blocks: readonly ElementBlock[],
  dimension: number,
  context: SplitContext,
): SplitBlocks {
  const splitter = new Splitter(dimension, simplexCount(blocks), context);
  for (const block of blocks) splitter.add(block);
  return splitter.result();
}

const QUADRILATERAL = [0, 1, 2, 3];

class Splitter {
  readonly #width: number;
  readonly #context: SplitContext;
  readonly #vertices: Int32Array;
  readonly #starts = [0];
  readonly #parents: (number[] | undefined)[] = [];
  /** The vertices of the element at hand. */
  readonly #corners = new Int32Array(8);
  #count = 0;

  constructor(dimension: number, capacity: number, context: SplitContext) {
    this.#width = dimension + 1;
    this.#context = context;
    this.#vertices = new Int32Array(capacity * this.#width);
  }

  add(block: ElementBlock): void {
    const isSimplex = block.type.shape.corners.length === this.#width;
    if (isSimplex) this.#copy(block);
    this.#parents.push(isSimplex ? undefined : this.#split(block));
    this.#starts.push(this.#count);
  }

  result(): SplitBlocks {
    const vertices = this.#vertices.subarray(0, this.#count * this.#width);
    return { vertices, starts: this.#starts, parents: this.#parents };
  }

  #copy({ type, tags, nodes }: ElementBlock): void {
    const { ofNode, nodesAreVertices } = this.#context.vertices;
    const vertices = this.#vertices;
    const width = this.#width;
    const nodeCount = type.nodes.length;
    let at = this.#count * width;
    this.#count += tags.length;
    if (nodesAreVertices && nodeCount === width) {
      vertices.set(nodes, at);
      return;
    }
    for (let base = 0; base < nodes.length; base += nodeCount) {
      for (let k = 0; k < width; k++) vertices[at++] = ofNode[nodes[base + k]];
    }
  }

  #split({ type, tags, nodes }: ElementBlock): number[] {
    const parents: number[] = [];
    const { ofNode } = this.#context.vertices;
    const corners = [...type.shape.corners.keys()];
    for (let index = 0; index < tags.length; index++) {
      const first = this.#count;
      for (const k of corners) this.#corners[k] = ofNode[nodes[index * type.nodes.length + k]];
      if (type.shape === SHAPES.quadrilateral) this.#splitQuadrilateral();
      else this.#splitSolid(type.shape, this.#corners[this.#lowest(corners)]);
      for (let simplex = first; simplex < this.#count; simplex++) parents.push(index);
    }
    return parents;
  }

  #splitQuadrilateral(): void {
    const lowest = this.#lowest(QUADRILATERAL);
    this.#fan(QUADRILATERAL, this.#context.dimension === 2 ? this.#widerCorner(lowest) : lowest);
  }

  #splitSolid({ faces }: Shape, apex: number): void {
    for (const face of faces) this.#fan(face, this.#lowest(face), apex);
  }

  /** Adds the triangles of a face that meet at one corner, or the cones over them from an apex. */
  #fan(face: readonly number[], start: number, apex?: number): void {
    const vertices = this.#vertices;
    const a = this.#corners[face[start]];
    for (let k = 1; k < face.length - 1; k++) {
      const b = this.#corners[face[(start + k) % face.length]];
      const c = this.#corners[face[(start + k + 1) % face.length]];
      // Faces at the apex give flat cones, and so do the sides of a collapsed element.
      if (a >= 0 && (a === b || b === c || c === a || a === apex)) continue;
      const base = this.#count++ * this.#width;
      vertices[base] = a;
      vertices[base + 1] = b;
      vertices[base + 2] = c;
      if (apex !== undefined) vertices[base + 3] = apex;
    }
  }

  /** The place in a list of corners of the one that ranks first. */
  #lowest(among: readonly number[]): number {
    const { representative } = this.#context;
    let lowest = 0;
    for (let place = 1; place < among.length; place++) {
      const vertex = this.#corners[among[place]];
      const best = this.#corners[among[lowest]];
      if ((representative[vertex] - representative[best] || vertex - best) < 0) lowest = place;
    }
    return lowest;
  }

  /**
   * In a plane either diagonal conforms, so take Delaunay's: through the two corners whose angles
   * sum to more than 180°. It also lies inside a quadrilateral that is not convex.
   */
  #widerCorner(preferred: number): number {
    const turning = Math.sign(this.#cross(0, 2, 1, 3));
    const sum = this.#angle(preferred, turning) + this.#angle(preferred + 2, turning);
    return sum > Math.PI - 1e-6 ? preferred : (preferred + 1) % 4;
  }

  #angle(corner: number, turning: number): number {
    const [next, previous] = [corner + 1, corner + 3];
    const cosine =
      this.#span(corner, next, 0) * this.#span(corner, previous, 0) +
      this.#span(corner, next, 1) * this.#span(corner, previous, 1);
    const angle = Math.atan2(turning * this.#cross(corner, next, corner, previous), cosine);
    return angle < 0 ? angle + 2 * Math.PI : angle;
  }

  /** The cross product of the vectors from a to b and from c to d. */
  #cross(a: number, b: number, c: number, d: number): number {
    return this.#span(a, b, 0) * this.#span(c, d, 1) - this.#span(a, b, 1) * this.#span(c, d, 0);
  }

  #span(from: number, to: number, axis: number): number {
    const { coordinates } = this.#context;
    const corners = this.#corners;
    return coordinates[2 * corners[to % 4] + axis] - coordinates[2 * corners[from % 4] + axis];
  }
}
