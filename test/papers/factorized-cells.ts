// The closed cells of Qiao, Qiao and Sun's energy factorisation, in their dimensionless form.
import {
  abs,
  atTime,
  average,
  conditional,
  cos,
  exp,
  finiteVolume,
  integrate,
  jump,
  lessThan,
  log,
  type Scalar,
  sin,
  siteDistance,
  space,
  time,
  x,
  y,
} from "@weakform/assembly";
import type { ControlVolumes } from "@weakform/mesh";
import { electrolyte, energyFactorization } from "@weakform/pnp";
import { randomNumbers } from "../../packages/mesh/src/testing/index.ts";
import { atSites, uniformCells } from "./cell-centres.ts";

const { PI } = Math;
const DIFFUSIVITY = 0.304;

/** The errors of the first concentration at time 0.2, for a manufactured solution on the periodic [0, 2]². */
export async function manufacturedErrors(
  volumes: ControlVolumes,
  step: number,
): Promise<{ l2: number; largest: number }> {
  const s = sin(x.times(PI)).times(cos(y.times(PI)));
  const p = cos(x.times(PI)).times(sin(y.times(PI)));
  const decay = exp(time.neg());
  const amplitude = decay.neg().plus(1);
  const ion = (valence: number) => ({
    valence,
    diffusivity: 1,
    bulk: 2,
    source: decay
      .plus(amplitude.times(2 * PI ** 2))
      .times(s)
      .minus(
        decay
          .times(p)
          .times(amplitude.times(s).plus(1))
          .times(4 * PI ** 2 * valence),
      ),
  });
  const { state } = await electrolyte({
    mesh: volumes.mesh,
    units: "dimensionless",
    permittivity: 1,
    species: { plus: ion(1), minus: ion(-1) },
    fixedCharge: decay.times(p).times(-2 * PI ** 2),
    scheme: energyFactorization({ volumes }),
  }).evolve({ until: 0.2, step });
  const error = state.concentration.plus.minus(atTime(amplitude.times(s).plus(2), 0.2));
  return {
    l2: Math.sqrt(integrate(error.pow(2).dx({ volumes }))),
    largest: Math.max(...atSites(volumes, abs(error))),
  };
}

function saltWith(volumes: ControlVolumes, fixedCharge: Scalar) {
  return electrolyte({
    mesh: volumes.mesh,
    units: "dimensionless",
    permittivity: 0.185,
    species: {
      plus: { valence: 1, diffusivity: DIFFUSIVITY, bulk: 0.5 },
      minus: { valence: -1, diffusivity: DIFFUSIVITY, bulk: 0.5 },
    },
    fixedCharge,
    scheme: energyFactorization({ volumes }),
  });
}

/** A periodic line of 120 cells, with opposite fixed charges in cells 30 and 90. */
export function twoChargedCells(charge: number) {
  const volumes = uniformCells(1, 6, 120, { periodic: true });
  const within = (cell: number) =>
    conditional(lessThan(abs(x.minus(0.05 * (cell + 0.5))), 0.025), charge, 0);
  return { volumes, problem: saltWith(volumes, within(30).minus(within(90))) };
}

/** How far one step of length 1 moves the concentrations of that line's equilibrium. */
export async function driftFromEquilibrium(): Promise<number> {
  const { volumes, problem } = twoChargedCells(1.5);
  const { concentration } = await problem.steady();
  const { state } = await problem.evolve({ until: 1, step: 1, initial: { concentration } });
  const changes = (["plus", "minus"] as const).flatMap((name) =>
    atSites(volumes, abs(state.concentration[name].minus(concentration[name]))),
  );
  return Math.max(...changes);
}

/**
 * Noise relaxes beside two charged stripes in [0, 6]². Gives the drift of mass, and the greatest
 * value in a step of ΔF + Δt Σ D mean(c_old) |∇μ|², which the theorem says is not positive.
 */
export async function noisyStripes(
  volumes: ControlVolumes,
  steps: number,
): Promise<{ massDrift: number; excess: number }> {
  const stripe = (at: number) => exp(x.minus(at).over(0.4).pow(2).neg()).times(1.5);
  const fields = space(volumes.mesh, finiteVolume(volumes));
  const random = randomNumbers(7);
  const noise = fields.fields(
    Float64Array.from({ length: fields.size }, () => 0.3 + 0.4 * random()),
  );
  const [step, dissipated] = [0.01, [] as number[]];
  let old: Scalar[] = [noise, noise];
  const { audit } = await saltWith(volumes, stripe(1.5).minus(stripe(4.5))).evolve({
    until: steps * step,
    step,
    initial: { concentration: { plus: noise, minus: noise } },
    onStep({ state: { concentration, potential } }) {
      const now = [concentration.plus, concentration.minus];
      const dissipations = now.map((c, ion) => {
        const tangent = log(old[ion])
          .plus(c.over(old[ion]))
          .plus(potential.times(1 - 2 * ion));
        return integrate(
          average(old[ion]).times(jump(tangent).pow(2)).over(siteDistance).dS({ volumes }),
        );
      });
      dissipated.push(step * DIFFUSIVITY * (dissipations[0] + dissipations[1]));
      old = now;
    },
  });
  const energies = audit.history.map(({ freeEnergy }) => freeEnergy);
  return {
    massDrift: audit.massDrift,
    excess: Math.max(...dissipated.map((lost, k) => lost + energies[k + 1] - energies[k])),
  };
}
