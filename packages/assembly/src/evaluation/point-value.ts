import { describe, InputError, requireFinite, requireInteger } from "@weakform/diagnostics";
import { locator, Mesh, range } from "@weakform/mesh";
import type { Rank } from "../elements/index.ts";
import { diametersOf } from "../lowering/mesh-carriers.ts";
import type { Lowerable } from "../lowering/scope.ts";
import { PointEvaluator } from "./scattered-points.ts";
import { meshOf, supportOf } from "./traits.ts";

type Probe = (point: ArrayLike<number>) => Float64Array;

/** A point of the true curve may lie outside a curved cell by up to this part of the cell's size. */
const CURVE_GAP = 2e-3;

const probes = new WeakMap<Lowerable, Probe>();

/** The value of an expression at a point. A vector has no hoop component, while a tensor has. */
export function valueAt(
  expression: Lowerable,
  rank: Rank,
  point: ArrayLike<number>,
): number | number[] | number[][] {
  if (typeof point?.length !== "number") {
    throw new InputError(
      `A point is a list of coordinates, such as [0.5, 0.5], but got ${describe(point)}.`,
    );
  }
  for (const coordinate of Array.from(point)) requireFinite("A coordinate", coordinate);
  const probe = probes.get(expression) ?? probeOf(expression);
  probes.set(expression, probe);
  const values = Array.from(probe(point));
  if (rank === "scalar") return values[0];
  if (rank === "vector") return values.slice(0, point.length);
  const size = Math.round(Math.sqrt(values.length));
  return Array.from({ length: size }, (_, row) => values.slice(row * size, (row + 1) * size));
}

function probeOf(expression: Lowerable): Probe {
  const mesh = meshOf([expression]);
  if (!mesh) return (point) => withoutMesh(expression, point);
  const evaluator = new PointEvaluator(expression, mesh);
  const support = supportOf([expression]);
  const finder = locator(mesh, support);
  return (point) => {
    if (point.length !== mesh.dimension) {
      throw new InputError(
        `The point has ${point.length} coordinates, but the mesh has dimension ${mesh.dimension}.`,
      );
    }
    const reference = new Float64Array(mesh.dimension);
    const cell = finder.nearest(point, reference);
    const isNear = (): boolean =>
      mesh.curved !== undefined && finder.distance <= CURVE_GAP * diametersOf(mesh).values[cell];
    if (cell >= 0 && (finder.distance === 0 || isNear()))
      return evaluator.evaluate(Int32Array.of(cell), reference);
    throw new InputError(
      `The point ${describe(Array.from(point))} lies outside the ${support ? "regions where the field lives" : "mesh"}. ` +
        "Coordinates are in the mesh's units, after its scale.",
    );
  };
}

/** An expression that holds no field is evaluated on one cell that has the point as a vertex. */
function withoutMesh(expression: Lowerable, point: ArrayLike<number>): Float64Array {
  const dimension = point.length;
  requireInteger("The number of coordinates", dimension, { from: 1, to: 3 });
  const coordinates = Float64Array.from({ length: dimension * (dimension + 1) }, (_, k) => {
    const [vertex, axis] = [Math.floor(k / dimension), k % dimension];
    return point[axis] + Number(vertex === axis + 1);
  });
  const cell = new Mesh({ dimension, coordinates, cells: range(dimension + 1) });
  return new PointEvaluator(expression, cell).evaluate(
    Int32Array.of(0),
    new Float64Array(dimension),
  );
}
