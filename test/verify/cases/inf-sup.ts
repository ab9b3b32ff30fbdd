import * as w from "@weakform/assembly";
import { barycentricSplit, type Mesh, refine } from "@weakform/mesh";
import { infSupConstant } from "../../../packages/assembly/src/testing/inf-sup.ts";
import { irregular } from "../../../packages/assembly/src/testing/meshes.ts";
import type { Row, VerificationCase } from "../case.ts";

interface Candidate {
  readonly name: string;
  readonly pair: w.StokesPair;
  readonly split?: boolean;
  /** The coarsest mesh, if not an irregular box. */
  readonly start?: Mesh;
  readonly unstable?: boolean;
}

/** Two corners of a box are singular vertices. One split, before any refinement, removes them. */
const unsplit: Candidate = {
  name: "scottVogelius(4), not split",
  pair: w.scottVogelius(4),
  start: refine(barycentricSplit(irregular(2, 2))),
};

const candidates = (dimension: number): Candidate[] => [
  ...[2, 3, 4].map((degree) => ({ name: `taylorHood(${degree})`, pair: w.taylorHood(degree) })),
  { name: `scottVogelius(${dimension}), split`, pair: w.scottVogelius(dimension), split: true },
  ...(dimension === 2 ? [unsplit] : []),
  { name: "mini()", pair: w.mini() },
  { name: "crouzeixRaviartPair()", pair: w.crouzeixRaviartPair() },
  { name: "quadraticBubble()", pair: w.quadraticBubble() },
  {
    name: "linear velocity and pressure",
    pair: { u: w.vectorOf(w.lagrange(1)), p: w.lagrange(1) },
    unstable: true,
  },
];

/** An irregular mesh and its refinements. The richest pairs on tetrahedra get one level fewer. */
function meshesFor({ pair, start }: Candidate, dimension: number): Mesh[] {
  const levels = dimension === 3 && pair.u.basis(3).size > 10 ? 2 : 3;
  const meshes = [start ?? irregular(dimension, dimension === 2 ? 4 : 2)];
  while (meshes.length < levels) meshes.push(refine(meshes[meshes.length - 1]));
  return meshes;
}

function rowOf(candidate: Candidate, dimension: number): Row {
  const { name, pair, split, unstable } = candidate;
  const constants = meshesFor(candidate, dimension).map((mesh) =>
    infSupConstant(split ? barycentricSplit(mesh) : mesh, pair),
  );
  const [before, last] = constants.slice(-2);
  const shared = {
    source: "Brezzi (1974)",
    remark: `β = ${constants.map((constant) => constant.toFixed(3)).join(", ")}`,
  };
  if (unstable) {
    const quantity = `Control, ${name} in ${dimension}D: last β`;
    return { ...shared, quantity, value: last, tolerance: { interval: [0, 0.02] } };
  }
  const quantity = `${name} in ${dimension}D: last β over the one before`;
  return { ...shared, quantity, value: last / before, tolerance: { interval: [0.8, 1.25] } };
}

export default {
  title: "Inf-sup constants of the Stokes pairs",
  description:
    "The inf-sup constant β in the unit square and cube with no slip, by inverse iteration, on an " +
    "irregular mesh and its uniform refinements. For a stable pair it levels off; if it fell like h, " +
    "each refinement would halve it. The unstable control must come near zero.",
  run: () =>
    [2, 3].flatMap((dimension) => candidates(dimension).map((one) => rowOf(one, dimension))),
} satisfies VerificationCase;
