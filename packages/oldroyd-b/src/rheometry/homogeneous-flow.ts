import {
  discontinuous,
  inner,
  interpolateInto,
  parameter,
  sumOfIntegrals,
  symmetricTensorOf,
  type Tensor,
} from "@weakform/assembly";
import type { Mesh } from "@weakform/mesh";
import {
  CoupledSystem,
  type Formulation,
  ImplicitStepper,
  Problem,
  type Snapshot,
  type State,
} from "@weakform/study";
import { NEGLIGIBLE_STRAIN, type TransformedMode } from "../transformed/transformed-mode.ts";

/** A polymer in a uniform velocity gradient. */
export interface HomogeneousState extends State {
  /** The sum over the modes. */
  readonly stress: Tensor;
}

/** The modes in a given, uniform velocity gradient, from rest. The mesh only sets the dimension. */
export function homogeneousFlow(
  mesh: Mesh,
  parts: readonly TransformedMode[],
  gradient: Tensor,
): Problem<HomogeneousState, never, object> {
  const load = parameter(1);
  const formulation = formulationOf(parts, gradient.times(load));
  const atRest = (steady: boolean): CoupledSystem => {
    const system = new CoupledSystem(mesh, formulation, { steady });
    const rest = parts.map(({ name, mode, transformation }) => [
      name,
      transformation.unknown(mode.rest),
    ]);
    interpolateInto(system.values, system.space, Object.fromEntries(rest));
    return system;
  };
  const stateOf = (snapshot: Snapshot): HomogeneousState => {
    const stresses = parts.map((part) => part.stress(snapshot.fields.tensor(part.name), gradient));
    const stress = snapshot.freeze(stresses.reduce((sum, each) => sum.plus(each)));
    return { mesh, time: snapshot.time, stress, fields: { stress } };
  };
  return new Problem({
    name: "A homogeneous flow",
    steady: () => atRest(true).steadySolver(load, stateOf),
    stepper: (settings) => {
      const system = atRest(false);
      const observed = parts.map(({ name }) => ({ values: system.unknown.tensor(name).values }));
      const auditor = { properties: [], measure: () => ({}) };
      return new ImplicitStepper(system, settings, { auditor, observe: () => observed, stateOf });
    },
  });
}

function formulationOf(parts: readonly TransformedMode[], gradient: Tensor): Formulation {
  const element = symmetricTensorOf(discontinuous(0));
  return {
    elements: Object.fromEntries(parts.map(({ name }) => [name, element])),
    tuning: Object.fromEntries(parts.map(({ name }) => [name, { scale: NEGLIGIBLE_STRAIN }])),
    residual: ({ unknown, test, rate }) => {
      const terms = parts.map((part) => {
        const field = unknown.tensor(part.name);
        const defect = rate(field)
          .times(part.mode.relaxationTime)
          .minus(part.drive(field, gradient));
        return inner(defect, test.tensor(part.name)).dx();
      });
      return sumOfIntegrals("test", terms);
    },
  };
}
