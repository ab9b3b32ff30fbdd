import { latticePoints, Mesh, mapPoint, range } from "../core/index.ts";
import { box, interval, rectangle } from "../generate/index.ts";
import { curvedBy } from "./variants.ts";

/** The unit interval, square or cube, with this many divisions in each direction. */
export function unitBox(dimension: number, divisions: number, isPeriodic = false): Mesh {
  if (dimension === 1) return interval({ length: 1, cells: divisions, periodic: isPeriodic });
  const size = new Array<number>(dimension).fill(1);
  const cells = size.map(() => divisions);
  if (dimension === 2) return rectangle({ size, cells, periodic: isPeriodic ? ["x", "y"] : [] });
  return box({ size, cells, periodic: isPeriodic ? ["x", "y", "z"] : [] });
}

/** The position of a cell's reference point. */
export function positionOf(mesh: Mesh, cell: number, reference: ArrayLike<number>): number[] {
  const position = new Float64Array(mesh.dimension);
  mapPoint(mesh, cell, reference, position);
  return [...position];
}

/** The cells whose centre passes the test. */
export function cellsWhere(mesh: Mesh, test: (centre: number[]) => boolean): Int32Array {
  const centre = new Array<number>(mesh.dimension).fill(1 / (mesh.dimension + 1));
  return range(mesh.cellCount).filter((cell) => test(positionOf(mesh, cell, centre)));
}

/** A straight mesh without the cells whose centre passes the test, and without groups. */
export function without(mesh: Mesh, test: (centre: number[]) => boolean): Mesh {
  const { dimension } = mesh;
  const kept = cellsWhere(mesh, (centre) => !test(centre));
  const corners = [...kept].flatMap((cell) => [...mesh.topology.verticesOf(dimension, cell)]);
  const used = [...new Set(corners)];
  const numbers = new Map(used.map((vertex, number) => [vertex, number]));
  const coordinates = used.flatMap((vertex) => [
    ...mesh.coordinates.subarray(vertex * dimension, (vertex + 1) * dimension),
  ]);
  const cells = Int32Array.from(corners, (vertex) => numbers.get(vertex) ?? -1);
  return new Mesh({ dimension, coordinates: Float64Array.from(coordinates), cells });
}

/** The ring 1 ≤ r ≤ 2 up to this angle, periodic by rotation. `left` is the inner wall. */
export function sector(angle: number, divisions: number, order: number): Mesh {
  const cells = [divisions, divisions];
  const flat = rectangle({ origin: [1, 0], size: [1, angle], cells, periodic: ["y"] });
  const bent = curvedBy(flat, order, ([r, phi]) => [r * Math.cos(phi), r * Math.sin(phi)]);
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  const rotation = Float64Array.of(cosine, -sine, sine, cosine);
  const link = { ...flat.periodic[0], rotation, translation: new Float64Array(2) };
  return new Mesh({ ...bent, periodic: [link] });
}

/** Curves the inside of a unit box. Its sides stay in their planes, and opposite ones still match. */
export function warped(mesh: Mesh, order: number): Mesh {
  return curvedBy(mesh, order, (point) => {
    const bump = point.reduce((height, value) => height * Math.sin(Math.PI * value), 0.06);
    return point.map((value, axis) => value + (axis === 1 ? -bump : bump));
  });
}

/** A point of the reference cell, uniformly at random. */
export function randomReference(dimension: number, random: () => number): number[] {
  const weights = latticePoints(dimension, 1).map(() => -Math.log(1 - random()));
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.slice(1).map((weight) => weight / total);
}

/** The distance between two points. */
export function distance(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return Math.hypot(...Array.from(a, (value, axis) => value - b[axis]));
}
