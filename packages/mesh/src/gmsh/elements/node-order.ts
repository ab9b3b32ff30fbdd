import { combine, type Point, SHAPES, type Shape } from "./shapes.ts";

/**
 * The nodes of a complete element in gmsh's order, as reference coordinates times `order`: corners,
 * then the inner nodes of each edge, of each face and of the element itself.
 */
export function nodePositions(shape: Shape, order: number): Point[] {
  if (order < 0) return [];
  if (order === 0 || shape.dimension === 0) return [[0, 0, 0]];
  const cornersOf = (part: readonly number[]): Point[] => part.map((k) => shape.corners[k]);
  return [
    ...shape.corners.map((corner) => combine([corner], [order])),
    ...shape.edges.flatMap((edge) => insideEdge(cornersOf(edge), order)),
    ...shape.faces.flatMap((face) => insideFace(cornersOf(face), order)),
    ...inside(shape, order),
  ];
}

function insideEdge(ends: Point[], order: number): Point[] {
  return Array.from({ length: order - 1 }, (_, k) => combine(ends, [order - k - 1, k + 1]));
}

function insideFace(corners: Point[], order: number): Point[] {
  const shape = corners.length === 3 ? SHAPES.triangle : SHAPES.quadrilateral;
  const axes = [corners[0], corners[1], corners[corners.length - 1]];
  return inside(shape, order).map(([u, v]) => combine(axes, [order - u - v, u, v]));
}

/** Inner nodes are numbered as a smaller element of the same shape. */
function inside(shape: Shape, order: number): Point[] {
  const shrunk = (by: number): Point[] =>
    nodePositions(shape, order - by).map((point) =>
      point.map((value, axis) => (axis < shape.dimension ? value + 1 : 0)),
    );
  switch (shape) {
    case SHAPES.line:
      return [];
    case SHAPES.quadrilateral:
    case SHAPES.hexahedron:
      return shrunk(2);
    case SHAPES.triangle:
    case SHAPES.pyramid:
      return shrunk(3);
    case SHAPES.tetrahedron:
      return shrunk(4);
    default:
      return inside(SHAPES.triangle, order).flatMap(([u, v]) =>
        nodePositions(SHAPES.line, order - 2).map(([w]) => [u, v, w + 1]),
      );
  }
}
