/** A point with three coordinates; those beyond a shape's dimension are zero. */
export type Point = readonly number[];

/** An element shape, with its corners, edges and faces in gmsh's order. */
export interface Shape {
  readonly name: string;
  readonly plural: string;
  readonly dimension: number;
  /** Corners of the unit cube, so that the nodes of order p are whole numbers over p. */
  readonly corners: readonly Point[];
  readonly edges: readonly (readonly number[])[];
  /** Of solids only. */
  readonly faces: readonly (readonly number[])[];
}

/** Reads a table whose rows are words and whose entries are digits. */
function table(rows: string): number[][] {
  return rows ? rows.split(" ").map((row) => Array.from(row, Number)) : [];
}

function shape(names: string, dimension: number, corners: string, edges = "", faces = ""): Shape {
  const [name, plural = `${name}s`] = names.split(" ");
  return {
    name,
    plural,
    dimension,
    corners: table(corners),
    edges: table(edges),
    faces: table(faces),
  };
}

/** The eight shapes of gmsh's elements. */
export const SHAPES = {
  point: shape("point", 0, "000"),
  line: shape("line", 1, "000 100", "01"),
  triangle: shape("triangle", 2, "000 100 010", "01 12 20"),
  quadrilateral: shape("quadrilateral", 2, "000 100 110 010", "01 12 23 30"),
  tetrahedron: shape(
    "tetrahedron tetrahedra",
    3,
    "000 100 010 001",
    "01 12 20 30 32 31",
    "021 013 032 312",
  ),
  hexahedron: shape(
    "hexahedron hexahedra",
    3,
    "000 100 110 010 001 101 111 011",
    "01 03 04 12 15 23 26 37 45 47 56 67",
    "0321 0154 0473 1265 2376 4567",
  ),
  prism: shape(
    "prism",
    3,
    "000 100 010 001 101 011",
    "01 02 03 12 14 25 34 35 45",
    "021 345 0143 0352 1254",
  ),
  pyramid: shape(
    "pyramid",
    3,
    "000 100 110 010 001",
    "01 03 04 12 14 23 24 34",
    "014 304 124 234 0321",
  ),
};

/** The simplex of each dimension. */
export const SIMPLICES = [SHAPES.point, SHAPES.line, SHAPES.triangle, SHAPES.tetrahedron];

/** gmsh's word for a physical group of each dimension. */
export const GROUP_KINDS = ["Point", "Curve", "Surface", "Volume"];

/** The sum of points, each times its weight. */
export function combine(points: readonly Point[], weights: readonly number[]): Point {
  return [0, 1, 2].map((axis) =>
    points.reduce((sum, point, k) => sum + weights[k] * point[axis], 0),
  );
}
