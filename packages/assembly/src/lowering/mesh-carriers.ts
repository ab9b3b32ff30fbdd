import { type GroupSelector, type Mesh, range } from "@weakform/mesh";
import { discontinuous, lagrangeBasis } from "../elements/index.ts";
import { entitiesAt } from "../integration/places.ts";
import type { Carrier } from "../symbolic/node.ts";

/** Wraps a computation so that it is done once for each mesh. */
export function perMesh<Value>(compute: (mesh: Mesh) => Value): (mesh: Mesh) => Value {
  const known = new WeakMap<Mesh, Value>();
  return (mesh) => {
    const value = known.get(mesh) ?? compute(mesh);
    known.set(mesh, value);
    return value;
  };
}

/** The map from the reference cell, as a field with one copy per axis. */
export const shapeOf: (mesh: Mesh) => Carrier = perMesh((mesh) => {
  const { dimension, curved } = mesh;
  return {
    mesh,
    basis: lagrangeBasis(dimension, mesh.order),
    cellDofs: curved ? range(curved.nodes.length / dimension) : mesh.cells,
    copies: dimension,
    values: curved?.nodes ?? mesh.coordinates,
    continuous: true,
  };
});

/** The numbers of all cells. */
export function allCells(mesh: Mesh): Int32Array {
  return mesh.topology.entities(mesh.dimension).ofCell;
}

/** One value per cell, as a field. */
export function cellwise(mesh: Mesh, values: Float64Array): Carrier {
  const basis = discontinuous(0).basis(mesh.dimension);
  return { mesh, basis, cellDofs: allCells(mesh), copies: 1, values, continuous: false };
}

/** Each cell's longest edge. */
export const diametersOf: (mesh: Mesh) => Carrier = perMesh((mesh) => {
  const { dimension, cells, coordinates } = mesh;
  const corners = dimension + 1;
  const squares = new Float64Array(mesh.cellCount);
  for (let from = 0; from < cells.length; from++) {
    const cell = Math.floor(from / corners);
    for (let to = from + 1; to < (cell + 1) * corners; to++) {
      let square = 0;
      for (let axis = 0; axis < dimension; axis++) {
        const start = coordinates[cells[from] * dimension + axis];
        square += (coordinates[cells[to] * dimension + axis] - start) ** 2;
      }
      squares[cell] = Math.max(squares[cell], square);
    }
  }
  return cellwise(mesh, squares.map(Math.sqrt));
});

const indicators = perMesh(() => new Map<string, Carrier>());

/** 1 in the chosen regions and 0 elsewhere. */
export function indicatorOf(mesh: Mesh, regions: GroupSelector): Carrier {
  const key = JSON.stringify(regions);
  let carrier = indicators(mesh).get(key);
  if (!carrier) {
    carrier = cellwise(mesh, new Float64Array(mesh.cellCount));
    for (const cell of entitiesAt(mesh, regions, mesh.dimension)) carrier.values[cell] = 1;
    indicators(mesh).set(key, carrier);
  }
  return carrier;
}

/** Radii below this are round-off of zero. */
export const axisTolerance: (mesh: Mesh) => number = perMesh(({ coordinates }) => {
  return 1e-12 * coordinates.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
});

/** The boundary facets that lie on the axis of an axisymmetric mesh. */
export const axisFacets: (mesh: Mesh) => Int32Array = perMesh((mesh) => {
  if (!mesh.axisymmetric) return new Int32Array(0);
  const { dimension, coordinates, topology } = mesh;
  const onAxis = (vertex: number): boolean =>
    coordinates[vertex * dimension] <= axisTolerance(mesh);
  return topology.boundaryFacets.filter((facet) =>
    topology.verticesOf(dimension - 1, facet).every(onAxis),
  );
});
