import { describe, warn } from "@weakform/diagnostics";
import { type Group, range, type Topology } from "../../core/index.ts";
import { GROUP_KINDS } from "../elements/shapes.ts";
import { type ElementBlock, keyOf, type MshContents } from "../parse/contents.ts";
import { ascends } from "../parse/tag-index.ts";
import { type SplitBlocks, type SplitContext, splitElements } from "./split.ts";

/** The part of a topology that finds the members of groups. */
export type EntityFinder = Pick<Topology, "find" | "verticesOf">;

/** The groups of cells, given the simplices of the blocks and the cell that each became. */
export function cellGroups(
  contents: MshContents,
  blocks: readonly ElementBlock[],
  simplices: SplitBlocks,
  cellOfSimplex: Int32Array,
): Group[] {
  const { dimension } = blocks[0].type.shape;
  return [...partsByTag(blocks, simplices, cellOfSimplex)].map(([tag, parts]) => ({
    ...identity(contents, dimension, tag),
    members: union(parts),
  }));
}

/** The blocks of one dimension that are in a group. */
export function groupedBlocks({ blocks }: MshContents, dimension: number): ElementBlock[] {
  return blocks.filter(
    ({ type, groups }) => type.shape.dimension === dimension && groups.length > 0,
  );
}

/** The groups of points, edges or faces. Elements that no cell has are left out, with a warning. */
export function lowerGroups(
  contents: MshContents,
  dimension: number,
  context: SplitContext,
  topology: EntityFinder,
): Group[] {
  const blocks = groupedBlocks(contents, dimension);
  const simplices = splitElements(blocks, dimension, context);
  const width = dimension + 1;
  const entities = range(simplices.vertices.length / width).map((k) => {
    const corners = simplices.vertices.subarray(k * width, (k + 1) * width);
    const sound = corners.every(
      (vertex, place) => vertex >= 0 && corners.indexOf(vertex) === place,
    );
    return sound ? topology.find(dimension, corners) : -1;
  });
  return [...partsByTag(blocks, simplices, entities)].map(([tag, parts]) => {
    const group = identity(contents, dimension, tag);
    const found = union(parts);
    if (found[0] < 0) warnOfStrays(group, found.length === 1);
    const kept = found.subarray(found[0] < 0 ? 1 : 0);
    const members = new Int32Array(kept.length * width);
    for (const [k, entity] of kept.entries()) {
      members.set(topology.verticesOf(dimension, entity), k * width);
    }
    return { ...group, members };
  });
}

/** Warns of names that the file gives to no element. */
export function warnOfUnusedNames(contents: MshContents, groups: readonly Group[]): void {
  const used = new Set(groups.map((group) => group.name));
  const unused = [...contents.names.values()].map(({ name }) => name).filter((n) => !used.has(n));
  if (unused.length === 0) return;
  const advice =
    groups.length === 0
      ? "With Mesh.SaveAll, MSH 2 loses all groups: save as MSH 4.1."
      : "Check their entities in gmsh.";
  warn(
    `The file names groups that have no elements: ${unused.map(describe).join(", ")}. ${advice}`,
  );
}

type Identity = Omit<Group, "members">;

function identity({ names }: MshContents, dimension: number, tag: number): Identity {
  const name = (names.get(keyOf(dimension, tag)) ?? names.get(keyOf(-1, tag)))?.name;
  return name === undefined ? { dimension, tag } : { dimension, tag, name };
}

function warnOfStrays({ dimension, tag, name }: Identity, all: boolean): void {
  warn(
    `${all ? "All" : "Part"} of Physical ${GROUP_KINDS[dimension]} ${describe(name ?? tag)} ` +
      'lies outside the cells or across them, and was left out. To use it, embed it in gmsh ("In Surface", "In Volume").',
  );
}

/** For each physical tag, ascending, the values of the simplices of each of its blocks. */
function partsByTag(
  blocks: readonly ElementBlock[],
  { starts }: SplitBlocks,
  values: Int32Array,
): Map<number, Int32Array[]> {
  const parts = new Map<number, Int32Array[]>();
  for (const [place, { groups }] of blocks.entries()) {
    for (const tag of groups) {
      const list = parts.get(tag) ?? [];
      list.push(values.subarray(starts[place], starts[place + 1]));
      parts.set(tag, list);
    }
  }
  return new Map([...parts].sort(([a], [b]) => a - b));
}

/** The numbers in any of the lists: ascending, and each once. */
function union(parts: readonly Int32Array[]): Int32Array {
  if (parts.length === 1 && ascends(parts[0])) return parts[0];
  const all = new Int32Array(parts.reduce((sum, part) => sum + part.length, 0));
  let end = 0;
  for (const part of parts) {
    all.set(part, end);
    end += part.length;
  }
  return ascends(all) ? all : all.sort().filter((value, k) => k === 0 || value !== all[k - 1]);
}
