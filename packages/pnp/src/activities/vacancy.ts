import { exp, log, max, pointwiseArray, type Scalar, scalar } from "@weakform/assembly";
import { total, weighted } from "./by-species.ts";

/**
 * The root s of e^s + Σ v e^(level + power · s) = 1: the logarithm of the part left to the solvent.
 * The concentrations are e^(level + power · s), and stay accurate when 1 − Σ v c has rounded to 0.
 */
export function logVacancy(
  levels: readonly Scalar[],
  volumes: readonly Scalar[],
  powers: readonly Scalar[],
): Scalar {
  return root(...levels, ...volumes, ...powers)[0];
}

/** As `logVacancy` where all powers are 1: −ln(1 + Σ v e^level), without overflow. */
export function logVacancyOfEquals(levels: readonly Scalar[], volumes: readonly Scalar[]): Scalar {
  const top = levels.reduce((most, level, k) => max(most, level.plus(log(volumes[k]))), scalar(0));
  const scaled = levels.map((level) => exp(level.minus(top)));
  return top.plus(log(weighted(scaled, volumes).plus(exp(top.neg())))).neg();
}

const root = pointwiseArray({
  outputs: 1,
  evaluate(inputs, outputs) {
    outputs[0] = solveForVacancy(inputs, inputs.length / 3);
  },
  jacobian(inputs, [s]) {
    const count = inputs.length / 3;
    const [levels, volumes, powers] = [0, 1, 2].map((k) =>
      inputs.slice(k * count, (k + 1) * count),
    );
    const concentrations = levels.map((level, k) => exp(level.plus(powers[k].times(s))));
    const slope = exp(s).plus(
      total(concentrations.map((c, k) => c.times(volumes[k]).times(powers[k]))),
    );
    const byVolume = concentrations.map((c) => c.over(slope).neg());
    const byLevel = byVolume.map((change, k) => change.times(volumes[k]));
    return [[...byLevel, ...byVolume, ...byLevel.map((change) => change.times(s))]];
  },
});

/**
 * The logarithm of the left side is convex and rises with s, so Newton's method falls straight to
 * the root from the greatest s at which no term exceeds 1.
 */
function solveForVacancy(data: Float64Array, count: number): number {
  let s = 0;
  for (let k = 0; k < count; k++) {
    const volume = data[count + k];
    if (volume > 0) s = Math.min(s, -(data[k] + Math.log(volume)) / data[2 * count + k]);
  }
  for (let iteration = 0; iteration < 100; iteration++) {
    let sum = Math.exp(s);
    let slope = sum;
    for (let k = 0; k < count; k++) {
      const [volume, power] = [data[count + k], data[2 * count + k]];
      const filled = volume > 0 ? volume * Math.exp(data[k] + power * s) : 0;
      sum += filled;
      slope += power * filled;
    }
    const step = (Math.log(sum) * sum) / slope;
    s -= step;
    // Convergence is quadratic, so this step has reached round-off.
    if (Math.abs(step) < 1e-9) return s;
  }
  return NaN;
}
