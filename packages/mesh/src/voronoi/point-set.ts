import {
  describe,
  InputError,
  requireFinite,
  requireKnownOptions,
  requireOneOf,
  requirePositive,
} from "@weakform/diagnostics";
import { describePoint } from "../core/index.ts";
import { Welder } from "./welder.ts";

/** Points in a box, for `voronoi`. */
export interface PointsInBox {
  /** One list of coordinates per point, or all of them one after another. */
  readonly points: ArrayLike<number> | readonly ArrayLike<number>[];
  /** One to three lengths, and the corner with the least coordinates (zero by default). */
  readonly box: { readonly size: readonly number[]; readonly origin?: readonly number[] };
  /** The directions in which opposite sides are joined, or `true` for all. */
  readonly periodic?: boolean | readonly ("x" | "y" | "z")[];
  /** The box is the meridian section of a cylinder or tube, and x is the radius. */
  readonly axisymmetric?: boolean;
}

/** Checked points in a box. Each list has one entry per direction. */
export interface PointSet {
  readonly dimension: number;
  readonly count: number;
  readonly coordinates: Float64Array;
  readonly origin: readonly number[];
  readonly size: readonly number[];
  readonly periodic: readonly boolean[];
  readonly axisymmetric: boolean;
  /** The largest coordinate of the box, to which rounding errors are proportional. */
  readonly extent: number;
}

/** Points must be this fraction of the extent away from each other and from the walls. */
const SEPARATION = 1e-11;

/** Checks the user's points and box. */
export function readPointSet(options: PointsInBox): PointSet {
  requireKnownOptions("voronoi", options, ["points", "box", "periodic", "axisymmetric"]);
  const { size, origin } = readBox(options.box);
  const dimension = size.length;
  const periodic = readPeriodic(options.periodic ?? false, dimension);
  const { axisymmetric = false } = options;
  if (typeof axisymmetric !== "boolean") {
    throw new InputError(`axisymmetric must be true or false, but is ${describe(axisymmetric)}.`);
  }
  if (axisymmetric && (dimension === 3 || origin[0] < 0 || periodic[0])) {
    throw new InputError(
      "An axisymmetric box has one or two directions, and x, the radius, is neither negative nor periodic.",
    );
  }
  const coordinates = readPoints(options.points, dimension);
  const extent = Math.max(...size.map((length, axis) => Math.abs(origin[axis]) + length));
  const count = coordinates.length / dimension;
  const set = { dimension, count, coordinates, origin, size, periodic, axisymmetric, extent };
  requireApartAndInside(set);
  return set;
}

/** The coordinates of one point, as a view. */
export function pointOf({ coordinates, dimension }: PointSet, index: number): Float64Array {
  return coordinates.subarray(index * dimension, (index + 1) * dimension);
}

function readBox(box: PointsInBox["box"]): Required<PointsInBox["box"]> {
  requireKnownOptions("The box of voronoi", box, ["size", "origin"]);
  const { size } = box;
  if (!Array.isArray(size) || size.length < 1 || size.length > 3) {
    throw new InputError(
      `box.size must be a list of one to three lengths, but is ${describe(size)}.`,
    );
  }
  const { origin = size.map(() => 0) } = box;
  if (!Array.isArray(origin) || origin.length !== size.length) {
    throw new InputError(
      `box.origin must be a list of ${size.length} numbers, but is ${describe(origin)}.`,
    );
  }
  for (const [axis, length] of size.entries()) {
    requirePositive(`box.size[${axis}]`, length);
    requireFinite(`box.origin[${axis}]`, origin[axis]);
  }
  return { size, origin };
}

function readPeriodic(periodic: unknown, dimension: number): boolean[] {
  const directions = ["x", "y", "z"].slice(0, dimension);
  if (typeof periodic === "boolean") return directions.map(() => periodic);
  if (!Array.isArray(periodic)) {
    throw new InputError(`periodic must be a list such as ["x"], but is ${describe(periodic)}.`);
  }
  for (const direction of periodic) requireOneOf("A periodic direction", direction, directions);
  return directions.map((direction) => periodic.includes(direction));
}

function readPoints(points: PointsInBox["points"], dimension: number): Float64Array {
  const entries = Array.from<number | ArrayLike<number>>(points ?? []);
  const numbers = entries.flatMap((entry, index) => {
    if (typeof entry !== "object" || entry === null) return entry;
    if (entry.length === dimension) return Array.from(entry);
    throw new InputError(`Point ${index} must have ${dimension} coordinates, as the box has.`);
  });
  if (numbers.length === 0 || numbers.length % dimension !== 0) {
    throw new InputError(
      `points must be a list of at least one point of ${dimension} coordinates.`,
    );
  }
  for (const value of numbers) requireFinite("Each coordinate of a point", value);
  return Float64Array.from(numbers);
}

function requireApartAndInside(set: PointSet): void {
  const gap = SEPARATION * set.extent;
  const welder = new Welder(set.dimension, gap);
  for (let index = 0; index < set.count; index++) {
    const point = pointOf(set, index);
    const isInside = point.every((value, axis) => {
      const offset = value - set.origin[axis];
      return offset >= (set.periodic[axis] ? -gap / 2 : gap) && offset <= set.size[axis] - gap;
    });
    if (!isInside) {
      throw new InputError(
        `Point ${index}, at ${describePoint(point)}, is not inside the box. Give the centres of ` +
          "the cells; for points on the walls, make a mesh and call voronoi(mesh).",
      );
    }
    const first = welder.add(point);
    if (first === index) continue;
    throw new InputError(
      `Points ${first} and ${index} are both at ${describePoint(point)}. Remove one.`,
    );
  }
}
