import type { FlowOptions } from "@weakform/flow";
import type { Mesh } from "@weakform/mesh";
import { logConformation, plainConformation, tanhConformation } from "../index.ts";

/** A scheme in the tests that every scheme goes through. */
export interface SchemeCase {
  readonly name: string;
  /** What to add to the options of `flow`: the scheme, and a split mesh or elements if it needs them. */
  options(mesh: Mesh): Partial<FlowOptions>;
  /** The order of its error when the cells and the step shrink together. */
  readonly order: 1 | 2;
}

/** One line for each scheme, and for each variant that has code of its own. */
export const SCHEMES: readonly SchemeCase[] = [
  { name: "logConformation", order: 2, options: () => ({ scheme: logConformation() }) },
  { name: "plainConformation", order: 2, options: () => ({ scheme: plainConformation() }) },
  { name: "tanhConformation", order: 2, options: () => ({ scheme: tanhConformation() }) },
];
