import { InputError } from "@weakform/diagnostics";
import { describePoint } from "../core/index.ts";
import { Welder } from "../voronoi/welder.ts";
import { Curve } from "./curves.ts";
import { type Figure, type Stroke, strokeLabel } from "./drawing.ts";
import {
  boundsOf,
  distance,
  distanceToSegment,
  interpolate,
  type Point,
  projection,
} from "./plane.ts";

/** Points closer than this fraction of the drawing's extent are one. */
const COINCIDENCE = 1e-10;

/** A curved stroke is searched at this many intervals for the nodes that lie on it. */
const INTERVALS = 128;

/** A stretch of curve between two nodes, and the strokes that run along it. */
export interface Branch {
  readonly curve: Curve;
  readonly start: number;
  readonly end: number;
  readonly strokes: Stroke[];
}

/** Strokes cut wherever one ends on another, with shared stretches merged. */
export interface Network {
  readonly nodes: readonly Point[];
  readonly branches: readonly Branch[];
  /** Points closer than this are one. */
  readonly tolerance: number;
  /** The least length that the coordinates resolve well. */
  readonly resolution: number;
}

/** A node on a stroke. */
interface Stop {
  readonly node: number;
  readonly parameter: number;
}

/** Joins strokes into a network, and checks that all figures but the interfaces are closed. */
export function connect(strokes: readonly Stroke[]): Network {
  const samples = strokes.map(({ curve }) => sample(curve));
  const { low, high } = boundsOf(samples.flat());
  const rounding = 16 * Number.EPSILON * Math.max(...[...low, ...high].map(Math.abs));
  const tolerance = COINCIDENCE * distance(low, high) + rounding;
  const welder = new Welder(2, tolerance);
  // The ends of lines come first: they were typed, and so lie exactly on the axis or a wall.
  for (const { curve } of strokes.toSorted((a, b) => +b.curve.straight - +a.curve.straight)) {
    for (const parameter of [0, 1]) welder.add(curve.at(parameter));
  }
  const { coordinates } = welder;
  const nodes = Array.from(
    { length: welder.count },
    (_, node): Point => [coordinates[2 * node], coordinates[2 * node + 1]],
  );
  const branches = strokes.flatMap((stroke, k) => {
    const [first, last] = [0, 1].map((parameter) => ({
      node: welder.find(stroke.curve.at(parameter)),
      parameter,
    }));
    const stops = [first, ...stopsOn(stroke.curve, samples[k], nodes, tolerance), last];
    return stops.slice(1).map((stop, place) => branch(stroke, stops[place], stop, nodes));
  });
  const network = {
    nodes,
    branches: merged(branches, tolerance),
    tolerance,
    resolution: 16 * rounding,
  };
  requireClosed(network);
  return network;
}

function sample(curve: Curve): Point[] {
  const count = curve.straight ? 1 : INTERVALS;
  return Array.from({ length: count + 1 }, (_, k) => curve.at(k / count));
}

/** The nodes that lie on a curve between its ends, in order. */
function stopsOn(curve: Curve, samples: Point[], nodes: Point[], tolerance: number): Stop[] {
  const ends = [samples[0], samples[samples.length - 1]];
  const step = Math.max(...samples.slice(1).map((point, k) => distance(point, samples[k])));
  const { low, high } = boundsOf(samples, curve.straight ? tolerance : step);
  const stops: Stop[] = [];
  for (let node = 0; node < nodes.length; node++) {
    const point = nodes[node];
    if (point[0] < low[0] || point[0] > high[0] || point[1] < low[1] || point[1] > high[1])
      continue;
    if (ends.some((end) => distance(end, point) <= 2 * tolerance)) continue;
    const parameter = candidates(curve, samples, point).find(
      (value) => value > 0 && value < 1 && distance(curve.at(value), point) <= tolerance,
    );
    if (parameter !== undefined) stops.push({ node, parameter });
  }
  return stops.sort((a, b) => a.parameter - b.parameter);
}

