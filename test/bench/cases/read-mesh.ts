import { deepStrictEqual, ok } from "node:assert";
import type { BenchmarkCase, Figures } from "../case.ts";

const figures = (output: string): Figures => JSON.parse(output).figures;

// Each read is timed in a new process. The whole runs differ in their work, and are not compared.
export default {
  title: "Reading a million triangles from MSH 4.1, and the growth from a tenth of that",
  ours: { name: "weakform", script: "test/bench/programs/read-mesh.ts", figures },
  peer: { name: "gmsh", python: "test/bench/peers/gmsh_read.py", figures },
  targets: {
    "text seconds": { ratioAtMost: 1 },
    "binary seconds": { ratioAtMost: 1 },
    "text time growth": { atMost: 13 },
    "binary time growth": { atMost: 13 },
    "text memory growth": { atMost: 13 },
    "binary memory growth": { atMost: 13 },
  },
  check(ours, peer) {
    const { cells } = JSON.parse(ours);
    deepStrictEqual(cells, JSON.parse(peer).cells);
    ok(cells.text >= 1e6, `The mesh has only ${cells.text} triangles.`);
  },
} satisfies BenchmarkCase;
