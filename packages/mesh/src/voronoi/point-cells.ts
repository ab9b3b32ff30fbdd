import { type GroupSelector, type Mesh, oppositeVertex, range } from "../core/index.ts";
import { buildCarrier, type Fan } from "./carrier.ts";
import type {
  BoundaryPieces,
  ControlVolumes,
  FacePieces,
  VolumePieces,
} from "./control-volumes.ts";
import type { PointSet } from "./point-set.ts";

/** The Voronoi cells of given points. Their carrier has no regions, so only `"*"` selects cells. */
export class PointCells implements ControlVolumes {
  readonly mesh: Mesh;
  readonly count: number;
  readonly sites: Int32Array;
  readonly volumeOfCell: Int32Array;
  readonly volumes: Float64Array;
  readonly faces: Int32Array;
  readonly transmissibilities: Float64Array;
  readonly distances: Float64Array;
  readonly negativeFaces = new Int32Array(0);
  /** A corner at each site. */
  readonly #corners: Int32Array;
  readonly #outer: { fan: Fan; measure: number }[] = [];

  constructor(set: PointSet) {
    const { mesh, fans } = buildCarrier(set);
    this.mesh = mesh;
    this.count = set.count;
    this.sites = range(set.count);
    this.volumeOfCell = new Int32Array(mesh.cellCount);
    this.volumes = new Float64Array(set.count);
    this.#corners = new Int32Array(set.count);
    const [faces, transmissibilities, distances]: number[][] = [[], [], []];
    for (const fan of fans) {
      const { site, neighbour, shift, distance, firstCell, endCell } = fan;
      const { base, cone } = measureFan(mesh, fan);
      this.volumeOfCell.fill(site, firstCell, endCell);
      this.volumes[site] += cone;
      this.#corners[site] = firstCell * (mesh.dimension + 1);
      if (shift.some((step) => step !== 0)) this.#outer.push({ fan, measure: base });
      if (neighbour < site) continue;
      faces.push(site, neighbour);
      transmissibilities.push(base / distance);
      distances.push(distance);
    }
    this.faces = Int32Array.from(faces);
    this.transmissibilities = Float64Array.from(transmissibilities);
    this.distances = Float64Array.from(distances);
  }

  pieces(regions: GroupSelector = "*"): VolumePieces {
    this.mesh.select(regions, this.mesh.dimension);
    return { corners: this.#corners, measures: this.volumes };
  }

  facePieces(regions?: GroupSelector): FacePieces {
    const { corners } = this.pieces(regions);
    const { faces, transmissibilities, distances } = this;
    return { corners: faces.map((volume) => corners[volume]), transmissibilities, distances };
  }

  boundaryPieces(groups: GroupSelector | Int32Array, regions: GroupSelector = "*"): BoundaryPieces {
    const { dimension, topology } = this.mesh;
    this.mesh.select(regions, dimension);
    const chosen = new Set(
      groups instanceof Int32Array ? groups : this.mesh.select(groups, dimension - 1),
    );
    const { ofCell } = topology.entities(dimension - 1);
    const cornerOf = (fan: Fan): number => fan.firstCell * (dimension + 1);
    const facetOf = (fan: Fan): number => ofCell[cornerOf(fan) + oppositeVertex(dimension, 0)];
    const pieces = this.#outer.filter(({ fan }) => chosen.has(facetOf(fan)));
    return {
      corners: Int32Array.from(pieces, ({ fan }) => cornerOf(fan)),
      facets: Int32Array.from(pieces, ({ fan }) => facetOf(fan)),
      measures: Float64Array.from(pieces, ({ measure }) => measure),
      distances: Float64Array.from(pieces, ({ fan }) => heightOf(fan)),
    };
  }
}

/** The distance from the site to the face. */
function heightOf({ neighbour, distance }: Fan): number {
  return neighbour < 0 ? distance : distance / 2;
}

/** The measures of a face and of the cone from it to its site; round an axis, by Pappus's rule. */
function measureFan(mesh: Mesh, fan: Fan): { base: number; cone: number } {
  const { dimension, coordinates, cells, axisymmetric } = mesh;
  let base = 0;
  for (let cell = fan.firstCell; cell < fan.endCell; cell++) base += farFacetMeasure(mesh, cell);
  const cone = (base * heightOf(fan)) / dimension;
  if (!axisymmetric) return { base, cone };
  // In one and two dimensions a fan is a single cell.
  const corners = cells.subarray(fan.firstCell * (dimension + 1), fan.endCell * (dimension + 1));
  const circumference = (vertices: Int32Array): number =>
    (2 * Math.PI * vertices.reduce((sum, k) => sum + coordinates[k * dimension], 0)) /
    vertices.length;
  return { base: base * circumference(corners.subarray(1)), cone: cone * circumference(corners) };
}

/** The measure of the facet opposite a cell's vertex 0. */
function farFacetMeasure({ dimension, coordinates, cells }: Mesh, cell: number): number {
  const first = cell * (dimension + 1) + 1;
  const side = (k: number, axis: number): number =>
    coordinates[cells[first + k] * dimension + axis] - coordinates[cells[first] * dimension + axis];
  if (dimension < 3) return dimension === 1 ? 1 : Math.hypot(side(1, 0), side(1, 1));
  const normal = (i: number, j: number): number =>
    side(1, i) * side(2, j) - side(1, j) * side(2, i);
  return Math.hypot(normal(1, 2), normal(2, 0), normal(0, 1)) / 2;
}
