import { InputError, warn } from "@weakform/diagnostics";
import { type GroupSelector, type Mesh, representatives } from "@weakform/mesh";

/** A vertex whose Θ is below this is singular but for the rounding of its coordinates. */
const SINGULAR = 1e-6;
/** The inf-sup constant falls in proportion to Θ; this is about 3° from singular. */
const NEARLY_SINGULAR = 0.05;

/** Throws unless the Scott-Vogelius pair of this degree is known to be stable on the regions. */
export function checkScottVogeliusMesh(degree: number, mesh: Mesh, regions?: GroupSelector): void {
  const name = `scottVogelius(${degree})`;
  const cells = mesh.select(regions ?? "*", mesh.dimension);
  if (degree < mesh.dimension) {
    throw new InputError(
      `${name} is unstable on tetrahedra, where the degree must be at least 3. ` +
        "Use scottVogelius(3) on barycentricSplit(mesh), or taylorHood(2).",
    );
  }
  if (!isBarycentricSplit(mesh, cells)) {
    if (mesh.dimension === 3 || degree < 4) throw needsSplit(name, mesh.dimension);
    checkSingularVertices(name, mesh, cells);
  }
  if (mesh.curved || mesh.axisymmetric) {
    warn(
      `${name} loses its exact divergence on ${mesh.curved ? "a curved" : "an axisymmetric"} ` +
        "mesh: the velocity's divergence is no longer a polynomial, so it vanishes only weakly.",
    );
  }
}

function needsSplit(name: string, dimension: number): InputError {
  const higherDegree = dimension === 2 ? "scottVogelius(4), " : "";
  return new InputError(
    `${name} needs a mesh whose cells are each split at an inner point; on others the pressure ` +
      "may have spurious modes and the velocity may lock. Use barycentricSplit(mesh), " +
      `${higherDegree}or taylorHood(2), which needs no split.`,
  );
}

/**
 * Whether every cell touches the centre of a split simplex: a vertex with d + 1 cells and only
 * d + 1 neighbours. Any inner point serves as the centre (Guzmán and Neilan 2018).
 */
export function isBarycentricSplit(mesh: Mesh, cells: Int32Array): boolean {
  const corners = mesh.dimension + 1;
  const verticesOf = (cell: number): Int32Array => mesh.topology.verticesOf(mesh.dimension, cell);
  const cellCounts = new Int32Array(mesh.vertexCount);
  const stars = new Int32Array(mesh.vertexCount * corners);
  for (const cell of cells) {
    for (const vertex of verticesOf(cell)) {
      const place = cellCounts[vertex]++;
      if (place < corners) stars[vertex * corners + place] = cell;
    }
  }
  const isCentre = cellCounts.map((count, vertex) => {
    if (count !== corners) return 0;
    const star = [...stars.subarray(vertex * corners, (vertex + 1) * corners)];
    return Number(new Set(star.flatMap((cell) => [...verticesOf(cell)])).size === corners + 1);
  });
  return cells.every((cell) => verticesOf(cell).some((vertex) => isCentre[vertex] === 1));
}

function checkSingularVertices(name: string, mesh: Mesh, cells: Int32Array): void {
  const measures = distancesFromSingular(mesh, cells);
  const worst = measures.reduce((least, theta, k) => (theta < measures[least] ? k : least), 0);
  if (measures[worst] >= NEARLY_SINGULAR) return;
  const singular = measures[worst] < SINGULAR;
  const count = measures.filter((theta) => theta < (singular ? SINGULAR : NEARLY_SINGULAR)).length;
  const position = Array.from(mesh.coordinates.subarray(2 * worst, 2 * worst + 2), (coordinate) =>
    Number(coordinate.toPrecision(6)),
  );
  const where = `vertex at (${position.join(", ")})${count > 1 ? ` and ${count - 1} more` : ""}`;
  const fix = "Use barycentricSplit(mesh), or move the vertex or flip an edge there.";
  if (singular) {
    throw new InputError(
      `${name} is unstable on this mesh, which has a singular ${where}: all edges that meet ` +
        `there lie on two straight lines, which leaves a spurious pressure mode. ${fix}`,
    );
  }
  warn(
    `${name} may give a poor pressure on this mesh, which has a nearly singular ${where}: ` +
      `all edges that meet there lie close to two straight lines. ${fix}`,
  );
}

/**
 * Θ = max |sin(θ + θ′)| at each vertex, over the angles of adjacent triangles there (Guzmán and
 * Scott 2019). It is 0 at a singular vertex, and infinite at one that the cells do not touch.
 * Periodic partners count as one vertex.
 */
function distancesFromSingular(mesh: Mesh, cells: Int32Array): Float64Array {
  const { topology } = mesh;
  const representative = representatives(mesh.vertexCount, mesh.periodic);
  const measures = new Float64Array(mesh.vertexCount).fill(Infinity);
  const chosen = new Uint8Array(mesh.cellCount);
  for (const cell of cells) {
    chosen[cell] = 1;
    for (const vertex of topology.verticesOf(2, cell)) measures[representative[vertex]] = 0;
  }
  const sides = topology.facetSides;
  const join = (edge: number, side: number, otherEdge: number, otherSide: number): void => {
    const [cell, otherCell] = [Math.floor(side / 3), Math.floor(otherSide / 3)];
    if (otherSide < 0 || !chosen[cell] || !chosen[otherCell]) return;
    for (const [end, vertex] of topology.verticesOf(1, edge).entries()) {
      const partner = topology.verticesOf(1, otherEdge)[end];
      const angle = angleAt(mesh, cell, vertex) + angleAt(mesh, otherCell, partner);
      const joined = representative[vertex];
      measures[joined] = Math.max(measures[joined], Math.abs(Math.sin(angle)));
    }
  };
  for (let edge = 0; edge < sides.length / 2; edge++) {
    join(edge, sides[2 * edge], edge, sides[2 * edge + 1]);
  }
  for (const { source, image } of topology.periodicPairs(1)) {
    for (const [k, edge] of source.entries()) {
      join(edge, sides[2 * edge], image[k], sides[2 * image[k]]);
    }
  }
  return measures;
}

/** The angle of a triangle at one of its vertices. */
function angleAt({ coordinates, topology }: Mesh, cell: number, vertex: number): number {
  const others = topology.verticesOf(2, cell).filter((other) => other !== vertex);
  const [a, b] = Array.from(others, (other) => ({
    x: coordinates[2 * other] - coordinates[2 * vertex],
    y: coordinates[2 * other + 1] - coordinates[2 * vertex + 1],
  }));
  return Math.atan2(Math.abs(a.x * b.y - a.y * b.x), a.x * b.x + a.y * b.y);
}
