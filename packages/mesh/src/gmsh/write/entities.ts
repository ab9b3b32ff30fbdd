import { describe, InputError } from "@weakform/diagnostics";
import type { Group, Mesh } from "../../core/index.ts";
import { keyOf } from "../parse/contents.ts";

/** gmsh reads the line of a name into 256 bytes. */
const LONGEST_NAME = 250;

/** A part of the geometry. Groups in MSH 4 are made of whole entities. */
export interface Entity {
  readonly dimension: number;
  readonly tag: number;
  readonly groups: readonly number[];
  /** The mesh's vertices, edges, faces or cells that make it up. */
  readonly members: readonly number[];
}

/** The groups, with a free tag for any whose own is 0 or taken. Throws on a name that gmsh would cut. */
export function writableGroups({ groups }: Mesh): Group[] {
  const taken = new Set<string>();
  let highest = groups.reduce((most, { tag }) => Math.max(most, tag), 0);
  return groups.map((group) => {
    const { name = "", dimension } = group;
    if (/["\p{Cc}]/u.test(name) || new TextEncoder().encode(name).length > LONGEST_NAME) {
      throw new InputError(
        `A gmsh file cannot hold the name ${describe(name)}. Use at most ${LONGEST_NAME} bytes, ` +
          "without double quotes or control characters.",
      );
    }
    const tag = group.tag < 1 || taken.has(keyOf(dimension, group.tag)) ? ++highest : group.tag;
    taken.add(keyOf(dimension, tag));
    return { ...group, tag };
  });
}

/** One entity for each set of groups that some members share, and one for each point. */
export function entitiesOf(mesh: Mesh, groups: readonly Group[], dimension: number): Entity[] {
  const isTop = dimension === mesh.dimension;
  const own = groups.filter((group) => group.dimension === dimension);
  if (own.length === 0 && !isTop) return [];
  const setOf = new Int32Array(mesh.topology.entities(dimension).count);
  const sets: number[][] = [[]];
  for (const group of own) {
    const extended = new Map<number, number>();
    for (const member of new Set(mesh.entitiesOf(group))) {
      const before = setOf[member];
      setOf[member] = extended.get(before) ?? sets.push([...sets[before], group.tag]) - 1;
      extended.set(before, setOf[member]);
    }
  }
  const entities = new Map<number, Entity & { members: number[] }>();
  for (const [member, set] of setOf.entries()) {
    if (set === 0 && !isTop) continue;
    const key = dimension === 0 ? member : set;
    const tag = entities.size + 1;
    const entity = entities.get(key) ?? { dimension, tag, groups: sets[set], members: [] };
    entity.members.push(member);
    entities.set(key, entity);
  }
  return [...entities.values()];
}
