/** Orthonormal axes for sets of points, which are given by their numbers in a flat list. */

/** Points, as numbers into a list that has `width` coordinates for each. */
export interface PointSet {
  readonly coordinates: Float64Array;
  readonly width: number;
  readonly members: ArrayLike<number>;
}

/** The coordinates of the member at a place. */
export function pointAt({ coordinates, width, members }: PointSet, place: number): number[] {
  return Array.from(coordinates.subarray(members[place] * width, (members[place] + 1) * width));
}

/** The scalar product. */
export function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, axis) => sum + value * b[axis], 0);
}

/** The vector a − factor · b. */
export function subtract(a: readonly number[], b: readonly number[], factor = 1): number[] {
  return a.map((value, axis) => value - factor * b[axis]);
}

/** The part of a vector that is normal to some orthonormal axes. */
export function normalPart(vector: readonly number[], axes: readonly number[][]): number[] {
  return axes.reduce((rest, axis) => subtract(rest, axis, dot(rest, axis)), [...vector]);
}

/** The vector of length 1 in the same direction. */
export function unit(vector: readonly number[]): number[] {
  const length = Math.hypot(...vector);
  return vector.map((value) => value / length);
}

/** The extent of the points along each coordinate axis. */
export function extents({ coordinates, width, members }: PointSet): number[] {
  return Array.from({ length: width }, (_, axis) => {
    let least = Infinity;
    let most = -Infinity;
    for (let k = 0; k < members.length; k++) {
      least = Math.min(least, coordinates[members[k] * width + axis]);
      most = Math.max(most, coordinates[members[k] * width + axis]);
    }
    return most - least;
  });
}

/** The direction from the first member to another, less its part along some axes. */
export function offsetOf(points: PointSet, place: number, axes: readonly number[][]): number[] {
  return normalPart(subtract(pointAt(points, place), pointAt(points, 0)), axes);
}

/** The member that is farthest from the span of some axes through the first member. */
export function farthest(
  { coordinates, width, members }: PointSet,
  axes: readonly number[][],
): { place: number; distance: number } {
  const offset = new Float64Array(width);
  let [place, most] = [0, 0];
  for (let k = 1; k < members.length; k++) {
    for (let i = 0; i < width; i++) {
      offset[i] = coordinates[members[k] * width + i] - coordinates[members[0] * width + i];
    }
    for (const axis of axes) {
      let along = 0;
      for (let i = 0; i < width; i++) along += offset[i] * axis[i];
      for (let i = 0; i < width; i++) offset[i] -= along * axis[i];
    }
    let squared = 0;
    for (let i = 0; i < width; i++) squared += offset[i] ** 2;
    if (squared > most) [place, most] = [k, squared];
  }
  return { place, distance: Math.sqrt(most) };
}
