import { type ControlVolumes, type FacePieces, type Mesh, oppositeVertex } from "@weakform/mesh";

/** Lengths and cosines that agree to this fraction are taken for the same. */
const ROUND_OFF = 1e-8;

/** The unit normal of each face, `dimension` numbers each, from its first corner to its second. */
export function faceNormals(
  volumes: ControlVolumes,
  { corners, distances }: FacePieces,
): Float64Array {
  const { dimension, cells, coordinates, periodic } = volumes.mesh;
  const normals = new Float64Array(distances.length * dimension);
  const wrapped = volumes.volumeOfCell && periodic.length > 0 && new WrappedNormals(volumes);
  for (let face = 0; face < distances.length; face++) {
    const [inside, outside] = [corners[2 * face], corners[2 * face + 1]];
    for (let axis = 0; axis < dimension; axis++) {
      const from = coordinates[cells[inside] * dimension + axis];
      const to = coordinates[cells[outside] * dimension + axis];
      normals[face * dimension + axis] = (to - from) / distances[face];
    }
    if (wrapped) normals.set(wrapped.next(inside, outside, distances[face]), face * dimension);
  }
  return normals;
}

/** The unit normal of a facet, out of the cell of a corner, by Gram-Schmidt on the cell's edges. */
export function outwardNormal(mesh: Mesh, facet: number, corner: number): number[] {
  const [first, ...others] = mesh.topology.verticesOf(mesh.dimension - 1, facet);
  const cell = mesh.topology.verticesOf(mesh.dimension, cellOf(mesh, corner));
  const opposite = cell.filter((vertex) => vertex !== first && !others.includes(vertex));
  const frame: number[][] = [];
  for (const vertex of [...others, ...opposite]) {
    const step = difference(mesh, vertex, first);
    for (const direction of frame) {
      const along = dotProduct(direction, step);
      for (const [axis, part] of direction.entries()) step[axis] -= along * part;
    }
    frame.push(unit(step));
  }
  return frame[mesh.dimension - 1];
}

/** The cell that a corner, or a side of a facet, belongs to. */
export function cellOf({ dimension }: Mesh, corner: number): number {
  return Math.floor(corner / (dimension + 1));
}

/** Every sum of the periods, each taken −1, 0 or 1 times. */
function periodicShifts({ dimension, periodic }: Mesh): number[][] {
  let shifts = [new Array<number>(dimension).fill(0)];
  for (const { translation } of periodic) {
    shifts = [0, 1, -1].flatMap((times) =>
      shifts.map((shift) => shift.map((part, axis) => part + times * translation[axis])),
    );
  }
  return shifts;
}

/** Finds the normals of faces between given points in a periodic box, face after face. */
class WrappedNormals {
  readonly #volumes: ControlVolumes;
  readonly #shifts: readonly number[][];
  /** By corner, the ambiguous normals that have been given out. */
  readonly #taken = new Map<number, number[][]>();

  constructor(volumes: ControlVolumes) {
    this.#volumes = volumes;
    this.#shifts = periodicShifts(volumes.mesh);
  }

  /**
   * The direction to the image of the other site that lies at the face's distance. With two cells to
   * a period several do, and their faces come in the order of the carrier's cells.
   */
  next(inside: number, outside: number, distance: number): number[] {
    const { mesh } = this.#volumes;
    const step = difference(mesh, mesh.cells[inside], mesh.cells[outside]);
    const images = this.#shifts
      .map((shift) => step.map((part, axis) => part + shift[axis]))
      .filter((image) => Math.abs(Math.hypot(...image) / distance - 1) < ROUND_OFF)
      .map(unit);
    if (images.length === 1) return images[0];
    const taken = this.#taken.get(inside) ?? [];
    const free = images.filter((image) => !taken.some((other) => areAligned(image, other)));
    const [normal] = this.#sidesRound(inside).flatMap((side) =>
      free.filter((image) => areAligned(image, side)),
    );
    this.#taken.set(inside, [...taken, normal]);
    return normal;
  }

  /** The normals of the facets that face a corner's site. The cells of a volume are consecutive. */
  #sidesRound(corner: number): number[][] {
    const { mesh, volumeOfCell = new Int32Array(0) } = this.#volumes;
    const { dimension, topology } = mesh;
    const local = oppositeVertex(dimension, corner % (dimension + 1));
    let cell = cellOf(mesh, corner);
    const volume = volumeOfCell[cell];
    while (volumeOfCell[cell - 1] === volume) cell--;
    const normals: number[][] = [];
    for (; volumeOfCell[cell] === volume; cell++) {
      const side = cell * (dimension + 1) + local;
      normals.push(outwardNormal(mesh, topology.entities(dimension - 1).ofCell[side], side));
    }
    return normals;
  }
}

function areAligned(a: readonly number[], b: readonly number[]): boolean {
  return dotProduct(a, b) > 1 - ROUND_OFF;
}

function difference({ dimension, coordinates }: Mesh, from: number, to: number): number[] {
  return Array.from(
    { length: dimension },
    (_, axis) => coordinates[to * dimension + axis] - coordinates[from * dimension + axis],
  );
}

function dotProduct(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, part, axis) => sum + part * b[axis], 0);
}

function unit(vector: number[]): number[] {
  const length = Math.hypot(...vector);
  return vector.map((part) => part / length);
}
