import { type ElementType, elementType } from "../elements/element-types.ts";
import type { Scanner } from "./scanner.ts";
import { TagIndex } from "./tag-index.ts";

/** Elements of one type, on one entity of the geometry, in the same physical groups. */
export interface ElementBlock {
  readonly type: ElementType;
  readonly entity: number;
  readonly groups: readonly number[];
  readonly tags: Float64Array;
  /** Each element's nodes, as places in the file's list. */
  readonly nodes: Int32Array;
}

/** An entity of the geometry whose mesh is a copy of another's. */
export interface EntityLink {
  readonly dimension: number;
  readonly imageEntity: number;
  readonly sourceEntity: number;
  /** The 4 × 4 map from source to image, row by row, or nothing. */
  readonly affine: readonly number[];
  /** Nodes, as [image, source]. */
  readonly pairs: readonly (readonly [number, number])[];
}

/** One section of values on nodes or elements. */
export interface DataSection {
  readonly kind: "$NodeData" | "$ElementData" | "$ElementNodeData";
  readonly name: string;
  readonly time: number;
  readonly step: number;
  readonly components: number;
  readonly partition: number;
  readonly tags: readonly number[];
  /** How many numbers each tag has. */
  readonly lengths: readonly number[];
  readonly values: readonly number[];
}

/** The key of an entity or a physical group, whose tags count within each dimension. */
export function keyOf(dimension: number, tag: number): string {
  return `${dimension} ${tag}`;
}

/** What a file says, in terms that all versions of the format share. */
export class MshContents {
  nodeTags: Float64Array = new Float64Array(0);
  /** x, y and z of each node. */
  positions: Float64Array = new Float64Array(0);
  nodeIndex = new TagIndex(this.nodeTags);
  /** The highest dimension of the geometry, where the file describes it. */
  geometryDimension = 0;
  readonly blocks: ElementBlock[] = [];
  readonly names = new Map<string, { dimension?: number; tag: number; name: string }>();
  readonly links: EntityLink[] = [];
  readonly data: DataSection[] = [];

  /** Adds a section's nodes. A node may be listed again, but not at another place. */
  addNodes(scanner: Scanner, tags: Float64Array, positions: Float64Array): void {
    this.nodeTags = concatenate(this.nodeTags, tags);
    this.positions = concatenate(this.positions, positions);
    this.nodeIndex = new TagIndex(this.nodeTags);
    if (this.nodeIndex.consecutive) return;
    for (let node = 0; node < this.nodeTags.length; node++) {
      const first = this.nodeIndex.find(this.nodeTags[node]);
      for (let axis = 0; axis < 3 && first !== node; axis++) {
        if (this.positions[3 * first + axis] === this.positions[3 * node + axis]) continue;
        throw scanner.error(`node ${this.nodeTags[node]} is listed twice, at different places`);
      }
    }
  }

  /** The place in the list of the node that an element refers to. */
  nodeOf(scanner: Scanner, element: number, tag: number): number {
    const node = this.nodeIndex.find(tag);
    if (node >= 0) return node;
    throw scanner.error(`element ${element} has node ${tag}, which the file does not list`);
  }
}

function concatenate(first: Float64Array, second: Float64Array): Float64Array {
  if (first.length === 0) return second;
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** Reads the code of an element type. */
export function readElementType(scanner: Scanner): ElementType {
  const code = scanner.int();
  const type = elementType(code);
  if (type) return type;
  throw scanner.error(
    `${code} is not a type of element that weakform knows`,
    "It reads points, lines, triangles, quadrilaterals, tetrahedra, hexahedra, prisms and pyramids.",
  );
}

/** Reads the dimension of an entity. */
export function readDimension(scanner: Scanner, dimension = scanner.int()): number {
  if (dimension >= 0 && dimension <= 3) return dimension;
  throw scanner.error(`expected a dimension from 0 to 3, but found ${dimension}`);
}

/** Reads x, y and z of a node. */
export function readPosition(scanner: Scanner, positions: Float64Array, node: number): void {
  for (let axis = 0; axis < 3; axis++) positions[3 * node + axis] = scanner.real();
}
