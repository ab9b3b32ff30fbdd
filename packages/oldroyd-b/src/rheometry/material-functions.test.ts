import { dot } from "@weakform/assembly";
import { expect, test } from "vitest";
import {
  feneCR,
  feneP,
  giesekus,
  materialFunctions,
  oldroydB,
  phanThienTanner,
  viscoelastic,
} from "../index.ts";
import { mismatch, SOLUTION } from "../testing/channel.ts";

const MELT = { solventViscosity: 0, polymerViscosity: 1, relaxationTime: 1, density: 0 };
const hookean = oldroydB(SOLUTION);

test.each([
  ["shear", 1],
  ["uniaxial", 3 * 0.59 + (3 * 0.41) / (0.4 * 1.3)],
  ["planar", 4 * 0.59 + (4 * 0.41) / (0.4 * 1.6)],
  ["biaxial", 6 * 0.59 + (6 * 0.41) / (0.4 * 2.2)],
])("the steady %s viscosity of an Oldroyd-B fluid", async (flow, viscosity) => {
  const [row] = await materialFunctions(hookean, { flow, rates: [0.3] });
  expect(row.viscosity).toBeCloseTo(viscosity, 8);
});

test("start-up of shear and of extension, at times in any order", async () => {
  const options = { rates: [2], times: [0.4, 0.1], dimension: 2 };
  const sheared = await materialFunctions(hookean, { flow: "shear", ...options });
  const stretched = await materialFunctions(hookean, { flow: "planar", ...options });
  for (const [k, time] of options.times.entries()) {
    const grown = (rate) => -Math.expm1(-rate * time) / rate;
    const { viscosity, firstNormalStress } = sheared[k];
    const normal = 8 * 0.41 * (grown(1) - time * Math.exp(-time));
    expect(mismatch([viscosity, firstNormalStress], [0.59 + 0.41 * grown(1), normal])).toBeLessThan(
      1e-5,
    );
    expect(mismatch(stretched[k].viscosity, 4 * 0.59 + 0.82 * (grown(-3) + grown(5)))).toBeLessThan(
      1e-5,
    );
  }
});

test("an Oldroyd-B fluid has no steady extension from λ × rate = 1/2 on", async () => {
  const failure = materialFunctions(hookean, { flow: "planar", rates: [0.7], dimension: 2 });
  await expect(failure).rejects.toThrow(/rate 0.7, nor above 0\.(5|49)/);
});

test("a Giesekus fluid has a second normal stress difference, as a user's copy of its law has", async () => {
  const law = { relaxation: (_, excess) => excess.plus(dot(excess, excess).times(0.5)) };
  // With α = 1/2, λγ = C_xy / (1 − C_xy²) and C_yy = √(1 − C_xy²).
  const shear = (Math.sqrt(17) - 1) / 4;
  for (const fluid of [giesekus({ ...MELT, mobility: 0.5 }), viscoelastic({ ...MELT, law })]) {
    const [row] = await materialFunctions(fluid, { flow: "shear", rates: [2] });
    expect(row.viscosity).toBeCloseTo(shear / 2, 8);
    expect(row.secondNormalStress).toBeCloseTo(Math.sqrt(1 - shear ** 2) - 1, 8);
  }
});

test("FENE-P thins where FENE-CR does not, and both stiffen to 2 η L² in extension", async () => {
  const [thinning, constant] = [feneP, feneCR].map((make) => make({ ...MELT, extensibility: 50 }));
  // C_yy = 1/2 solves 2 Wi² a³ + 53 a = 50 at Wi² = 94, and is the viscosity.
  const shear = { flow: "shear", rates: [Math.sqrt(94)] };
  expect((await materialFunctions(thinning, shear))[0].viscosity).toBeCloseTo(0.5, 8);
  expect((await materialFunctions(constant, shear))[0].viscosity).toBeCloseTo(1, 8);
  const [limit] = await materialFunctions(thinning, { flow: "uniaxial", rates: [500] });
  expect(mismatch(limit.viscosity, 100)).toBeLessThan(2e-3);
});

test("modes add up, and each may have its own law", async () => {
  const modes = [
    { polymerViscosity: 3, relaxationTime: 1 },
    { polymerViscosity: 2, relaxationTime: 5, epsilon: 0 },
  ];
  const fluid = phanThienTanner({ solventViscosity: 1, density: 0, epsilon: 0.5, modes });
  // C_xy = 1 solves C_xy (1 + 2 ε C_xy²) = 2.
  const [row] = await materialFunctions(fluid, { flow: "shear", rates: [2] });
  expect(row.viscosity).toBeCloseTo(1 + 1.5 + 2, 8);
});

test.each([
  [/needs density. Give 0/, () => oldroydB({ ...MELT, density: undefined })],
  [/no option "relaxationtime"/, () => oldroydB({ ...MELT, relaxationtime: 1 })],
  [/either polymerViscosity/, () => oldroydB({ ...MELT, modes: [MELT] })],
  [/relaxationTime must be zero or positive/, () => oldroydB({ ...MELT, relaxationTime: -1 })],
  [
    /solventViscosity must be zero or positive/,
    () => oldroydB({ ...MELT, solventViscosity: -0.1 }),
  ],
  [/sum of solventViscosity/, () => oldroydB({ ...MELT, polymerViscosity: 0 })],
  [/feneP needs extensibility/, () => feneP(MELT)],
  [/extensibility must be above 3/, () => feneCR({ ...MELT, extensibility: 3 })],
  [/mobility must be from 0 to 1/, () => giesekus({ ...MELT, mobility: 2 })],
  [/needs a law/, () => viscoelastic(MELT)],
  [
    /is not at rest/,
    () => viscoelastic({ ...MELT, law: { relaxation: (conformation) => conformation } }),
  ],
])("a fluid with bad data is refused: %s", async (message, make) => {
  const measure = async () => materialFunctions(make(), { flow: "shear", rates: [1] });
  await expect(measure()).rejects.toThrow(message);
});
