import { describe, InputError, requireInteger } from "@weakform/diagnostics";
import { CellMap } from "./cell-map.ts";
import { range } from "./entities.ts";
import { gaussRule, type Rule } from "./gauss-rule.ts";
import { findGroups, type Group, type GroupSelector } from "./groups.ts";
import type { Mesh } from "./mesh.ts";
import { localEntities, referenceMeasure } from "./simplex.ts";
import { determinant } from "./small-matrix.ts";

/** Rules on a curved edge or face double until they agree this well, or have this many points. */
const AGREEMENT = 1e-12;
const MOST_POINTS = 128;

/** The measure of one group, as `mesh.measure` gives it. Members that no cell has count as zero. */
export function groupMeasure(mesh: Mesh, group: Group): number {
  return totalMeasure(mesh, group.dimension, mesh.entitiesOf(group));
}

/** The work of `mesh.measure`. */
export function selectionMeasure(mesh: Mesh, selector?: GroupSelector, dimension?: number): number {
  if (selector === undefined) return totalMeasure(mesh, mesh.dimension, range(mesh.cellCount));
  const chosen = dimension ?? dimensionOf(mesh, selector);
  requireInteger("The dimension of a group", chosen, { from: 0, to: mesh.dimension });
  return totalMeasure(mesh, chosen, mesh.select(selector, chosen));
}

/** The one dimension in which every key of the selector names a group. */
function dimensionOf(mesh: Mesh, selector: GroupSelector): number {
  const all = [...range(mesh.dimension + 1)];
  const candidates = [selector].flat().map((key) => {
    if (key === "*") return [mesh.dimension - 1];
    const found = findGroups(mesh.groups, key, all);
    const byName = found[0].name === key;
    const matches = byName ? found : mesh.groups.filter(({ tag }) => tag === found[0].tag);
    return matches.map((group) => group.dimension);
  });
  const common = all.filter((dimension) => candidates.every((list) => list.includes(dimension)));
  if (common.length === 1) return common[0];
  throw new InputError(
    common.length === 0
      ? `The groups ${describe(selector)} differ in dimension. Measure them one by one.`
      : `${describe(selector)} stands for groups of dimension ${common.join(" and ")}. ` +
          `Say which, as in measure(${describe(selector)}, ${common[0]}).`,
  );
}

function totalMeasure(mesh: Mesh, dimension: number, entities: Int32Array): number {
  const { count, ofCell } = mesh.topology.entities(dimension);
  const gauge = new Gauge(mesh, dimension);
  const perCell = localEntities(mesh.dimension, dimension).length;
  const pending = new Uint8Array(count);
  for (const entity of entities) pending[entity] = 1;
  // Kahan's sum: a plain one loses five digits over a million equal cells.
  let total = 0;
  let lost = 0;
  for (let use = 0; use < ofCell.length; use++) {
    if (pending[ofCell[use]] === 0) continue;
    pending[ofCell[use]] = 0;
    const term = gauge.measure(Math.floor(use / perCell), use % perCell) - lost;
    const sum = total + term;
    lost = sum - total - term;
    total = sum;
  }
  return total;
}

/** Measures the entities of one dimension through the map of a cell that has them. */
class Gauge {
  readonly #mesh: Mesh;
  readonly #dimension: number;
  readonly #map: CellMap;
  readonly #rules: Rule[] = [];
  readonly #reference = new Float64Array(3);
  readonly #position = new Float64Array(3);
  readonly #jacobian = new Float64Array(9);
  readonly #tangents = new Float64Array(6);

  constructor(mesh: Mesh, dimension: number) {
    this.#mesh = mesh;
    this.#dimension = dimension;
    this.#map = new CellMap(mesh);
    // The centroid is exact on a straight entity, also when weighted by the radius.
    const centroid = new Array<number>(dimension).fill(1 / (dimension + 1));
    this.#rules[1] = [{ point: centroid, weight: referenceMeasure(dimension) }];
  }

  measure(cell: number, local: number): number {
    const { dimension, order } = this.#mesh;
    const corners = localEntities(dimension, this.#dimension)[local];
    if (order === 1) return this.#integrate(cell, corners, 1);
    // Exact on a cell, where the integrand is a polynomial; on an edge or face it is a square root.
    let count = Math.ceil((3 * order) / 2);
    let value = this.#integrate(cell, corners, count);
    while (this.#dimension < dimension && 2 * count <= MOST_POINTS) {
      const coarser = value;
      count *= 2;
      value = this.#integrate(cell, corners, count);
      if (Math.abs(value - coarser) <= AGREEMENT * value) break;
    }
    return value;
  }

  #integrate(cell: number, corners: readonly number[], count: number): number {
    this.#rules[count] ??= gaussRule(this.#dimension, count);
    let sum = 0;
    for (const { point, weight } of this.#rules[count]) {
      this.#embed(corners, point);
      this.#map.jacobian(cell, this.#reference, this.#jacobian);
      sum += weight * this.#stretch(corners) * this.#circumference(cell);
    }
    return Math.abs(sum);
  }

  /** Turns a point of the entity into a point of its cell. */
  #embed(corners: readonly number[], point: readonly number[]): void {
    for (let k = 0; k < 3; k++) this.#reference[k] = 0;
    let rest = 1;
    for (let k = 0; k < point.length; k++) {
      this.#reference[corners[k + 1] - 1] = point[k];
      rest -= point[k];
    }
    if (corners[0] > 0) this.#reference[corners[0] - 1] = rest;
  }

  #circumference(cell: number): number {
    if (!this.#mesh.axisymmetric) return 1;
    this.#map.point(cell, this.#reference, this.#position);
    return 2 * Math.PI * this.#position[0];
  }

  /** The entity's measure per unit of reference measure; signed for a cell. */
  #stretch(corners: readonly number[]): number {
    const { dimension } = this.#mesh;
    if (this.#dimension === 0) return 1;
    if (this.#dimension === dimension) return determinant(dimension, this.#jacobian);
    const t = this.#tangents;
    for (let axis = 0; axis < dimension; axis++) {
      const row = axis * dimension - 1;
      const start = corners[0] === 0 ? 0 : this.#jacobian[row + corners[0]];
      for (let k = 0; k < this.#dimension; k++) {
        t[3 * k + axis] = this.#jacobian[row + corners[k + 1]] - start;
      }
    }
    if (this.#dimension === 1) return Math.hypot(t[0], t[1], t[2]);
    return Math.hypot(
      t[1] * t[5] - t[2] * t[4],
      t[2] * t[3] - t[0] * t[5],
      t[0] * t[4] - t[1] * t[3],
    );
  }
}
