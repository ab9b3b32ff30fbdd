import { ok } from "node:assert";
import type { BenchmarkCase } from "../case.ts";

/** The row of Gao and Sun's (2018) Table 1, which an exact quadrature reproduces to 0.06 %. */
const PRINTED = [0.98217, 3.7209, 0.56397, 5.9982, 1.8734e-2, 0.11705];

export default {
  title:
    "Mixed Poisson-Nernst-Planck: 128 × 128 cells, lowest order, 128 steps with reused factors",
  ours: { name: "weakform", program: "test/bench/programs/mixed-pnp.ts" },
  peer: { name: "DOLFINx", python: "test/bench/peers/dolfinx_mixed_pnp.py" },
  targets: { "wall seconds": { ratioAtMost: 1 } },
  rounds: 3,
  check(ours, peer) {
    const [found, wanted]: number[][] = [ours, peer].map((output) => JSON.parse(output).errors);
    for (const [k, printed] of PRINTED.entries()) {
      ok(Math.abs(found[k] / printed - 1) < 1e-3, `Error ${k} is ${found[k]}, not ${printed}.`);
      // The two differ only in their quadrature rules.
      ok(Math.abs(found[k] / wanted[k] - 1) < 1e-6, `Error ${k} is ${found[k]}, not ${wanted[k]}.`);
    }
  },
} satisfies BenchmarkCase;
