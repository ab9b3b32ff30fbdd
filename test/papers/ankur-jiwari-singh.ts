// The compressible mixtures of Ankur, Jiwari and Singh (2024), with Ψ = χ = 1.

import { CoupledSystem, combine, FieldSet, type Formulation } from "@weakform/study";
import {
  type Field,
  h1Norm,
  integrate,
  interval,
  l2Norm,
  scalar,
  unitSquare,
  x,
  y,
} from "weakform";
import {
  type Activity,
  compressibleMixture,
  type ElectrolyteScheme,
  type ElectrolyteState,
  electrolyte,
  latticeGas,
  mixtureEquilibrium,
} from "weakform/pnp";
import { coupleIons } from "../../packages/pnp/src/electrochemical/system.ts";
import { mixtureFormulation } from "../../packages/pnp/src/equilibrium/mixture-equilibrium.ts";
import { restSetting } from "../../packages/pnp/src/equilibrium/setting.ts";
import { modelOf } from "../../packages/pnp/src/model/model.ts";

/** The masses of the paper's Table 3. */
export const LIGHT_IONS = { cation: 0.1, anion: 0.1, solvent: 1 };

const speciesOf = (valence: number, bulk: number) => ({ valence, diffusivity: 1, bulk });
const ionsOf = (fraction: number) => ({
  cation: speciesOf(1, fraction),
  anion: speciesOf(-1, fraction),
});

function mixtureOf(stiffness: number, fraction: number) {
  return {
    units: "dimensionless" as const,
    species: { ...ionsOf(fraction), solvent: speciesOf(0, 1 - 2 * fraction) },
    activity: compressibleMixture({ solvent: "solvent", bulkModulus: stiffness }),
  };
}

function electrodesAt(left: number, right: number) {
  return {
    left: { type: "electrode", potential: left },
    right: { type: "electrode", potential: right },
  } as const;
}

/** The closed cell of Table 3, between electrodes at ∓voltage. */
export function closedCell(stiffness: number, voltage: number, cells = 1000) {
  return {
    ...mixtureOf(stiffness, 0.4),
    mesh: interval({ length: 1, cells }),
    permittivity: 1 / 500,
    boundaries: electrodesAt(-voltage, voltage),
  };
}

/** The mole fractions and the density. */
export function variablesOf({ concentration }: ElectrolyteState) {
  const density = concentration.cation.plus(concentration.anion).plus(concentration.solvent);
  return {
    cation: concentration.cation.over(density),
    anion: concentration.anion.over(density),
    density,
  };
}

/** y_C(0), y_A(0), n(0), y_C(½), n(½) and φ(0.05) in the closed cell. */
export async function sixValues(
  stiffness: number,
  voltage: number,
  options: Parameters<typeof mixtureEquilibrium>[0] = {},
) {
  const scheme = mixtureEquilibrium({ keep: "fractions", masses: LIGHT_IONS, ...options });
  const state = await electrolyte({ ...closedCell(stiffness, voltage), scheme }).steady();
  const { cation, anion, density } = variablesOf(state);
  const [wall, middle] = [[0], [0.5]];
  return [
    cation.at(wall),
    anion.at(wall),
    density.at(wall),
    cation.at(middle),
    density.at(middle),
    state.potential.at([0.05]),
  ];
}

/** The full system's largest multiplier, and its largest error in a side condition. */
export function sideConditionErrors(stiffness: number, voltage: number) {
  const setting = restSetting(modelOf(closedCell(stiffness, voltage)), 1);
  const ions = mixtureFormulation(setting, {
    system: "full",
    keep: "fractions",
    masses: LIGHT_IONS,
  });
  const { system, stateOf } = coupleIons(setting, ions, true);
  for (const load of [0.2, 0.4, 0.6, 0.8, 1]) {
    setting.load.value = load;
    system.solve({ tolerance: 1e-12 });
  }
  const { cation, anion, density } = variablesOf(stateOf(system.snapshot()));
  const means = [cation.minus(0.4), anion.minus(0.4), density.minus(1)].map((gap) =>
    integrate(gap.dx()),
  );
  const multipliers = Object.keys(LIGHT_IONS).map(
    (name) => system.unknown.scalar(`amount of ${name}`).values[0],
  );
  return {
    mean: Math.max(...means.map(Math.abs)),
    multiplier: Math.max(...multipliers.map(Math.abs)),
  };
}

/** Section 5.6: the cell without its solvent as a species, for a lattice gas or point ions. */
export function incompressibleCell(difference: number, activity?: Activity) {
  return electrolyte({
    mesh: interval({ length: 1, cells: 1000 }),
    units: "dimensionless",
    permittivity: 1 / 500,
    species: ionsOf(0.4),
    activity,
    boundaries: electrodesAt(difference, 0),
  }).steady();
}

