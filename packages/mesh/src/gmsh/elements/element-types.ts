import { nodePositions } from "./node-order.ts";
import { type Point, SHAPES, type Shape } from "./shapes.ts";

/** One of gmsh's numbered kinds of element. */
export interface ElementType {
  readonly code: number;
  readonly shape: Shape;
  readonly order: number;
  /** Reference coordinates times `order`. An incomplete element has nodes on its edges only. */
  readonly nodes: readonly Point[];
}

/** For each shape, the codes of its complete and its incomplete elements from order 1 upwards. */
// biome-ignore format: a table
const CODES: readonly [Shape, number[], number[]][] = [
  [SHAPES.point, [15], []],
  [SHAPES.line, [1, 8, 26, 27, 28, 62, 63, 64, 65, 66], []],
  [SHAPES.triangle, [2, 9, 21, 23, 25, 42, 43, 44, 45, 46], [2, 9, 20, 22, 24, 52, 53, 54, 55, 56]],
  [SHAPES.quadrilateral, [3, 10, 36, 37, 38, 47, 48, 49, 50, 51], [3, 16, 39, 40, 41, 57, 58, 59, 60, 61]],
  [SHAPES.tetrahedron, [4, 11, 29, 30, 31, 71, 72, 73, 74, 75], [4, 11, 137, 32, 33, 79, 80, 81, 82, 83]],
  [SHAPES.hexahedron, [5, 12, 92, 93, 94, 95, 96, 97, 98], [5, 17, 99, 100, 101, 102, 103, 104, 105]],
  [SHAPES.prism, [6, 13, 90, 91, 106, 107, 108, 109, 110], [6, 18, 111, 112, 113, 114, 115, 116, 117]],
  [SHAPES.pyramid, [7, 14, 118, 119, 120, 121, 122, 123, 124], [7, 19, 125, 126, 127, 128, 129, 130, 131]],
];

const types = new Map<number, ElementType>();

/** The element type with this code, if it is a Lagrange element. */
export function elementType(code: number): ElementType | undefined {
  if (types.has(code)) return types.get(code);
  for (const [shape, complete, incomplete] of CODES) {
    const order = Math.max(complete.indexOf(code), incomplete.indexOf(code)) + 1;
    if (order === 0) continue;
    const all = nodePositions(shape, order);
    const onEdges = shape.corners.length + shape.edges.length * (order - 1);
    const nodes = complete.includes(code) ? all : all.slice(0, onEdges);
    types.set(code, { code, shape, order, nodes });
  }
  return types.get(code);
}

/** The complete element of this shape and order, if gmsh has one. */
export function completeType(shape: Shape, order: number): ElementType | undefined {
  const codes = CODES.find((row) => row[0] === shape)?.[1] ?? [];
  return elementType(codes[shape.dimension === 0 ? 0 : order - 1]);
}

/** The element of this shape with so many nodes; a complete one, if both kinds have as many. */
export function typeWithNodes(shape: Shape, count: number): ElementType | undefined {
  const [, complete = [], incomplete = []] = CODES.find((row) => row[0] === shape) ?? [];
  const fits = (code: number): boolean => elementType(code)?.nodes.length === count;
  return elementType(complete.find(fits) ?? incomplete.find(fits) ?? 0);
}
