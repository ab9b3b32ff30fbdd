import { describe, InputError } from "@weakform/diagnostics";
import { describePoint } from "../core/index.ts";
import { type Figure, type Region, strokeLabel } from "./drawing.ts";
import { distanceToSegment, type Point } from "./plane.ts";
import type { Chord } from "./skeleton.ts";
import { next, type Triangulation, triangleOf } from "./triangulation.ts";

/** A part of the plane that no chord divides. */
interface Patch {
  /** The closed figures that hold it. */
  readonly within: ReadonlySet<Figure>;
  readonly triangles: number[];
}

/**
 * Cuts away what is outside the outline or in a hole. Each triangle that is left is labelled with
 * its patch, and the patches of the domain are returned.
 */
export function carve(mesh: Triangulation, chords: readonly Chord[]): Patch[] {
  const all = findPatches(mesh, chords);
  for (const patch of all) requireProperHoles(mesh, patch);
  const patches = all.filter(({ within }) => count(within, "outline") > count(within, "hole"));
  if (patches.length === 0) throw new InputError("The holes leave nothing of the outline to mesh.");
  mesh.labels.fill(-1);
  for (const [label, { triangles }] of patches.entries()) {
    for (const triangle of triangles) mesh.labels[triangle] = label;
  }
  for (const [mark, segment] of mesh.segments.entries()) {
    const sides = [segment.edge, mesh.twins[segment.edge]];
    const [side, other = -1] = sides.filter((edge) => mesh.labels[triangleOf(edge)] >= 0);
    segment.edge = -1;
    if (side === undefined) requireOnlyBoundary(chords[mark]);
    else mesh.join(side, other, mark);
  }
  return patches;
}

/** For each region, the labels of its patches. Points are looked up in the finished mesh. */
export function assignRegions(
  mesh: Triangulation,
  patches: readonly Patch[],
  regions: readonly Region[],
): number[][] {
  const extents = new Map<Figure | undefined, number>();
  for (const figure of patches.flatMap(({ within }) => [...within])) {
    extents.set(figure, (extents.get(figure) ?? 0) + 1);
  }
  const extent = ({ figure }: Region): number => extents.get(figure) ?? 0;
  const innermostFirst = regions.toSorted((a, b) => extent(a) - extent(b));
  const owners = patches.map(({ within }) =>
    innermostFirst.find(({ figure }) => figure && within.has(figure)),
  );
  for (const region of regions) {
    if (!region.seed) continue;
    const label = labelAt(mesh, region.name, region.seed);
    if (owners[label]?.seed) {
      throw new InputError(
        `No curve parts the regions ${describe(owners[label].name)} and ${describe(region.name)}. ` +
          "An interface between them must reach from curve to curve, or be closed.",
      );
    }
    owners[label] = region;
  }
  return regions.map((region) => {
    const labels = [...owners.keys()].filter((label) => owners[label] === region);
    if (labels.length > 0) return labels;
    throw new InputError(
      `The region ${describe(region.name)} has no cells: holes or other regions take all of it.`,
    );
  });
}

/** Floods the triangles from the frame inwards. Crossing a chord enters or leaves its figures. */
function findPatches(mesh: Triangulation, chords: readonly Chord[]): Patch[] {
  const seen = new Uint8Array(mesh.triangleCount);
  const entries = [{ first: triangleOf(mesh.twins.indexOf(-1)), within: new Set<Figure>() }];
  const patches: Patch[] = [];
  for (const { first, within } of entries) {
    if (seen[first]) continue;
    seen[first] = 1;
    const triangles = [first];
    for (const triangle of triangles) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const beyond = triangleOf(mesh.twins[edge]);
        if (mesh.twins[edge] < 0 || seen[beyond]) continue;
        if (mesh.marks[edge] >= 0) {
          entries.push({ first: beyond, within: across(within, chords[mesh.marks[edge]]) });
          continue;
        }
        seen[beyond] = 1;
        triangles.push(beyond);
      }
    }
    patches.push({ within, triangles });
  }
  return patches;
}

function across(within: ReadonlySet<Figure>, { branch }: Chord): Set<Figure> {
  const beyond = new Set(within);
  for (const { figure } of branch.strokes) {
    if (figure.role !== "interfaces" && !beyond.delete(figure)) beyond.add(figure);
  }
  return beyond;
}

function count(figures: ReadonlySet<Figure>, role: Figure["role"]): number {
  return [...figures].filter((figure) => figure.role === role).length;
}

function requireProperHoles(mesh: Triangulation, { within, triangles }: Patch): void {
  const holes = [...within].filter(({ role }) => role === "hole");
  if (holes.length <= count(within, "outline")) return;
  const place = describePoint([0, 1].map((axis) => mesh.centroid(triangles[0], axis)));
  throw new InputError(
    holes.length > 1
      ? `The holes ${holes[0].label} and ${holes[1].label} overlap at ${place}. Give them as one shape.`
      : `The hole ${holes[0].label} lies outside the outline, at ${place}. Move it inside.`,
  );
}

/** Where a hole notches the outline, their common stretch has no cell. No other curve may lack one. */
function requireOnlyBoundary({ branch, track, from, to }: Chord): void {
  if (branch.strokes.some(({ figure }) => figure.role === "hole")) return;
  throw new InputError(
    `At ${describePoint(track.point((from + to) / 2))}, ${strokeLabel(branch.strokes[0])} lies ` +
      "outside the outline or in a hole. End it on the boundary.",
  );
}

function labelAt(mesh: Triangulation, name: string, point: Point): number {
  const { origins, labels } = mesh;
  const fault = `The point ${describePoint(point)} of the region ${describe(name)} lies`;
  for (const { start, end, edge } of mesh.segments) {
    if (edge < 0) continue;
    const gap = distanceToSegment(point, mesh.point(start), mesh.point(end));
    if (gap * gap > 1e-18 * mesh.squaredLength(edge)) continue;
    throw new InputError(`${fault} on a curve. Move it well inside the region.`);
  }
  const [x, y] = point;
  const faces = (edge: number): boolean => mesh.turn(origins[edge], origins[next(edge)], x, y) >= 0;
  for (let triangle = 0; triangle < mesh.triangleCount; triangle++) {
    const edge = 3 * triangle;
    if (labels[triangle] >= 0 && faces(edge) && faces(edge + 1) && faces(edge + 2)) {
      return labels[triangle];
    }
  }
  throw new InputError(`${fault} outside the outline or in a hole. Move it inside the region.`);
}
