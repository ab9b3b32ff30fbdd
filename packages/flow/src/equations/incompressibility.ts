import { div, globalUnknown, sumOfIntegrals } from "@weakform/assembly";
import type { Formulation } from "@weakform/study";
import type { FlowDefinition } from "../model/definition.ts";

/** The field "pressure" with −∫ q ∇·u = 0. Where no boundary fixes its level, its mean is zero. */
export function incompressibility({ elements, regions, chambers }: FlowDefinition): Formulation {
  const isSingle = chambers.length === 1;
  // One body of fluid takes the space's own constraint; several need a multiplier each.
  const levels = (isSingle ? [] : chambers.filter(({ closed }) => closed)).map(({ cells }, k) => ({
    name: `pressure level ${k + 1}`,
    cells,
  }));
  return {
    elements: {
      pressure: elements.p,
      ...Object.fromEntries(levels.map(({ name }) => [name, globalUnknown()])),
    },
    zeroMean: isSingle && chambers[0].closed ? ["pressure"] : [],
    tuning: Object.fromEntries(levels.map(({ name }) => [name, { scale: Number.MAX_VALUE }])),
    residual: ({ unknown, test }) => {
      const [p, q] = [unknown.scalar("pressure"), test.scalar("pressure")] as const;
      const means = levels.map(({ name, cells }) =>
        q.times(unknown.scalar(name)).plus(test.scalar(name).times(p)).dx(cells),
      );
      const divergence = q.times(div(unknown.vector("velocity"))).dx(regions);
      return sumOfIntegrals("test", means).minus(divergence);
    },
  };
}
