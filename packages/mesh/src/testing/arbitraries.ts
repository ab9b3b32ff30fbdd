import fc from "fast-check";
import { Mesh, range } from "../core/index.ts";
import { cellsWhere, unitBox, warped } from "./shapes.ts";
import { jittered, randomNumbers, shuffled } from "./variants.ts";

/** A unit box of any dimension, order and periodicity, and random numbers to use on it. */
export interface BoxCase {
  readonly mesh: Mesh;
  readonly isPeriodic: boolean;
  readonly random: () => number;
}

/** Checks a property on seeded, jittered and shuffled unit boxes with groups of every dimension. */
export function forRandomBoxes(runs: number, property: (box: BoxCase) => void): void {
  const choices = fc.record({
    dimension: fc.constantFrom(1, 2, 3),
    order: fc.constantFrom(1, 2, 3),
    isPeriodic: fc.boolean(),
    seed: fc.nat(),
  });
  const check = fc.property(choices, ({ dimension, order, isPeriodic, seed }) => {
    const grid = withInnerGroups(unitBox(dimension, dimension === 3 ? 2 : 4, isPeriodic));
    const mesh = shuffled(warped(jittered(grid, seed), order), seed);
    property({ mesh, isPeriodic, random: randomNumbers(seed) });
  });
  fc.assert(check, { seed: 1, numRuns: runs });
}

/** Adds the cells with x < 1/2 as `half`, the point `origin` and, in 3D, the x axis as `ridge`. */
function withInnerGroups(mesh: Mesh): Mesh {
  const { dimension } = mesh;
  const groups = [
    ...mesh.groups,
    { dimension, tag: 11, name: "half", members: cellsWhere(mesh, ([x]) => x < 0.5) },
    { dimension: 0, tag: 12, name: "origin", members: range(1) },
  ];
  const ridge = { dimension: 1, tag: 13, name: "ridge", members: Int32Array.of(0, 1, 1, 2) };
  return new Mesh({ ...mesh, groups: dimension === 3 ? [...groups, ridge] : groups });
}
