import {
  dot,
  integrate,
  normal,
  type Parameter,
  type Scalar,
  sumOfIntegrals,
} from "@weakform/assembly";
import { coupledFlow, type FlowDefinition, type FlowPart } from "@weakform/flow";
import {
  type ElectrolyteState,
  type FacetData,
  ionicCharge,
  POTENTIAL,
  stateOf,
} from "@weakform/pnp";
import type { FieldSet, Formulation, Snapshot } from "@weakform/study";
import { electricFieldOf, type MixedField, mixedField } from "./field.ts";
import { fluidEquations } from "./fluid.ts";
import type { MixedSetting } from "./setting.ts";
import { Transport } from "./transport.ts";

/** The field, the species and the fluid of one run. */
export class MixedSystem {
  readonly setting: MixedSetting;
  readonly species: readonly Transport[];
  readonly field: MixedField;
  readonly flow?: FlowPart;

  /** `load` multiplies what drives the flow. The setting's model must hold it already. */
  constructor(setting: MixedSetting, load: Parameter) {
    const { ions, flow } = setting.model;
    this.setting = setting;
    this.species = ions.map((_, ion) => new Transport(setting, ion));
    this.field = mixedField(setting, (fields) => this.charge(fields));
    this.flow = flow && this.#couple(flow, load);
  }

  /** The charge density of the ions. */
  charge(fields: FieldSet): Scalar {
    const concentrations = this.species.map((species) => species.concentration(fields));
    return ionicCharge(this.setting.model, concentrations);
  }

  /** All equations, to be solved at once. */
  formulations(): Formulation[] {
    const { flow } = this;
    const transport = this.species.map((species) =>
      species.inMotion((fields) => flow && fields.vector("velocity")),
    );
    return [this.field, ...transport, ...(flow ? fluidEquations(this.setting, flow) : [])];
  }

  /** What leaves through each reservoir, per area. */
  outflows(ion: number, fields: FieldSet): FacetData[] {
    const value = dot(this.species[ion].flux(fields), normal);
    return this.setting.model.reservoirs.map(({ facets }) => ({ facets, value }));
  }

  /** The densities of all charge on the boundary. */
  boundaryCharges(fields: FieldSet): FacetData[] {
    const walls = this.setting.model.walls.map(({ facets, charge }) => ({ facets, value: charge }));
    return [...this.field.inducedCharges(fields), ...walls];
  }

  /** The state that users see. Fluxes are unknowns, so their integrals balance without a residual. */
  stateOf(snapshot: Snapshot): ElectrolyteState {
    const { model } = this.setting;
    const { fields } = snapshot;
    const { correlation } = this.field;
    const total = (parts: readonly FacetData[], chosen: Int32Array): number => {
      const isChosen = new Set(chosen);
      const terms = parts.flatMap(({ facets, value }) => {
        const shared = facets.filter((facet) => isChosen.has(facet));
        return shared.length > 0 ? [snapshot.freeze(value).ds(shared)] : [];
      });
      return integrate(sumOfIntegrals("none", terms), { mesh: model.mesh });
    };
    return stateOf(model, {
      time: snapshot.time,
      potential: fields.scalar(POTENTIAL),
      electricField: electricFieldOf(fields),
      concentrations: this.species.map((species) => species.concentration(fields)),
      fluxes: this.species.map((species) => species.flux(fields)),
      outflow: (ion, facets) => total(this.outflows(ion, fields), facets),
      charge: (facets) => total(this.boundaryCharges(fields), facets),
      electricStress: snapshot.freeze(correlation.stress(fields)),
      materialForce: snapshot.freeze(correlation.materialForce(fields)),
      outputs: { laplacian: snapshot.freeze(correlation.laplacian(fields)) },
      flow: this.flow?.stateOf(snapshot),
    });
  }

  #couple({ options: { mesh, ...options } }: FlowDefinition, load: Parameter): FlowPart {
    return coupledFlow(options, {
      mesh,
      load,
      bodyForce: ({ unknown }) => electricFieldOf(unknown).times(this.charge(unknown)),
    });
  }
}
