import { log, perFace, type Scalar, type ScalarValue, sumOfIntegrals } from "@weakform/assembly";
import type { FieldSet, Formulation } from "@weakform/study";
import { concentrationsAt, excessOf, hasFixedExcess } from "../../activities/activity.ts";
import type { ElectrochemicalPotentials } from "../../electrochemical/potentials.ts";
import { electrochemicalNames } from "../../electrochemical/setting.ts";
import { type FacetData, POTENTIAL } from "../../electrostatics/electrostatics.ts";
import type { PlacedReservoir } from "../../model/boundaries.ts";
import type { VolumeGrid } from "./grid.ts";
import { endsOf, type IonEnd, type IonLaw, ionFluxes, reservoirEnds } from "./laws.ts";
import type { Flux } from "./sites.ts";

/** What the implicit balances are formulated from. */
export interface TransportSetting {
  readonly grid: VolumeGrid;
  readonly law: IonLaw;
  readonly potentials: ElectrochemicalPotentials;
  readonly load: ScalarValue;
  /** The concentrations from which a run in time starts. */
  readonly initial?: readonly Scalar[];
  /** The fluid's mean normal velocity on each face, if there is a flow. It is read at every assembly. */
  readonly velocities?: Float64Array;
}

/** The ions' half of an implicit system. Lists follow the species. */
export interface VolumeTransport extends Formulation {
  /** Whether the electrochemical potentials are uniform, so that nothing moves. */
  readonly isAtRest?: boolean;
  electrochemical(fields: FieldSet): readonly Scalar[];
  concentrations(fields: FieldSet): readonly Scalar[];
  fluxes(fields: FieldSet): readonly Flux[];
}

/** V ∂c/∂t + Σ faces' fluxes = V source. The unknowns are the electrochemical potentials, so c > 0. */
export function volumeTransport(setting: TransportSetting): VolumeTransport {
  const { grid, law, potentials, load, initial, velocities } = setting;
  const { model, ions } = grid;
  const names = electrochemicalNames(model);
  const electrochemical = (fields: FieldSet): Scalar[] => names.map((name) => fields.scalar(name));
  const ends = (fields: FieldSet): IonEnd[] =>
    endsAt(setting, electrochemical(fields), fields.scalar(POTENTIAL));
  const drift = {
    appliedField: model.appliedField?.times(load),
    velocity: velocities && perFace(grid.volumes, velocities),
  };
  const loaded = (reservoir: PlacedReservoir): Scalar[] =>
    potentials.inReservoir(reservoir).map((value) => value.times(load));
  const given = reservoirEnds(model, (reservoir) =>
    endsAt(setting, loaded(reservoir), reservoir.potential.times(load)),
  );
  const fixed = (ion: number): FacetData[] =>
    model.reservoirs.map((reservoir) => ({
      facets: reservoir.facets,
      value: loaded(reservoir)[ion],
    }));
  return {
    elements: Object.fromEntries(names.map((name) => [name, ions.element])),
    conditions: names.flatMap((name, ion) => ions.conditions(name, fixed(ion))),
    tuning: Object.fromEntries(names.map((name) => [name, { scale: 1 }])),
    residual({ unknown, test, rate }) {
      const own = ends(unknown);
      const balances = ionFluxes(grid, law, own, given, drift).map((flux, ion) => {
        const v = test.scalar(names[ion]);
        const storage = rate(own[ion].concentration, initial?.[ion]).minus(
          model.ions[ion].source?.times(load) ?? 0,
        );
        return ions.dx(storage.times(v)).plus(ions.divergence(flux, v));
      });
      return sumOfIntegrals("test", balances);
    },
    electrochemical,
    concentrations: (fields) => ends(fields).map(({ concentration }) => concentration),
    fluxes: (fields) => ionFluxes(grid, law, ends(fields), given, drift),
  };
}

/** Near close packing the concentrations lose the excess to round-off, so it is taken from the levels. */
function endsAt(
  { grid: { model }, potentials }: TransportSetting,
  electrochemical: readonly Scalar[],
  potential: Scalar,
): IonEnd[] {
  const levels = potentials.levels(electrochemical, potential);
  const concentrations = concentrationsAt(model, levels);
  const excesses = hasFixedExcess(model)
    ? excessOf(model, concentrations)
    : levels.map((level, ion) => level.minus(log(concentrations[ion])));
  return endsOf(model, concentrations, potential, excesses);
}