/** Section 5.7: √λ |Q| at an electrode against a dilute reservoir. */
export async function scaledCharge(
  stiffness: number,
  potential: number,
  scheme?: ElectrolyteScheme,
) {
  const [fraction, lambda] = [0.1 / 55, 9.4705e6 / 2];
  const liquid =
    stiffness === Infinity
      ? {
          units: "dimensionless" as const,
          species: ionsOf(fraction),
          activity: latticeGas({ siteSize: 1 }),
        }
      : mixtureOf(stiffness, fraction);
  const state = await electrolyte<string>({
    ...liquid,
    mesh: interval({ length: 1, cells: 400, grading: 3000 }),
    permittivity: 1 / lambda,
    boundaries: { left: { type: "electrode", potential }, right: { type: "reservoir" } },
    scheme,
  }).steady();
  return Math.sqrt(lambda) * state.charge("left");
}

/** Section 5.1: the L² and H¹ errors of y_C, y_A, φ and n. The load is the weak form at the exact fields. */
export function manufacturedErrors(divisions: number): number[] {
  const reciprocal = (constant: number, powerOfX: number, powerOfY: number) =>
    scalar(1).over(x.pow(powerOfX).plus(y.pow(powerOfY)).plus(constant));
  const potential = reciprocal(5, 2, 3);
  const mesh = unitSquare(divisions);
  const boundary = { type: "electrode", potential } as const;
  const model = modelOf({
    ...mixtureOf(1, 0.35),
    mesh,
    permittivity: 1 / 500,
    boundaries: { left: boundary, right: boundary },
  });
  const setting = { ...restSetting(model, 1), rule: { degree: 8 } };
  setting.load.value = 1;
  const ions = mixtureFormulation(setting, { system: "full", keep: "fractions", masses: 1 });
  const equations = combine([coupleIons(setting, ions, true).field, ions]);
  // The unknowns are counted from the bulk's fractions and density.
  const exact = {
    "species cation": reciprocal(2, 4, 3).minus(0.35),
    "species anion": reciprocal(3, 3, 2).minus(0.35),
    potential,
    "species solvent": reciprocal(1, 3, 3).minus(1),
  };
  const zeros = Object.keys(equations.elements).map((name) => [name, scalar(0)]);
  const unknown = new FieldSet({ ...Object.fromEntries(zeros), ...exact } as Record<string, Field>);
  const loaded: Formulation = {
    ...equations,
    residual: (context) =>
      equations.residual(context).minus(equations.residual({ ...context, unknown })),
  };
  const system = new CoupledSystem(mesh, loaded, { steady: true });
  system.solve({});
  return Object.entries(exact).flatMap(([name, wanted]) => {
    const error = system.unknown.scalar(name).minus(wanted);
    return [l2Norm(error, { degree: 10 }), h1Norm(error, { degree: 10 })];
  });
}

/** Tables 1 and 2 as printed, by divisions, in the order of `manufacturedErrors`. */
export const PRINTED_ERRORS: Readonly<Record<number, readonly number[]>> = {
  8: [4.4202e-4, 1.8708e-2, 3.5898e-4, 7.1546e-3, 8.236e-4, 5.4262e-3, 1.626e-3, 4.4692e-2],
  16: [1.1102e-4, 9.4017e-3, 9.3869e-5, 3.5434e-3, 2.1369e-4, 1.9803e-3, 4.1547e-4, 2.2597e-2],
  32: [2.7786e-5, 4.7077e-3, 2.3738e-5, 1.7668e-3, 5.399e-5, 8.5439e-4, 1.0443e-4, 1.1333e-2],
};

/** Stiffness, voltage and the `sixValues`, from an independent solution of the reduced equation. */
export const CLOSED_CELLS: readonly (readonly [number, number, readonly number[]])[] = [
  [1, 1, [0.755682, 0.10227, 1.403674, 0.398253, 0.979831, -0.365879]],
  [1, 2, [0.917028, 0.016796, 2.917801, 0.394754, 0.917324, -0.721555]],
  [1, 0.5, [0.597738, 0.219895, 1.096456, 0.399518, 0.99499, -0.183687]],
  [0.1, 1, [0.756229, 0.102344, 25.637, 0.398667, 0.702038, -0.302124]],
  [10, 1, [0.755606, 0.10226, 1.034575, 0.398196, 0.99805, -0.376275]],
  [1000, 1, [0.755598, 0.102259, 1.00034, 0.39819, 0.999981, -0.37745]],
];
