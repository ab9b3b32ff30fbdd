import { dot, integrate, normal, type Scalar, sumOfIntegrals } from "@weakform/assembly";
import type { Snapshot } from "@weakform/study";
import { POTENTIAL } from "../../electrostatics/electrostatics.ts";
import { type ElectrolyteState, stateOf } from "../../state.ts";
import { among } from "./boundaries.ts";
import { concentrationsOf } from "./fields.ts";
import { electricFieldOf, fluxOf, type MixedModel } from "./laws.ts";

/** The state that users see. Fluxes are unknowns, so their integrals balance without a residual. */
export function mixedState(mixed: MixedModel, snapshot: Snapshot): ElectrolyteState {
  const { model, gauss, species } = mixed;
  const { fields } = snapshot;
  const fluxes = species.map((law) => fluxOf(law, fields));
  const total = (parts: readonly [Int32Array, Scalar][], chosen: Int32Array): number => {
    const terms = parts.flatMap(([facets, density]) => {
      const shared = among(facets, chosen);
      return shared.length > 0 ? [snapshot.freeze(density).ds(shared)] : [];
    });
    return integrate(sumOfIntegrals("none", terms), { mesh: model.mesh });
  };
  const induced = dot(fields.vector(gauss.names.flux), normal).neg();
  const charges = [
    ...gauss.values.map(({ facets }): [Int32Array, Scalar] => [facets, induced]),
    ...model.walls.map(({ facets, charge }): [Int32Array, Scalar] => [facets, charge]),
  ];
  return stateOf(model, {
    time: snapshot.time,
    potential: fields.scalar(POTENTIAL),
    electricField: snapshot.freeze(electricFieldOf(mixed, fields)),
    concentrations: concentrationsOf(mixed, fields),
    fluxes,
    outflow: (ion, chosen) =>
      total(
        species[ion].values.map(({ facets }) => [facets, dot(fluxes[ion], normal)]),
        chosen,
      ),
    charge: (chosen) => total(charges, chosen),
  });
}
