import { dot, farthest, offsetOf, type PointSet, pointAt, subtract, unit } from "./frame.ts";

/** The map x ↦ rotation · x + translation, with the rotation as a list of rows. */
export interface Motion {
  readonly rotation: readonly number[][];
  readonly translation: readonly number[];
}

/** Where a motion takes a point. */
export function move({ rotation, translation }: Motion, point: readonly number[]): number[] {
  return rotation.map((row, axis) => dot(row, point) + translation[axis]);
}

/** The motion with this rotation that takes one point to another. */
export function motionThrough(rotation: number[][], from: number[], to: number[]): Motion {
  const turned = rotation.map((row) => dot(row, from));
  return { rotation, translation: subtract(to, turned) };
}

/** The identity matrix. */
export function identity(size: number): number[][] {
  return Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => +(i === j)));
}

/** Whether two matrices agree to the digits that a file's map can be trusted for. */
export function sameMatrix(a: readonly number[][], b: readonly number[][]): boolean {
  return a.every((row, i) => row.every((value, j) => Math.abs(value - b[i][j]) < 1e-7));
}

/** Whether a matrix only turns: it neither stretches nor mirrors. */
export function isRotation(rows: readonly number[][]): boolean {
  const gram = rows.map((a) => rows.map((b) => dot(a, b)));
  return (
    sameMatrix(gram, identity(rows.length)) && sameMatrix(rows, rightHanded(rows.slice(0, -1)))
  );
}

/** The rotation that best takes the sources' widest directions to the images', if they have enough. */
export function fitRotation(sources: PointSet, images: PointSet): number[][] | undefined {
  const from: number[][] = [];
  const to: number[][] = [];
  while (from.length < sources.width - 1) {
    const { place, distance } = farthest(sources, from);
    if (!(distance > 0)) return undefined;
    from.push(unit(offsetOf(sources, place, from)));
    to.push(unit(offsetOf(images, place, to)));
  }
  const [before, after] = [rightHanded(from), rightHanded(to)];
  return identity(sources.width).map((row, i) =>
    row.map((_, j) => after.reduce((sum, axis, k) => sum + axis[i] * before[k][j], 0)),
  );
}

/** Whether a motion takes each source to its image. */
export function joins(
  motion: Motion,
  sources: PointSet,
  images: PointSet,
  tolerance: number,
): boolean {
  for (let k = 0; k < sources.members.length; k++) {
    const miss = subtract(move(motion, pointAt(sources, k)), pointAt(images, k));
    if (!(Math.hypot(...miss) <= tolerance)) return false;
  }
  return true;
}

/** Adds the last axis to orthonormal ones. */
function rightHanded(axes: readonly number[][]): number[][] {
  const [a, b] = axes;
  if (!a) return [[1]];
  if (!b) return [a, [-a[1], a[0]]];
  return [a, b, [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]];
}
