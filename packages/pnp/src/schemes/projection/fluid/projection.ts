import {
  atTime,
  bilinearForm,
  div,
  dot,
  grad,
  type Integral,
  LinearProblem,
  linearForm,
  normal,
  onFirstUse,
  type Scalar,
  space,
  sumOfIntegrals,
  type Vector,
} from "@weakform/assembly";
import { type FlowDefinition, restingViscosity, velocityConditions } from "@weakform/flow";
import type { Formulation } from "@weakform/study";
import { ConstantSystem } from "../constant-system.ts";
import { blend } from "../vectors.ts";
import type { Pair } from "./pairs.ts";

/**
 * The integral over the walls that fluid slips along. Where they bend, a discrete velocity crosses them
 * a little, and this term keeps the divergence the exact adjoint of the gradient.
 */
export function alongSlipWalls(
  { boundaries, regions }: FlowDefinition,
  integrand: Scalar<"test">,
): Integral<"test"> {
  const walls = boundaries.filter(({ type }) => type === "slip" || type === "navierSlip");
  return sumOfIntegrals(
    "test",
    walls.map(({ facets }) => integrand.ds(facets, { side: regions })),
  );
}

/** The projection of a live velocity onto those that are orthogonal to all pressure gradients. */
export class Projection {
  readonly #flow: FlowDefinition;
  readonly #density: Scalar;
  readonly #pair: Pair;
  readonly #poisson: ConstantSystem;
  readonly #correction: ConstantSystem;

  constructor(flow: FlowDefinition, density: Scalar, pair: Pair) {
    const { mesh, regions, elements } = flow;
    const { velocity } = pair;
    const formulation: Formulation = {
      elements: { impulse: elements.p },
      zeroMean: ["impulse"],
      residual({ unknown, test }) {
        const [impulse, q] = [unknown.scalar("impulse"), test.scalar("impulse")] as const;
        return dot(grad(impulse).over(density), grad(q))
          .plus(div(velocity).times(q))
          .dx(regions)
          .minus(alongSlipWalls(flow, dot(velocity, normal).times(q)));
      },
    };
    this.#flow = flow;
    this.#density = density;
    this.#pair = pair;
    this.#poisson = new ConstantSystem(mesh, formulation, [density]);
    this.#correction = new ConstantSystem(mesh, correctionOf(flow, density, pair.impulse), []);
  }

  /** Gives the pair the impulse that makes it solenoidal. */
  project(): void {
    this.#poisson.solveAt(0);
    this.#pair.impulse.values.set(this.#poisson.values);
  }

  /** The continuous velocity that is nearest to the pair, and has its first half's boundary values. */
  smoothed(): Float64Array {
    this.#correction.solveAt(0);
    return blend([1, this.#pair.velocity.values], [1, this.#correction.values]);
  }

  /** The pressure that takes up the part of a force per volume that is a gradient. */
  pressureFor(force: Vector): Float64Array {
    const { mesh, regions, elements } = this.#flow;
    const known = linearForm(space(mesh, elements.p), (q) =>
      dot(force.over(this.#density).neg(), grad(q)).dx(regions),
    );
    return this.#poisson.respond(known.vector());
  }
}

/** The L² projection of −∇χ / ρ onto the velocities that vanish where they are given. */
function correctionOf(flow: FlowDefinition, density: Scalar, impulse: Scalar): Formulation {
  return {
    elements: { velocity: flow.elements.u },
    conditions: velocityConditions(flow, 0),
    residual({ unknown, test }) {
      const distance = unknown.vector("velocity").plus(grad(impulse).over(density));
      return dot(distance, test.vector("velocity")).dx(flow.regions);
    },
  };
}

/**
 * Gives a function for −2μ ∇·u in the pressure's space, the term of the rotational form (Guermond, Minev
 * and Shen 2006). The factor is 2 because the viscous stress is 2μD.
 */
export function rotationalPressure(
  flow: FlowDefinition,
  velocity: Vector,
  clock: Scalar,
): () => Float64Array {
  const { mesh, regions, elements } = flow;
  const pressures = space(mesh, elements.p);
  const mass = onFirstUse(
    () => new LinearProblem(bilinearForm(pressures, (p, q) => p.times(q).dx(regions))),
  );
  const stress = atTime(restingViscosity(flow), clock).times(div(velocity)).times(-2);
  const load = linearForm(pressures, (q) => stress.times(q).dx(regions));
  return () => mass().solve(load.vector());
}
