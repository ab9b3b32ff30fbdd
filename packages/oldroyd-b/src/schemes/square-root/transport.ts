import {
  average,
  conditional,
  div,
  dot,
  type Integral,
  inner,
  inside,
  jump,
  lessThan,
  max,
  min,
  normal,
  outside,
  sumOfIntegrals,
  type Tensor,
  type Vector,
} from "@weakform/assembly";
import { type FlowDefinition, isPermeable } from "@weakform/flow";
import { inflowsOf } from "../../data/inflow.ts";
import type { Mode } from "../../fluids/mode.ts";
import { tensorSqrt } from "../../tensors/functions.ts";

/**
 * (a·∇) B for a piecewise constant factor, by upwind fluxes. Half the divergence of the carrier a, and
 * half of what it leaks through a bent wall, make the form dissipate |B|² whatever a is.
 */
export function factorTransport(
  definition: FlowDefinition,
  carrier: Vector,
  factor: Tensor,
  test: Tensor<"test">,
): Integral<"test"> {
  const { regions, boundaries } = definition;
  const crossing = dot(average(carrier), normal);
  const downstream = inside(test)
    .times(min(crossing, 0))
    .plus(outside(test).times(max(crossing, 0)));
  const halfProduct = inner(factor, test).times(0.5);
  const leaks = boundaries
    .filter((boundary) => !isPermeable(boundary) && boundary.type !== "noSlip")
    .map(({ facets }) => halfProduct.times(dot(carrier, normal)).ds(facets, { side: regions }));
  return halfProduct
    .times(div(carrier))
    .dx(regions)
    .minus(inner(jump(factor), downstream).dS({ within: regions }))
    .minus(sumOfIntegrals("test", leaks));
}

/** The upwind flux of the root of what enters. */
export function factorInflow(
  definition: FlowDefinition,
  modes: readonly Mode[],
  carrier: Vector,
  factors: readonly Tensor[],
  tests: readonly Tensor<"test">[],
): Integral<"test"> {
  const outflow = dot(carrier, normal);
  const terms = inflowsOf(definition, modes, carrier).flatMap(({ boundary, conformations }) =>
    factors.map((factor, k) => {
      const upstream = conditional(lessThan(outflow, 0), tensorSqrt(conformations[k]), factor);
      const flux = upstream.minus(factor).times(outflow);
      return inner(flux, tests[k]).ds(boundary.facets, { side: definition.regions });
    }),
  );
  return sumOfIntegrals("test", terms);
}
