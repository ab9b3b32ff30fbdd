import type { Curve } from "./curves.ts";
import { angleAt, bisect, distance, type Point, projection } from "./plane.ts";
import type { Track } from "./segments.ts";
import type { SizeField } from "./size.ts";

/** A curve turns by about this much at most along one edge: 24 edges to a circle. */
const TURN_PER_EDGE = Math.PI / 12;

/** Curvature alone makes no edge shorter than this fraction of the size, or of its curve. */
const FINEST = 1 / 256;

/** The table of a curve starts with this many intervals, a prime so that no period hides in it. */
const INTERVALS = 61;

interface Sample {
  readonly parameter: number;
  readonly point: Point;
  readonly size: number;
}

/** A curve whose positions count edges, so that the whole ones follow the size and the curvature. */
export class SpacedTrack implements Track {
  readonly straight: boolean;
  readonly groups: readonly number[];
  /** The last position. */
  readonly edgeCount: number;
  readonly #curve: Curve;
  readonly #size: SizeField;
  readonly #length: number;
  /** A table of ascending parameters, and how many edges are wanted up to each. */
  readonly #parameters = [0];
  readonly #edges = [0];

  constructor(curve: Curve, size: SizeField, groups: readonly number[]) {
    this.straight = curve.straight;
    this.groups = groups;
    this.#curve = curve;
    this.#size = size;
    const samples = Array.from({ length: INTERVALS + 1 }, (_, k) => this.#sample(k / INTERVALS));
    const steps = samples.slice(1).map(({ point }, k) => distance(point, samples[k].point));
    this.#length = steps.reduce((sum, step) => sum + step);
    for (let k = 0; k < INTERVALS; k++) this.#tabulate(samples[k], samples[k + 1]);
    // The slack keeps a length of exactly ten sizes at ten edges.
    this.edgeCount = Math.max(curve.straight ? 1 : 2, Math.ceil(this.#total - 1e-3));
  }

  point(position: number): Point {
    if (position <= 0 || position >= this.edgeCount) return this.#curve.at(position <= 0 ? 0 : 1);
    const wanted = (position / this.edgeCount) * this.#total;
    let [low, high] = [0, this.#edges.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.#edges[middle] <= wanted) low = middle;
      else high = middle;
    }
    const fraction = (wanted - this.#edges[low]) / (this.#edges[high] - this.#edges[low]);
    const [from, to] = [this.#parameters[low], this.#parameters[high]];
    return this.#curve.at(from + fraction * (to - from));
  }

  /** The fraction is measured along the chord, so it does not depend on the parametrisation. */
  between(from: number, to: number, fraction: number): number {
    const [a, b] = [this.point(from), this.point(to)];
    return bisect(from, to, (position) => projection(this.point(position), a, b) < fraction);
  }

  get #total(): number {
    return this.#edges[this.#edges.length - 1];
  }

  #sample(parameter: number): Sample {
    const point = this.#curve.at(parameter);
    return { parameter, point, size: this.#size(...point) };
  }

  #tabulate(first: Sample, last: Sample): void {
    const middle = this.#sample((first.parameter + last.parameter) / 2);
    const halves = [distance(first.point, middle.point), distance(middle.point, last.point)];
    const length = halves[0] + halves[1];
    const sizes = [first.size, middle.size, last.size];
    const least = Math.min(...sizes);
    const bend = this.straight ? 0 : 2 * (Math.PI - angleAt(middle.point, first.point, last.point));
    const byCurvature = Math.min(
      bend / TURN_PER_EDGE,
      length / (FINEST * Math.min(least, this.#length)),
    );
    const edges = Math.max(length / middle.size, byCurvature);
    const isUneven =
      Math.max(...sizes) > 1.05 * least ||
      bend > TURN_PER_EDGE / 2 ||
      Math.abs(halves[0] - halves[1]) > 0.02 * length;
    const canHalve = last.parameter - first.parameter > 1e-14;
    if (isUneven && canHalve && Math.max(edges, length / least) > 0.25) {
      this.#tabulate(first, middle);
      this.#tabulate(middle, last);
      return;
    }
    this.#parameters.push(last.parameter);
    this.#edges.push(this.#total + edges);
  }
}
