import { angleAt, bisect, distance, type Point } from "./plane.ts";
import type { Segment, Track } from "./segments.ts";
import type { Triangulation } from "./triangulation.ts";

/** Between tracks that meet at less than 60°, plain Delaunay refinement may never end. */
const SHARP_ANGLE = Math.PI / 3 - 1e-3;

/** Vertices whose distances from a corner differ by less than this fraction are on one shell. */
const SHELL_TOLERANCE = 1e-3;

/**
 * Makes refinement end at sharp corners. Their tracks are split on common circles round the corner
 * (Ruppert, 1995), and a triangle whose shortest edge spans the corner on such a circle is left
 * thin (Miller, Pav and Walkington, 2003).
 */
export class SharpCorners {
  readonly #mesh: Triangulation;
  /** The vertices at which a track meets another sharply. */
  readonly #apexes = new Map<Track, number[]>();
  /** The vertices on such tracks. */
  readonly #tracks = new Map<number, Track[]>();

  constructor(mesh: Triangulation) {
    this.#mesh = mesh;
    const arms = new Map<number, { track: Track; towards: Point }[]>();
    for (const { track, start, end, from, to } of mesh.segments) {
      const step = track.straight ? to - from : (to - from) / 16;
      append(arms, start, { track, towards: track.point(from + step) });
      append(arms, end, { track, towards: track.point(to - step) });
    }
    for (const [vertex, around] of arms) {
      const apex = mesh.point(vertex);
      for (const arm of around) {
        const isSharp = (other: typeof arm): boolean =>
          other !== arm && angleAt(apex, arm.towards, other.towards) < SHARP_ANGLE;
        if (around.some(isSharp)) append(this.#apexes, arm.track, vertex);
      }
    }
    for (const { track, start, end } of mesh.segments) {
      this.record(start, track);
      this.record(end, track);
    }
  }

  /** Notes a vertex that lies on a track. */
  record(vertex: number, track: Track): void {
    if (this.#apexes.has(track)) append(this.#tracks, vertex, track);
  }

  /** The sharp corner at which a segment ends, if any. */
  apexOf({ track, start, end }: Segment): number | undefined {
    return this.#apexes.get(track)?.find((apex) => apex === start || apex === end);
  }

  /** Where to split a segment: on a shell if it leads to a sharp corner, or else in the middle. */
  splitPosition({ track, start, end, from, to }: Segment): number {
    const [a, b] = [this.#mesh.point(start), this.#mesh.point(end)];
    const reach = (apex: Point): number => Math.min(distance(apex, a), distance(apex, b));
    const apexes = (this.#apexes.get(track) ?? []).map((vertex) => this.#mesh.point(vertex));
    const [apex] = apexes.sort((p, q) => reach(p) - reach(q));
    if (!apex) return track.between(from, to, 0.5);
    const [first, last] = [distance(apex, a), distance(apex, b)];
    if (Math.abs(last - first) < 0.7 * distance(a, b)) return track.between(from, to, 0.5);
    const radius = roundestNear(first, last);
    return bisect(from, to, (at) => distance(apex, track.point(at)) < radius === first < last);
  }

  /** Whether two vertices lie on one shell of a sharp corner. */
  isSpannedBy(a: number, b: number): boolean {
    const apexesOf = (vertex: number): number[] =>
      (this.#tracks.get(vertex) ?? []).flatMap((track) => this.#apexes.get(track) ?? []);
    const ofSecond = apexesOf(b);
    return apexesOf(a).some((apex) => {
      const centre = this.#mesh.point(apex);
      const [first, second] = [a, b].map((vertex) => distance(centre, this.#mesh.point(vertex)));
      return ofSecond.includes(apex) && Math.abs(first - second) < SHELL_TOLERANCE * first;
    });
  }
}

/** The number with the fewest binary digits in the middle third between two others. */
function roundestNear(first: number, last: number): number {
  const [middle, slack] = [(first + last) / 2, Math.abs(last - first) / 6];
  for (let unit = 2 ** Math.ceil(Math.log2(middle)); ; unit /= 2) {
    const rounded = Math.round(middle / unit) * unit;
    if (Math.abs(rounded - middle) <= slack) return rounded;
  }
}

function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}
