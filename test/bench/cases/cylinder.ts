import { ok } from "node:assert";
import type { BenchmarkCase } from "../case.ts";

// The elements and the mesh are the same. The upwind weights and the inflow conditions differ.
const TOLERANCE = 1e-4;

export default {
  title: "Drag on a cylinder in an Oldroyd-B fluid: 7 Weissenberg numbers, quadratic stress",
  ours: { name: "weakform", program: "test/bench/programs/cylinder.ts" },
  peer: {
    name: "DOLFINx",
    python: "test/bench/peers/dolfinx_cylinder.py",
    args: ["--mesh", "meshes/cylinder.msh", "--degree", "2"],
  },
  targets: { "wall seconds": { ratioAtMost: 1 }, "peak megabytes": { atMost: 600 } },
  rounds: 3,
  check(ours, peer) {
    const found: number[] = JSON.parse(ours).drag;
    const wanted: number[] = JSON.parse(peer).drag;
    for (const [k, drag] of wanted.entries())
      ok(Math.abs(found[k] / drag - 1) <= TOLERANCE, `Drag ${k} is ${found[k]}, not ${drag}.`);
  },
} satisfies BenchmarkCase;
