import {
  advection,
  atTime,
  cos,
  derivative,
  div,
  exp,
  grad,
  l2Norm,
  rectangle,
  sin,
  time,
  vector,
  x,
  y,
} from "weakform";
import { newtonian } from "weakform/flow";
import { auxiliaryVariable, electrolyte } from "weakform/pnp";

const [X, Y] = [x.times(Math.PI), y.times(Math.PI)];
const WAVE = cos(X).times(cos(Y));
const vortex = (along, across) =>
  sin(along)
    .pow(2)
    .times(sin(across.times(2)))
    .times(Math.PI);
const VORTICES = vector(vortex(X, Y), vortex(Y, X).neg());

/** The three schemes of Zhou and Xu (2023). */
export const VARIANTS = {
  "Scheme 1": { integrator: "backwardEuler", rotational: false },
  "Scheme 2": { integrator: "bdf2", rotational: true },
  "Scheme 2b": { integrator: "bdf2", rotational: false },
};

/** The square (−1, 1)². */
export function square(cells) {
  return rectangle({ size: [2, 2], origin: [-1, -1], cells: [cells, cells] });
}

function manufactured(amplitude, permittivity, valences, concentrations) {
  const viscosity = 0.1;
  const velocity = VORTICES.times(amplitude);
  const pressure = sin(X).times(sin(Y)).times(amplitude);
  const potential = WAVE.times(amplitude).over(Math.PI ** 2);
  const charge = concentrations.map((c, k) => c.times(valences[k])).reduce((a, b) => a.plus(b));
  const sources = concentrations.map((c, k) => {
    const drift = grad(potential).times(c.times(valences[k]));
    return derivative(c, time).plus(div(velocity.times(c).minus(grad(c)).minus(drift)));
  });
  const bodyForce = derivative(velocity, time)
    .plus(advection(velocity, velocity))
    .minus(div(grad(velocity)).times(viscosity))
    .plus(grad(pressure))
    .plus(grad(potential).times(charge));
  return { viscosity, permittivity, valences, concentrations, velocity, sources, bodyForce };
}

const rise = sin(time).pow(2);
const decay = exp(time.neg());
const pair = (wave) => [wave.plus(1.1), wave.neg().plus(1.1)];

/** Example 1: two species with an exact solution. */
export const GROWING = manufactured(rise, 1, [1, -1], pair(WAVE.times(rise)));

/** Example 2: no sources. The fields are the initial ones. */
export const DECAYING = {
  viscosity: 0.01,
  permittivity: 1,
  valences: [1, -1],
  concentrations: pair(WAVE),
  velocity: VORTICES,
};

/** Example 3: three species whose amounts fall. */
export const THREE_SPECIES = manufactured(
  decay,
  0.5,
  [1, -1, 2],
  [WAVE.plus(2), WAVE.times(-2).plus(6), WAVE.neg().plus(2)].map((c) => c.times(decay)),
);

/** Runs an example. Its species are c1, c2, … */
export function run(example, mesh, variant, { step, until }) {
  const { viscosity, permittivity, valences, concentrations, velocity, sources } = example;
  const { integrator, rotational } = VARIANTS[variant];
  const species = valences.map((valence, k) => [
    `c${k + 1}`,
    { valence, diffusivity: 1, bulk: concentrations[k], source: sources?.[k] },
  ]);
  return electrolyte({
    mesh,
    units: "dimensionless",
    permittivity,
    species: Object.fromEntries(species),
    flow: { fluid: newtonian({ viscosity, density: 1 }), bodyForce: example.bodyForce },
    scheme: auxiliaryVariable({ rotational, projection: true, energyOffset: 100 }),
  }).evolve({ until, step, integrator, initial: { velocity } });
}

/** The L² distance of a field from an exact solution, at a state's time. */
export function errorOf(field, exact, { time: moment }) {
  return l2Norm(field.minus(atTime(exact, moment)));
}
