import { ok } from "node:assert";
import type { BenchmarkCase } from "../case.ts";

// Both mesh a 2 × 1 plate with a hole of radius 0.2. Polygons of 600 sides miss its area by 2e-6.
const AREA = 2 - Math.PI * 0.2 ** 2;

// gmsh comes closer to regular triangles, so it needs a smaller size for the same number of them.
const SIZE = { ours: "0.00217", gmsh: "0.00208" };

export default {
  title: "Generating a million triangles, and ten times fewer",
  ours: {
    name: "weakform",
    script: "test/bench/programs/triangulate.ts",
    args: [SIZE.ours],
    figures: (output) => JSON.parse(output).figures,
  },
  peer: {
    name: "gmsh",
    script: "test/bench/peers/gmsh-triangulate.ts",
    args: [SIZE.gmsh],
    figures: (output) => JSON.parse(output).figures,
  },
  rounds: 1,
  targets: {
    "meshing seconds": { ratioAtMost: 0.5 },
    "time at ten times the size": { atMost: 13 },
    "memory at ten times the size": { atMost: 13 },
  },
  check(ours, peer) {
    const { cellCount, area, minAngle } = JSON.parse(ours);
    const theirs = JSON.parse(peer).cellCount;
    ok(cellCount >= 1e6, `There are only ${cellCount} triangles.`);
    ok(
      Math.abs(cellCount / theirs - 1) < 0.03,
      `gmsh made ${theirs} triangles, and we ${cellCount}.`,
    );
    ok(
      Math.abs(area - AREA) < 1e-5 && minAngle >= 25,
      `The area is ${area}, the least angle ${minAngle}.`,
    );
  },
} satisfies BenchmarkCase;
