// Electro-osmosis on Voronoi volumes, after Fuhrmann, Guhlke, Merdon, Linke and Müller (2022). They
// print no sizes or data for their channel, so these are ours.
import { extremes, grad, quadraticBubble, type StokesPair, x, y } from "@weakform/assembly";
import { defineFlow, flow, newtonian } from "@weakform/flow";
import {
  createMesh,
  line,
  type Mesh,
  range,
  rectangle,
  repairDelaunay,
  triangulate,
  unitSquare,
  voronoi,
} from "@weakform/mesh";
import { electrolyte, scharfetterGummel, solvation } from "@weakform/pnp";
import { carrierOf } from "../../packages/pnp/src/coupling/carriage.ts";
import { faceFluxes } from "../../packages/pnp/src/schemes/volumes/flow/face-fluxes.ts";
import { solenoidalFlow } from "../../packages/pnp/src/schemes/volumes/flow/solenoidal-flow.ts";
import { exactPlanarCharge, type Shell } from "./solvated-layer.ts";

export const NM = 1e-9;
const [PERMITTIVITY, VISCOSITY] = [78.49, 8.9e-4];
const water = newtonian({ viscosity: VISCOSITY, density: 0 });
const unitFluid = newtonian({ viscosity: 1, density: 0 });

function brine({ bound, closure }: Shell) {
  return {
    temperature: 298.15,
    relativePermittivity: PERMITTIVITY,
    species: {
      cation: { valence: 1, diffusivity: 2e-9, bulk: 1000 },
      anion: { valence: -1, diffusivity: 2e-9, bulk: 1000 },
    },
    activity:
      bound === undefined
        ? undefined
        : solvation({ solventConcentration: 55_400, solvationNumbers: bound, closure }),
    scheme: scharfetterGummel(),
  };
}

function largest(values: Float64Array): number {
  return Math.max(...extremes(values).map(Math.abs));
}

/** The greatest velocity that the force ∇(x³ + y³) stirs up in a closed square. */
export async function stirredByGradient(pressureRobust: boolean): Promise<number> {
  const bodyForce = grad(x.pow(3).plus(y.pow(3)));
  const options = { fluid: unitFluid, elements: quadraticBubble(), pressureRobust, bodyForce };
  return largest((await flow({ mesh: unitSquare(4), ...options }).steady()).velocity.values);
}

/** A Delaunay mesh of the unit square, a grid whose inner vertices are shaken until many cells are obtuse. */
export function shakenSquare(divisions: number): Mesh {
  const { coordinates, cells } = unitSquare(divisions);
  const shaken = coordinates.map((value, k) => {
    const isFree = Math.abs(value - 0.5) < 0.5 - 1.5 / divisions;
    return isFree ? value + (0.24 * Math.sin(k * k)) / divisions : value;
  });
  return repairDelaunay(createMesh({ dimension: 2, coordinates: shaken, cells }));
}

/** The part of the triangles that have an angle above 95°. */
export function obtusePart({ coordinates, cells, cellCount }: Mesh): number {
  const isObtuse = (corner: number): boolean => {
    const [a, b] = [1, 2].map((step) => {
      const other = cells[corner - (corner % 3) + ((corner + step) % 3)];
      return [0, 1].map((k) => coordinates[2 * other + k] - coordinates[2 * cells[corner] + k]);
    });
    const cosine = (a[0] * b[0] + a[1] * b[1]) / Math.hypot(...a) / Math.hypot(...b);
    return cosine < Math.cos((95 * Math.PI) / 180);
  };
  return cells.filter((_, corner) => isObtuse(corner)).length / cellCount;
}

/** The largest net flux out of a control volume over the largest face flux, in a fluid stirred between walls. */
export async function volumeImbalance(mesh: Mesh, elements?: StokesPair): Promise<number> {
  const given = { mesh, fluid: unitFluid, elements, bodyForce: [y.pow(2).plus(1), x.times(y)] };
  const options = solenoidalFlow("scharfetterGummel", defineFlow(given));
  const { velocity } = await flow(options).steady();
  const [fluid, volumes] = [defineFlow(options), voronoi(mesh)];
  const fluxes = faceFluxes(volumes, fluid, carrierOf(fluid, velocity), 2)();
  const net = new Float64Array(volumes.count);
  for (const [face, flux] of fluxes.entries()) {
    net[volumes.faces[2 * face]] += flux;
    net[volumes.faces[2 * face + 1]] -= flux;
  }
  return largest(net) / largest(fluxes);
}

