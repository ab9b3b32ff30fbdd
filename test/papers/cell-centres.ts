import { type ControlVolumes, voronoi } from "@weakform/mesh";

/** The centres of the cells of a uniform grid on a line or a square that starts at `origin`. */
export function centresOf(dimension: number, width: number, cells: number, origin = 0): number[][] {
  return Array.from({ length: cells ** dimension }, (_, k) =>
    Array.from(
      { length: dimension },
      (_, axis) => origin + ((Math.floor(k / cells ** axis) % cells) + 0.5) * (width / cells),
    ),
  );
}

/** The cells of that grid, on which two-point fluxes are cell-centred finite differences. */
export function uniformCells(
  dimension: number,
  width: number,
  cells: number,
  { origin = 0, periodic = false } = {},
): ControlVolumes {
  const box = { size: new Array(dimension).fill(width), origin: new Array(dimension).fill(origin) };
  return voronoi({ points: centresOf(dimension, width, cells, origin), box, periodic });
}

/** The values of a field at the sites of some control volumes. */
export function atSites(
  { mesh, sites }: ControlVolumes,
  field: { at(point: number[]): number },
): number[] {
  const { coordinates, dimension } = mesh;
  return Array.from(sites, (site) =>
    field.at([...coordinates.subarray(site * dimension, (site + 1) * dimension)]),
  );
}

/** The greatest of some numbers less the least. */
export function spread(values: readonly number[]): number {
  return Math.max(...values) - Math.min(...values);
}
