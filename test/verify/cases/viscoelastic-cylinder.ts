import { logConformation } from "weakform/oldroyd-b";
import {
  confinedCylinder,
  cylinderMesh,
  dragOf,
  PUBLISHED_DRAG,
} from "../../../packages/oldroyd-b/src/testing/cylinder.ts";
import type { VerificationCase } from "../case.ts";

export default {
  title: "Drag on a confined cylinder in an Oldroyd-B fluid",
  description:
    "Creeping flow with a solvent share of 0.59, in a channel twice as wide as the cylinder. " +
    "`logConformation` with velocity, stress and cells of degree 4, and edges of 0.035 radii on " +
    "the cylinder and in its wake.",
  async run() {
    const mesh = cylinderMesh(0.035, 4);
    const { problem, weissenberg } = confinedCylinder(mesh, logConformation({ degree: 4 }), 4);
    const numbers = [0, ...PUBLISHED_DRAG.map(([number]) => number)];
    const states = await problem.sweep(weissenberg, numbers, { tolerance: 1e-7 });
    const [newtonian, ...elastic] = states.map(dragOf);
    return [
      {
        quantity: "Drag at Wi = 0",
        reference: 132.36,
        source: "The standard value",
        value: newtonian,
        tolerance: { relative: 5e-5 },
      },
      ...PUBLISHED_DRAG.map(([number, reference], k) => ({
        quantity: `Drag at Wi = ${number}`,
        reference,
        source: "Claus and Phillips 2013",
        value: elastic[k],
        tolerance: { relative: 5e-5 },
      })),
    ];
  },
} satisfies VerificationCase;
