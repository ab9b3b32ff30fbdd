import { x } from "@weakform/assembly";
import { flow } from "@weakform/flow";
import { rectangle } from "@weakform/mesh";
import { expect, test } from "vitest";
import { feneP, oldroydB, tanhConformation } from "../index.ts";
import { halfChannel, mismatch, PARABOLA, SOLUTION } from "../testing/channel.ts";

const square = rectangle({ size: [1, 1], cells: [2, 2] });
const STRETCHED = [
  [3, 1],
  [1, 1],
];
const fene = feneP({ ...SOLUTION, extensibility: 10 });

function relax(initial, options = {}, run = { until: 1e-9, step: 1e-9 }) {
  return flow({ mesh: square, fluid: oldroydB(SOLUTION), ...options }).evolve({ ...run, initial });
}

test("a conformation that is given once relaxes, and its free energy falls", async () => {
  const { state, audit } = await relax({ conformation: STRETCHED }, {}, { until: 1, step: 0.02 });
  // BDF2 leaves about a quarter of the step squared.
  expect(
    mismatch(state.conformation.at([0.3, 0.4]), [
      [1.735759, 0.367879],
      [0.367879, 1],
    ]),
  ).toBeLessThan(1e-4);
  expect(audit.minEigenvalue).toBeCloseTo(2 - Math.SQRT2, 12);
  expect(audit.maxTrace).toBeCloseTo(4, 12);
  expect(audit.guaranteed).toContain("minEigenvalue");
  const energies = audit.history.map(({ freeEnergy }) => freeEnergy);
  expect(energies[0]).toBeCloseTo((0.41 * (2 - Math.LN2)) / 2, 12);
  expect(energies).toEqual(energies.toSorted((a, b) => b - a));
});

test("error control follows the relaxation too", async () => {
  const { state } = await relax({ conformation: STRETCHED }, {}, { until: 1 });
  // The sum of some 30 steps' errors of 1e-4.
  expect(mismatch(state.conformation.at([0.3, 0.4])[0], [1.735759, 0.367879])).toBeLessThan(3e-3);
});

test("a stress gives the conformation of a nonlinear law", async () => {
  // f = 1 / (1 − 4/10), and τ = 0.41 (f C − I).
  const stress = [
    [4 * 0.41, 0.41 / 0.6],
    [0.41 / 0.6, 0.41 / 1.5],
  ];
  const { state, audit } = await relax({ stress }, { fluid: fene, scheme: tanhConformation() });
  expect(mismatch(state.conformation.at([0.3, 0.4]), STRETCHED)).toBeLessThan(1e-7);
  expect(audit.maxExtension).toBeCloseTo(0.4, 9);
});

test("a FENE-P fluid starts without stress or free energy", async () => {
  const { state, audit } = await relax(undefined, { fluid: fene }, { until: 1, step: 0.5 });
  expect(
    mismatch(state.conformation.at([0.3, 0.4]), [
      [10 / 12, 0],
      [0, 10 / 12],
    ]),
  ).toBeLessThan(1e-12);
  expect(Math.abs(audit.freeEnergy)).toBeLessThan(1e-14);
});

test("two rows leave the hoop entry at rest", async () => {
  const mesh = rectangle({ size: [1, 1], cells: [2, 2], axisymmetric: true });
  const { audit } = await relax({ conformation: STRETCHED }, { mesh });
  expect(audit.history[0].maxTrace).toBeCloseTo(5, 12);
});

const twoModes = oldroydB({
  solventViscosity: 1,
  density: 0,
  modes: [1, 2].map((relaxationTime) => ({ polymerViscosity: 1, relaxationTime })),
});

test("each mode takes its own entry of a list", async () => {
  const { state } = await relax(
    {
      stress: [
        [
          [0, 0],
          [0, 0],
        ],
        [
          [1, 0.5],
          [0.5, 0],
        ],
      ],
    },
    { fluid: twoModes },
  );
  expect(mismatch(state.fields.conformation2.at([0.3, 0.4]), STRETCHED)).toBeLessThan(1e-7);
});

test.each([
  [
    /not positive definite/,
    {
      conformation: [
        [1, 2],
        [2, 1],
      ],
    },
    {},
  ],
  [
    /not positive definite/,
    {
      conformation: [
        [x, 0],
        [0, 1],
      ],
    },
    {},
  ],
  [
    /not symmetric/,
    {
      conformation: [
        [3, 1],
        [0, 1],
      ],
    },
    {},
  ],
  [
    /too compressive/,
    {
      stress: [
        [-1, 0],
        [0, 0],
      ],
    },
    {},
  ],
  [/both a conformation and a stress/, { conformation: STRETCHED, stress: STRETCHED }, {}],
  [
    /extensibility/,
    {
      conformation: [
        [6, 0],
        [0, 6],
      ],
    },
    { fluid: fene },
  ],
  [/larger bound/, { conformation: STRETCHED }, { scheme: tanhConformation({ bound: 3 }) }],
  [/one stress for each mode/, { stress: STRETCHED }, { fluid: twoModes }],
])("bad data are refused at the start and at an inlet: %s", async (message, data, options) => {
  await expect(relax(data, options)).rejects.toThrow(message);
  const boundaries = { left: { type: "velocity", value: PARABOLA, ...data } };
  await expect(halfChannel({ ...options, boundaries }).steady()).rejects.toThrow(message);
});

test("a developed inflow past the bound of tanh is refused", async () => {
  const problem = halfChannel({ scheme: tanhConformation({ bound: 10 }) });
  await expect(problem.steady()).rejects.toThrow(/"left" has a conformation.*larger bound/);
});