/** −ε ζ E / μ for the slit below. */
export const SLIT_SPEED = (-PERMITTIVITY * 8.8541878128e-12 * 0.1 * 1e6) / VISCOSITY;

/** The speed in the middle of a periodic slit of 10 nm, in 1e6 V/m. Its charge gives ζ = 0.1 V; half is solved. */
export async function slitSpeed(cells: number, shell: Shell): Promise<number> {
  const wall = { type: "wall", surfaceCharge: exactPlanarCharge(shell) } as const;
  const half = { size: [NM, 5 * NM], cells: [3, cells], grading: [1, 50] };
  const state = await electrolyte({
    ...brine(shell),
    mesh: rectangle({ ...half, periodic: ["x"] }),
    appliedField: [1e6, 0],
    boundaries: { bottom: wall, top: { type: "reservoir" } },
    flow: { fluid: water, boundaries: { top: { type: "slip" } } },
  }).steady();
  return state.velocity.at([0.5 * NM, 5 * NM])[0];
}

/** The channel (−10, 10) × (0, 5) nm with a strip |x| ≤ 2.5 nm in its floor, as two mirrored halves. */
export function mirroredChannel(finest: number): Mesh {
  const [end, edge, top] = [10 * NM, 2.5 * NM, 5 * NM];
  const half = triangulate({
    outline: {
      strip: line([0, 0], [edge, 0]),
      walls: [line([edge, 0], [end, 0]), line([end, top], [0, top])],
      right: line([end, 0], [end, top]),
      middle: line([0, top], [0, 0]),
    },
    size: ([along, up]) => finest * (1 + Math.hypot(Math.max(along - edge, 0), up) / NM),
  });
  const { coordinates, vertexCount, topology } = half;
  const offAxis = [...range(vertexCount)].filter((vertex) => coordinates[2 * vertex] !== 0);
  const images = new Map(offAxis.map((vertex, k) => [vertex, vertexCount + k]));
  const image = (vertex: number): number => images.get(vertex) ?? vertex;
  const edges = (group: string): number[] =>
    Array.from(half.select(group, 1), (facet) => [...topology.verticesOf(1, facet)]).flat();
  return createMesh({
    dimension: 2,
    coordinates: [
      ...coordinates,
      ...offAxis.flatMap((k) => [-coordinates[2 * k], coordinates[2 * k + 1]]),
    ],
    cells: [...half.cells, ...half.cells.map(image)],
    groups: [
      { dimension: 1, name: "strip", members: [...edges("strip"), ...edges("strip").map(image)] },
      { dimension: 1, name: "right", members: edges("right") },
      { dimension: 1, name: "left", members: edges("right").map(image) },
    ],
  });
}

/** What is measured of the flow over the strip. */
export interface InducedFlow {
  /** The largest breach of the symmetries of φ, u_x and u_y, each relative to its size. */
  readonly asymmetry: number;
  /** u_y at 2 nm above the middle of the strip. */
  readonly rise: number;
}

/** The flow over the floating strip, between open reservoirs at ∓`voltage`. */
export async function inducedFlow(mesh: Mesh, voltage: number, shell: Shell): Promise<InducedFlow> {
  const state = await electrolyte({
    ...brine(shell),
    mesh,
    boundaries: {
      left: { type: "reservoir", potential: voltage },
      right: { type: "reservoir", potential: -voltage },
      strip: { type: "floating" },
    },
    flow: { fluid: water, boundaries: { left: { type: "open" }, right: { type: "open" } } },
  }).steady();
  const points = [0.7, 2.4, 3.3, 8].flatMap((a) => [0.2, 1, 2, 4].map((b) => [a * NM, b * NM]));
  const breaches = [state.potential, state.velocity.component(0), state.velocity.component(1)].map(
    (field, k) => {
      const own = Float64Array.from(points, (point) => field.at(point));
      const sign = k === 2 ? 1 : -1;
      const gaps = own.map((value, n) => value - sign * field.at([-points[n][0], points[n][1]]));
      return largest(gaps) / largest(own);
    },
  );
  return { asymmetry: Math.max(...breaches), rise: state.velocity.at([0, 2 * NM])[1] };
}
