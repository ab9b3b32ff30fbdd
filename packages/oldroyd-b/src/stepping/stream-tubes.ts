import { quadratureRule } from "@weakform/assembly";
import type { Mesh } from "@weakform/mesh";

/** Is told that a part of a cell was in another one, or outside the fluid beyond it, a step ago. */
export type Visitor = (
  source: number,
  hasEntered: boolean,
  share: number,
  at: Float64Array,
) => void;

/** A ray that spends less than this part of the step in very many cells is circling a vertex. */
const STALL = { duration: 1e-4, count: 100 };

/**
 * Traces a velocity that is constant in each cell. The fluid that enters a simplex by one facet and
 * leaves by another fills a tube. Rays through each tube are followed exactly, so the only quadrature
 * is across the flow, and no step is too short to carry anything into a cell.
 */
export class StreamTubes {
  /** For each cell and vertex, how fast that barycentric coordinate grows along the flow. */
  readonly rates: Float64Array;
  readonly #corners: number;
  /** For each side, which is cell · corners + facet, the side that faces it, or −1. */
  readonly #across: Int32Array;
  /** Barycentric coordinates on a facet, and weights that sum to 1. */
  readonly #rays: readonly { readonly point: readonly number[]; readonly weight: number }[];
  readonly #entry: Float64Array;
  readonly #point: Float64Array;
  readonly #scratch: Float64Array;

  /** `isWet` flags the cells that rays may enter. */
  constructor(mesh: Mesh, isWet: Uint8Array) {
    const corners = mesh.dimension + 1;
    this.rates = new Float64Array(mesh.cellCount * corners);
    this.#corners = corners;
    this.#across = facingSides(mesh).map((side) => (isWet[Math.floor(side / corners)] ? side : -1));
    this.#rays = raysOf(mesh.dimension - 1);
    this.#entry = new Float64Array(corners);
    this.#point = new Float64Array(corners);
    this.#scratch = new Float64Array(corners);
  }

  /** Visits the parts of a cell that have come into it within `step`, each with its share and centre. */
  visit(cell: number, step: number, visitor: Visitor): void {
    const [rates, corners, first] = [this.rates, this.#corners, cell * this.#corners];
    let pace = 0;
    for (let k = 0; k < corners; k++) pace += Math.max(rates[first + k], 0);
    for (let inlet = 0; inlet < corners; inlet++) {
      for (let outlet = 0; outlet < corners; outlet++) {
        if (!(rates[first + inlet] > 0 && rates[first + outlet] < 0)) continue;
        // The part of the cell's volume that passes through the tube per time.
        const flux = (-(corners - 1) * rates[first + inlet] * rates[first + outlet]) / pace;
        for (const { point, weight } of this.#rays) {
          this.#placeEntry(cell, inlet, outlet, point, pace);
          this.#follow(first + inlet, step, point[0] / pace, flux * weight, visitor);
        }
      }
    }
  }

  /** A tube's mouth has the vertices that its two facets share, and the start of the longest chord. */
  #placeEntry(
    cell: number,
    inlet: number,
    outlet: number,
    point: readonly number[],
    pace: number,
  ): void {
    const corners = this.#corners;
    for (let k = 0, shared = 1; k < corners; k++) {
      const chordStart = Math.max(-this.rates[cell * corners + k], 0) / pace;
      this.#entry[k] = point[0] * chordStart + (k === inlet || k === outlet ? 0 : point[shared++]);
    }
  }

  /** Goes upstream from the entry. What entered more than `residence` ago has left the cell again. */
  #follow(inlet: number, step: number, residence: number, flux: number, visitor: Visitor): void {
    const corners = this.#corners;
    const home = Math.floor(inlet / corners);
    this.#point.set(this.#entry);
    for (let [side, elapsed, stalls] = [inlet, 0, 0]; elapsed < step; ) {
      const next = this.#across[side];
      const exit = next < 0 || stalls > STALL.count ? -1 : this.#cross(side, next);
      const duration = exit < 0 ? Infinity : this.#retreat(exit);
      const from = Math.max(elapsed, step - residence);
      const to = Math.min(elapsed + duration, step);
      if (to > from) {
        const centre = this.#downstream(home, step - (from + to) / 2);
        visitor(
          Math.floor((next < 0 ? side : next) / corners),
          next < 0,
          flux * (to - from),
          centre,
        );
      }
      if (duration < STALL.duration * step) stalls++;
      elapsed += duration;
      side = exit;
    }
  }

  /** Takes the point into the next cell, and gives the side by which it came into that, or −1. */
  #cross(side: number, next: number): number {
    const [corners, point, shared] = [this.#corners, this.#point, this.#scratch];
    const [left, reached] = [side % corners, next % corners];
    // Both cells list the vertices of their facet in the same order.
    for (let k = 0, j = 0; k < corners; k++) if (k !== left) shared[j++] = point[k];
    for (let k = 0, j = 0; k < corners; k++) point[k] = k === reached ? 0 : shared[j++];
    let [exit, soonest] = [-1, Infinity];
    for (let k = 0, first = next - reached; k < corners; k++) {
      const rate = this.rates[first + k];
      if (!(rate > 0 && point[k] / rate < soonest)) continue;
      exit = first + k;
      soonest = point[k] / rate;
    }
    return exit === next ? -1 : exit;
  }

  /** Moves the point upstream to a side of its cell, and gives the time that this takes. */
  #retreat(side: number): number {
    const [corners, point] = [this.#corners, this.#point];
    const first = side - (side % corners);
    const duration = point[side - first] / this.rates[side];
    for (let k = 0; k < corners; k++)
      point[k] = Math.max(point[k] - duration * this.rates[first + k], 0);
    return duration;
  }

  #downstream(cell: number, duration: number): Float64Array {
    const corners = this.#corners;
    for (let k = 0; k < corners; k++)
      this.#scratch[k] = this.#entry[k] + duration * this.rates[cell * corners + k];
    return this.#scratch;
  }
}

function facingSides({ topology, dimension, cellCount }: Mesh): Int32Array {
  const sides = topology.facetSides;
  const across = new Int32Array(cellCount * (dimension + 1)).fill(-1);
  const join = (a: number, b: number): void => {
    across[a] = b;
    across[b] = a;
  };
  for (let k = 0; k < sides.length; k += 2) if (sides[k + 1] >= 0) join(sides[k], sides[k + 1]);
  for (const { source, image } of topology.periodicPairs(dimension - 1))
    for (const [k, facet] of source.entries()) join(sides[2 * facet], sides[2 * image[k]]);
  return across;
}

/** A rule of degree 2 gives the volume and the centre of a tube exactly. */
function raysOf(dimension: number): { point: number[]; weight: number }[] {
  const { points, weights } = quadratureRule(dimension, 2);
  const total = weights.reduce((sum, weight) => sum + weight);
  return Array.from(weights, (weight, k) => {
    const rest = [...points.subarray(k * dimension, (k + 1) * dimension)];
    return { point: [1 - rest.reduce((sum, part) => sum + part), ...rest], weight: weight / total };
  });
}
