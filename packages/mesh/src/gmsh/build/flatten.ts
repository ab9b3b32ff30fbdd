import { InputError, warn } from "@weakform/diagnostics";
import { describePoint } from "../../core/index.ts";
import { dot, extents, farthest, normalPart, offsetOf, type PointSet, unit } from "./frame.ts";

/** How far, as a part of its size, a flat mesh may leave its plane: single precision passes. */
const FLATNESS = 1e-6;

const COORDINATE_AXES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The directions in the file's space that become the mesh's x, y and z. Throws if it is not flat. */
export function meshAxes(nodes: PointSet, dimension: number, label: string): number[][] {
  if (dimension === 3) return COORDINATE_AXES;
  const sizes = extents(nodes);
  const tolerance = FLATNESS * Math.hypot(...sizes);
  if (sizes.slice(dimension).every((size) => size <= tolerance * FLATNESS)) {
    return COORDINATE_AXES.slice(0, dimension);
  }
  const spanned = COORDINATE_AXES.filter((_, axis) => sizes[axis] > tolerance);
  const axes = spanned.length === dimension ? spanned : tiltedAxes(nodes, dimension);
  if (farthest(nodes, axes).distance > 2 * tolerance) throw notFlat(dimension, label);
  if (axes.some((axis, k) => axis !== COORDINATE_AXES[k])) {
    const home = dimension === 1 ? "on the x axis" : "in the x-y plane";
    const tidy = (axis: number[]): number[] => axis.map((value) => Number(value.toFixed(7)));
    const directions = axes.map((axis, k) => `${"xy"[k]} along ${describePoint(tidy(axis))}`);
    warn(`${label} was laid ${home}, with ${directions.join(" and ")}.`);
  }
  return axes;
}

/** The shadows of the first coordinate axes that lie well along the points, made orthonormal. */
function tiltedAxes(nodes: PointSet, dimension: number): number[][] {
  const span: number[][] = [];
  while (span.length < dimension) {
    const { place, distance } = farthest(nodes, span);
    // Cells without extent are reported later, with their place.
    if (!(distance > 0)) return COORDINATE_AXES.slice(0, dimension);
    span.push(unit(offsetOf(nodes, place, span)));
  }
  const axes: number[][] = [];
  for (const axis of COORDINATE_AXES) {
    const shadow = axis.map((_, i) => span.reduce((sum, s) => sum + dot(axis, s) * s[i], 0));
    const rest = normalPart(shadow, axes);
    if (Math.hypot(...rest) > 0.5) axes.push(unit(rest));
  }
  return axes.length === dimension ? axes : COORDINATE_AXES.slice(0, dimension);
}

function notFlat(dimension: number, label: string): InputError {
  const reason = "Once any physical group is defined, gmsh saves only the elements of groups";
  return new InputError(
    dimension === 1
      ? `${label} has no 2D cells, only curves that do not lie on one straight line. ` +
          `${reason}: add a Physical Surface and mesh with -2.`
      : `${label} has no 3D cells, only a surface that does not lie in one plane, and weakform ` +
          `does not solve on curved surfaces. ${reason}: if the surface bounds a solid, ` +
          "add a Physical Volume and mesh with -3.",
  );
}

/** The points' coordinates along the axes, times `scale`. */
export function project(points: PointSet, axes: number[][], scale: number): Float64Array {
  const { coordinates, members } = points;
  const width = axes.length;
  const rows = Float64Array.from(axes.flat());
  const projected = new Float64Array(members.length * width);
  for (let place = 0; place < members.length; place++) {
    const x = coordinates[3 * members[place]];
    const y = coordinates[3 * members[place] + 1];
    const z = coordinates[3 * members[place] + 2];
    for (let k = 0; k < width; k++) {
      const along = rows[3 * k] * x + rows[3 * k + 1] * y + rows[3 * k + 2] * z;
      projected[place * width + k] = scale * along;
    }
  }
  return projected;
}
