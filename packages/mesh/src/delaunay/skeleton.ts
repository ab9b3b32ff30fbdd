import { InputError } from "@weakform/diagnostics";
import { describePoint } from "../core/index.ts";
import { strokeLabel } from "./drawing.ts";
import type { Branch, Network } from "./network.ts";
import {
  type Bounds,
  boundsOf,
  distance,
  distanceToSegment,
  interpolate,
  type Point,
  turn,
} from "./plane.ts";
import { plannedSplit } from "./segments.ts";
import type { SpacedTrack } from "./spacing.ts";

/** A chord stands for its curve once that strays from it by less than this fraction of its length. */
const FLAT = 0.04;

/** A straight stand-in for a stretch of a branch. */
export interface Chord {
  readonly branch: Branch;
  readonly track: SpacedTrack;
  readonly start: number;
  readonly end: number;
  readonly from: number;
  readonly to: number;
  /** A bound on how far the curve strays from the chord. */
  readonly bulge: number;
  readonly bounds: Bounds;
}

/** Few chords that keep clear of each other, and so divide the plane as the true curves do. */
export class Skeleton {
  readonly points: Point[];
  readonly chords: Chord[];
  readonly #tolerance: number;

  constructor({ nodes, branches, tolerance }: Network, tracks: readonly SpacedTrack[]) {
    this.points = [...nodes];
    this.#tolerance = tolerance;
    let chords = branches.flatMap((branch, k) => {
      const { start, end } = branch;
      const whole = this.#chord({
        branch,
        track: tracks[k],
        start,
        end,
        from: 0,
        to: tracks[k].edgeCount,
      });
      return tracks[k].straight ? whole : this.#halve(whole).flatMap((half) => this.#flatten(half));
    });
    for (let crowded = this.#crowded(chords); crowded.size > 0; crowded = this.#crowded(chords)) {
      chords = chords.flatMap((chord) => (crowded.has(chord) ? this.#halve(chord) : chord));
    }
    this.chords = chords;
  }

  #chord(stretch: Omit<Chord, "bulge" | "bounds">): Chord {
    const { track, from, to } = stretch;
    const [a, b] = [this.points[stretch.start], this.points[stretch.end]];
    const probes = track.straight ? 0 : Math.min(255, 4 * Math.ceil(to - from) + 3);
    let stray = 0;
    for (let k = 1; k <= probes; k++) {
      const probe = track.point(from + (k * (to - from)) / (probes + 1));
      stray = Math.max(stray, distanceToSegment(probe, a, b));
    }
    const bulge = 1.2 * stray;
    return { ...stretch, bulge, bounds: boundsOf([a, b], bulge + this.#tolerance) };
  }

  #halve(chord: Chord): Chord[] {
    const position = plannedSplit(chord) ?? (chord.from + chord.to) / 2;
    const vertex = this.points.push(chord.track.point(position)) - 1;
    return [
      this.#chord({ ...chord, end: vertex, to: position }),
      this.#chord({ ...chord, start: vertex, from: position }),
    ];
  }

  #flatten(chord: Chord): Chord[] {
    const length = distance(this.points[chord.start], this.points[chord.end]);
    if (chord.bulge <= FLAT * length || plannedSplit(chord) === undefined) return [chord];
    return this.#halve(chord).flatMap((half) => this.#flatten(half));
  }

  /** The curved chords that must be halved to tell them from another. Throws if two curves meet. */
  #crowded(chords: readonly Chord[]): Set<Chord> {
    const sorted = chords.toSorted((a, b) => a.bounds.low[0] - b.bounds.low[0]);
    const crowded = new Set<Chord>();
    for (const [k, first] of sorted.entries()) {
      const { low, high } = first.bounds;
      for (let j = k + 1; j < sorted.length && sorted[j].bounds.low[0] <= high[0]; j++) {
        const second = sorted[j];
        if (second.bounds.low[1] > high[1] || second.bounds.high[1] < low[1]) continue;
        const place = this.#contact(first, second);
        if (!place) continue;
        const rounder = first.bulge > second.bulge ? first : second;
        if (rounder.bulge <= this.#tolerance) throw crossing(first, second, place);
        crowded.add(rounder);
      }
    }
    return crowded;
  }

  /** A point at which the curves of two chords may meet, other than at a common end. */
  #contact(first: Chord, second: Chord): Point | undefined {
    const ends = [first.start, first.end, second.start, second.end];
    const [a, b, c, d] = ends.map((vertex) => this.points[vertex]);
    const distinct = new Set(ends).size;
    if (distinct < 4) return distinct === 2 ? interpolate(a, b, 0.5) : undefined;
    const [atA, atB] = [turn(...c, ...d, ...a), turn(...c, ...d, ...b)];
    if (atA * atB < 0 && turn(...a, ...b, ...c) * turn(...a, ...b, ...d) < 0) {
      return interpolate(a, b, atA / (atA - atB));
    }
    const reach = first.bulge + second.bulge + this.#tolerance / 2;
    return (
      [a, b].find((point) => distanceToSegment(point, c, d) <= reach) ??
      [c, d].find((point) => distanceToSegment(point, a, b) <= reach)
    );
  }
}

function crossing(first: Chord, second: Chord, place: Point): InputError {
  const [one, other] = [first, second].map(({ branch }) => strokeLabel(branch.strokes[0]));
  return new InputError(
    `Curves cross or touch at ${describePoint(place)}: ${one} and ` +
      `${one === other ? "itself" : other}. Curves may meet only where one of them ends: ` +
      "move them apart, or split one there.",
  );
}
