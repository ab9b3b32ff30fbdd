import { InputError } from "@weakform/diagnostics";
import {
  type Ancestry,
  ancestry,
  CellMap,
  describePoint,
  locator,
  type Mesh,
} from "@weakform/mesh";
import { flagsOf } from "../integration/places.ts";
import { diametersOf } from "../lowering/mesh-carriers.ts";
import type { Locations, PointSet } from "./point-values.ts";

/** Two meshes of one curved wall differ by h²/8R. This share of h allows for radii down to h/2. */
const REACH = 0.25;

const ADVICE = "Put the new element on the same regions, with .on(regions).";

/** Where points lie in another mesh, within its `support` cells if those are given. */
export function sourcesOf(points: PointSet, source: Mesh, support?: Int32Array): Locations {
  if (source.dimension !== points.mesh.dimension) {
    throw new InputError(
      `A field of dimension ${source.dimension} cannot go to a mesh of dimension ${points.mesh.dimension}.`,
    );
  }
  const lineage = lineageOf(points.mesh, source);
  if (!lineage) return locate(points, source, support);
  const found = lineage.reduce(inParents, points);
  const lives = support && flagsOf(support, source.cellCount);
  if (!lives || found.cells.every((cell) => lives[cell] === 1)) return found;
  throw new InputError(`The field does not live in all the regions that it is to go to. ${ADVICE}`);
}

/** The refinements that lead back from one mesh to another, if any do. */
function lineageOf(fine: Mesh, coarse: Mesh): Ancestry[] | undefined {
  if (fine === coarse) return [];
  const origin = ancestry(fine);
  const earlier = origin && lineageOf(origin.coarse, coarse);
  return earlier && [origin, ...earlier];
}

function inParents(
  { cells, references }: Locations,
  { coarse, parent, corners }: Ancestry,
): Locations {
  const { dimension } = coarse;
  const inParent = new Float64Array(references.length);
  for (let point = 0; point < cells.length; point++) {
    for (let axis = 0; axis < dimension; axis++) {
      const first = cells[point] * (dimension + 1) * dimension + axis;
      let value = corners[first];
      for (let k = 0; k < dimension; k++) {
        value +=
          references[point * dimension + k] *
          (corners[first + (k + 1) * dimension] - corners[first]);
      }
      inParent[point * dimension + axis] = value;
    }
  }
  return { cells: cells.map((cell) => parent[cell]), references: inParent };
}

function locate(points: PointSet, source: Mesh, support?: Int32Array): Locations {
  const { mesh, perCell } = points;
  const { dimension } = mesh;
  const [finder, map] = [locator(source, support), new CellMap(mesh)];
  const [here, there] = [diametersOf(mesh).values, diametersOf(source).values];
  const cells = new Int32Array(points.cells.length);
  const references = new Float64Array(points.references.length);
  const [position, reference] = [new Float64Array(dimension), new Float64Array(dimension)];
  const centre = new Float64Array(dimension).fill(1 / (dimension + 1));
  let hint = -1;
  for (let point = 0; point < cells.length; point++) {
    const cell = points.cells[point];
    // Starting from the cell's centre picks the right side of a jump that both meshes follow.
    if (point % perCell === 0) {
      map.point(cell, centre, position);
      hint = finder.nearest(position, reference, hint);
    }
    for (let k = 0; k < dimension; k++) reference[k] = points.references[point * dimension + k];
    map.point(cell, reference, position);
    cells[point] = finder.nearest(position, reference, hint);
    references.set(reference, point * dimension);
    if (finder.distance <= REACH * Math.max(here[cell], there[cells[point]])) continue;
    throw new InputError(
      `The point ${describePoint(position)} of the new mesh lies ${finder.distance.toPrecision(3)} ` +
        `outside the field's ${support ? `regions. ${ADVICE}` : "mesh. Both must cover one domain, at one scale."}`,
    );
  }
  return { cells, references };
}
