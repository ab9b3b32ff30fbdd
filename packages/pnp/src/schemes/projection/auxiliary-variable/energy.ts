import type { EnergyBalance } from "../audit.ts";
import type { Pairs } from "../fluid/pairs.ts";
import { blend } from "../vectors.ts";
import type { Formula } from "./formula.ts";

/** What the modified energy is made of at one moment. */
export interface Store {
  /** The auxiliary variable r. */
  readonly root: number;
  readonly pair?: Float64Array;
}

/**
 * The modified energy before and after a step, and what the difference formula dissipates. With
 * N = ½ ∫ ρ |u|² + r², the energy is N + ½ step² ∫ |∇p|²/ρ at first order, and at second the mean of N for
 * the level and for its extrapolation, plus ⅓ step² ∫ |∇p|²/ρ. Zhou and Xu print half this weight for r²,
 * with which the coupling terms do not cancel.
 */
export function modifiedEnergy(
  { step, reach }: Formula,
  [next, last, earlier]: readonly [Store, Store, Store],
  pairs: Pairs | undefined,
): Pick<EnergyBalance, "before" | "after" | "dissipation"> {
  const norm = (...terms: (readonly [number, Store])[]): number => {
    const root = terms.reduce((sum, [weight, store]) => sum + weight * store.root, 0);
    const velocities = terms.flatMap(([weight, { pair }]) =>
      pair ? [[weight, pair] as const] : [],
    );
    return root ** 2 + (pairs?.kineticEnergy(blend(...velocities)) ?? 0);
  };
  const splitting = ({ pair }: Store): number =>
    step ** 2 * ((pair && pairs?.pressureNorm(pair)) ?? 0);
  const unprojected = { root: next.root, pair: next.pair?.slice() };
  if (unprojected.pair) pairs?.of(unprojected.pair).impulse.values.fill(0);
  if (reach === 0) {
    const [after, before] = [next, last].map((now) => norm([1, now]) + splitting(now) / 2);
    return { before, after, dissipation: norm([1, unprojected], [-1, last]) };
  }
  const energyOf = (now: Store, old: Store): number =>
    (norm([1, now]) + norm([2, now], [-1, old])) / 2 + splitting(now) / 3;
  const curvature = norm([1, next], [-2, last], [1, earlier]);
  return {
    before: energyOf(last, earlier),
    after: energyOf(next, last),
    dissipation: 1.5 * norm([1, unprojected], [-1, next]) + curvature / 2,
  };
}
