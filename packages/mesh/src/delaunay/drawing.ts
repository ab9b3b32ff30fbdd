import { describe, InputError } from "@weakform/diagnostics";
import { Curve, toPoint } from "./curves.ts";
import type { Point } from "./plane.ts";

/** One curve or several. */
export type Curves = Curve | readonly Curve[];

/** Curves in any order and direction. Given by name, each entry becomes a group of the mesh. */
export type Shape = Curves | Readonly<Record<string, Curves>>;

/** The geometry that `triangulate` meshes. */
export interface Geometry {
  /** The closed outer boundary. */
  readonly outline: Shape;
  /** Closed shapes to cut out. */
  readonly holes?: readonly Shape[];
  /** Inner curves, open or closed, for edges to follow. They may end on other curves. */
  readonly interfaces?: Shape;
  /**
   * Groups of cells: each is what a closed shape holds, less any smaller region, or the part round
   * a point that no curve divides.
   */
  readonly regions?: Readonly<Record<string, Shape | readonly number[]>>;
}

/** The outline, a hole, a region's shape or the interfaces. */
export interface Figure {
  readonly role: "outline" | "hole" | "region" | "interfaces";
  /** How messages call it. */
  readonly label: string;
}

/** A curve and what it belongs to. */
export interface Stroke {
  readonly curve: Curve;
  readonly figure: Figure;
  readonly name?: string;
}

/** A group of cells, given by a closed figure or by a point. */
export interface Region {
  readonly name: string;
  readonly figure?: Figure;
  readonly seed?: Point;
}

/** A checked geometry, as flat lists. */
export interface Drawing {
  readonly strokes: readonly Stroke[];
  readonly regions: readonly Region[];
}

/** Checks the form of a geometry and flattens it. */
export function readDrawing({ outline, holes = [], interfaces, regions = {} }: Geometry): Drawing {
  if (!Array.isArray(holes)) {
    throw new InputError("holes must be a list of closed shapes, such as [{ post: circle(…) }].");
  }
  if (!isRecord(regions)) {
    throw new InputError("regions must give a closed shape or a point for each name.");
  }
  const figures = [
    strokesOf(outline, { role: "outline", label: "the outline" }),
    ...holes.map((hole, k) => strokesOf(hole, { role: "hole", label: `holes[${k}]` })),
  ];
  if (interfaces !== undefined) {
    figures.push(strokesOf(interfaces, { role: "interfaces", label: "the interfaces" }));
  }
  const named = Object.entries(regions).map(([name, shape]): Region => {
    const label = `the region ${describe(name)}`;
    if (Array.isArray(shape) && typeof shape[0] === "number") {
      return { name, seed: toPoint(`The point of ${label}`, shape) };
    }
    const figure: Figure = { role: "region", label };
    figures.push(strokesOf(shape, figure));
    return { name, figure };
  });
  return { strokes: figures.flat(), regions: named };
}

/** How messages call a stroke. */
export function strokeLabel({ name, figure }: Stroke): string {
  return name === undefined ? figure.label : `${describe(name)} of ${figure.label}`;
}

function strokesOf(shape: unknown, figure: Figure): Stroke[] {
  const entries = isRecord(shape) ? Object.entries(shape) : [[undefined, shape] as const];
  const strokes = entries.flatMap(([name, curves]) =>
    [curves].flat().map((curve: unknown): Stroke => {
      if (curve instanceof Curve) return { curve, figure, name };
      throw new InputError(
        `Expected a line, arc, circle or curve in ${figure.label}, but got ${describe(curve)}.`,
      );
    }),
  );
  if (strokes.length > 0 || figure.role === "interfaces") return strokes;
  throw new InputError(`There is no curve in ${figure.label}.`);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  const isObject = typeof value === "object" && value !== null;
  return isObject && !Array.isArray(value) && !(value instanceof Curve);
}