/** The parameters at which a curve passes close to a point. */
function candidates(curve: Curve, samples: Point[], point: Point): number[] {
  if (curve.straight) return [projection(point, samples[0], samples[1])];
  return samples.slice(1).flatMap((end, k) => {
    if (distanceToSegment(point, samples[k], end) > distance(samples[k], end) / 2) return [];
    let [from, to] = [k / INTERVALS, (k + 1) / INTERVALS];
    for (let step = 0; step < 80; step++) {
      const [early, late] = [(2 * from + to) / 3, (from + 2 * to) / 3];
      if (distance(curve.at(early), point) < distance(curve.at(late), point)) to = late;
      else from = early;
    }
    return [(from + to) / 2];
  });
}

function branch(stroke: Stroke, first: Stop, last: Stop, nodes: Point[]): Branch {
  const [a, b] = [nodes[first.node], nodes[last.node]];
  const { straight, at } = stroke.curve;
  const curve = new Curve((t) => {
    if (t === 0 || t === 1) return t === 0 ? a : b;
    if (straight) return interpolate(a, b, t);
    return at(first.parameter + t * (last.parameter - first.parameter));
  }, straight);
  return { curve, start: first.node, end: last.node, strokes: [stroke] };
}

/** Merges the branches that run the same way between the same nodes, and drops those of no length. */
function merged(branches: readonly Branch[], tolerance: number): Branch[] {
  const byEnds = new Map<string, Branch[]>();
  for (const added of branches) {
    const { curve, start, end, strokes } = added;
    if (start === end && sample(curve).every((at) => distance(at, curve.at(0)) <= 2 * tolerance)) {
      continue;
    }
    const key = `${Math.min(start, end)} ${Math.max(start, end)}`;
    const rivals = byEnds.get(key) ?? [];
    const same = rivals.find((rival) =>
      [0.3, 0.5, 0.8].every((t) => liesOn(rival.curve, curve.at(t), tolerance)),
    );
    if (!same) byEnds.set(key, [...rivals, added]);
    else if (same.strokes.every(({ figure }) => figure !== strokes[0].figure || isOpen(figure))) {
      same.strokes.push(...strokes);
    } else {
      throw new InputError(
        `Two curves of ${strokes[0].figure.label} run along each other at ` +
          `${describePoint(curve.at(0.5))}. Give each stretch once.`,
      );
    }
  }
  return [...byEnds.values()].flat();
}

function liesOn(curve: Curve, point: Point, tolerance: number): boolean {
  const near = candidates(curve, sample(curve), point);
  return near.some((parameter) => distance(curve.at(parameter), point) <= tolerance);
}

function isOpen({ role }: Figure): boolean {
  return role === "interfaces";
}

/** In a closed figure an even number of ends meet at every node. */
function requireClosed({ nodes, branches }: Network): void {
  const loose = new Map<Figure, Map<number, Stroke>>();
  for (const { start, end, strokes } of branches) {
    for (const stroke of strokes.filter(({ figure }) => !isOpen(figure))) {
      const ends = loose.get(stroke.figure) ?? new Map<number, Stroke>();
      loose.set(stroke.figure, ends);
      for (const node of [start, end]) if (!ends.delete(node)) ends.set(node, stroke);
    }
  }
  for (const ends of loose.values()) {
    if (ends.size === 0) continue;
    const [[node, stroke], ...others] = ends;
    const gap = (other: number): number => distance(nodes[node], nodes[other]);
    const [[nearest]] = others.sort((a, b) => gap(a[0]) - gap(b[0]));
    throw new InputError(
      `A shape is not closed: ${strokeLabel(stroke)} has a loose end at ` +
        `${describePoint(nodes[node])}, ${gap(nearest).toPrecision(3)} from the next one at ` +
        `${describePoint(nodes[nearest])}. Each curve must end where another does.`,
    );
  }
}
