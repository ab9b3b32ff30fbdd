import type { Point } from "./plane.ts";

/** A curve that edges must follow: part of a boundary or an interface. */
export interface Track {
  readonly straight: boolean;
  /** The places, among the groups of the mesh to be, of those that hold its edges. */
  readonly groups: readonly number[];
  /** The point at a position. Whole positions are where the size asks for vertices. */
  point(position: number): Point;
  /** The position at this fraction of the way between two others. */
  between(from: number, to: number, fraction: number): number;
}

/** An edge that lies on a track, and so may be split but never flipped. */
export interface Segment {
  readonly track: Track;
  /** Its vertices, and their positions on the track, which ascend. */
  readonly start: number;
  end: number;
  readonly from: number;
  to: number;
  /** One of its half-edges, or −1 while it has none. */
  edge: number;
  /** The segment that a period joins to it, start to start. */
  partner?: Segment;
}

/** The whole position nearest the middle of a segment, if there is one strictly within. */
export function plannedSplit({ from, to }: { from: number; to: number }): number | undefined {
  const whole = Math.round((from + to) / 2);
  return from < whole && whole < to ? whole : undefined;
}
