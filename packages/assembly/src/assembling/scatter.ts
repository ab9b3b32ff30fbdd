import type { Kernel } from "../compiler/kernel.ts";
import { LANES } from "../compiler/workspace.ts";

/** A kernel, with the place in a global array of everything that it computes. */
export interface Scatter {
  readonly kernel: Kernel;
  /** The workspace row of each local entry. */
  readonly rows: Int32Array;
  /** Item by item, the place of each local entry; −1 for none. */
  readonly targets: Int32Array;
}

/** Sets `out` to the sum of what the kernels compute. */
export function runScatters(scatters: readonly Scatter[], out: Float64Array): void {
  out.fill(0);
  for (const scatter of scatters) {
    scatter.kernel.run((heap, first, count) => addBatch(scatter, heap, first, count, out));
  }
}

function addBatch(
  { rows, targets }: Scatter,
  heap: Float64Array,
  first: number,
  count: number,
  out: Float64Array,
): void {
  const width = rows.length;
  for (let lane = 0; lane < count; lane++) {
    const start = (first + lane) * width;
    for (let entry = 0; entry < width; entry++) {
      const target = targets[start + entry];
      if (target >= 0) out[target] += heap[rows[entry] * LANES + lane];
    }
  }
}
