import { lattice, localEntities, type Mesh, range } from "@weakform/mesh";

/** Numbers for the lattice points of all cells. A slot is cell · (points per cell) + place. */
export interface Numbering {
  readonly count: number;
  readonly pointOfSlot: Int32Array;
}

/** Gives each cell points of its own, so that a field can jump between cells. */
export function separatePoints(mesh: Mesh, order: number): Numbering {
  const count = mesh.cellCount * lattice(mesh.dimension, order).length;
  return { count, pointOfSlot: range(count) };
}

/** Gives neighbours the same points where they meet. The mesh's vertices keep their numbers. */
export function sharedPoints(mesh: Mesh, order: number): Numbering {
  const perCell = lattice(mesh.dimension, order).length;
  const pointOfSlot = new Int32Array(mesh.cellCount * perCell);
  let count = 0;
  let firstPlace = 0;
  for (let dimension = 0; dimension <= Math.min(mesh.dimension, order - 1); dimension++) {
    const entities = mesh.topology.entities(dimension);
    const local = localEntities(mesh.dimension, dimension).length;
    const inner = lattice(dimension, order).filter((point) => !point.includes(0)).length;
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      let slot = cell * perCell + firstPlace;
      for (let k = 0; k < local; k++) {
        const first = count + entities.ofCell[cell * local + k] * inner;
        for (let point = first; point < first + inner; point++) pointOfSlot[slot++] = point;
      }
    }
    count += entities.count * inner;
    firstPlace += local * inner;
  }
  return { count, pointOfSlot };
}
