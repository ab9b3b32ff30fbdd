import {
  atTime,
  bernoulli,
  type Field,
  faceIntegrals,
  inside,
  max,
  outside,
  type Parameter,
  parameter,
  perFace,
  type Scalar,
  scalar,
  siteDistance,
} from "@weakform/assembly";
import { addScaled } from "@weakform/linalg";
import type { Formulation } from "@weakform/study";
import { AffineSystem } from "../volumes/affine-system.ts";
import type { VolumeGrid } from "../volumes/grid.ts";
import {
  driftBetween,
  endsOf,
  type IonEnd,
  type IonLaw,
  reducedPotential,
  reservoirEnds,
} from "../volumes/laws.ts";
import { Level } from "../volumes/level.ts";
import { type Flux, onFace, timedFlux } from "../volumes/sites.ts";
import type { Displacement } from "./displacement.ts";

/** The law w(b) c_K − w(−b) c_L, where b is the drop of μ − ln c. A positive w gives an M-matrix. */
function weighedBy(weight: (drift: Scalar) => Scalar): IonLaw {
  return (from, to) => {
    const drift = driftBetween(from, to);
    return from.concentration
      .times(weight(drift))
      .minus(to.concentration.times(weight(drift.neg())));
  };
}

/** The ways to discretise the drift. */
export const DRIFT_LAWS = {
  upwind: weighedBy((drift) => max(drift, 0).plus(1)),
  scharfetterGummel: weighedBy((drift) => bernoulli(drift.neg())),
};

const CONCENTRATION = "concentration";

/** One linear system for each species, with the field and the excess of the step's start. */
export class LaggedTransport {
  readonly fluxes: readonly Flux[];
  readonly #grid: VolumeGrid;
  readonly #concentrations: readonly Field<"scalar">[];
  readonly #displacement: Displacement;
  /** The state at the step's start, and then the drop of potential across each face. */
  readonly #before: Level;
  readonly #drops: Float64Array;
  readonly #step = parameter(1);
  readonly #systems: readonly AffineSystem[];
  readonly #throughLinks: readonly (() => Float64Array)[];

  constructor(
    grid: VolumeGrid,
    law: IonLaw,
    concentrations: readonly Field<"scalar">[],
    displacement: Displacement,
    clock: Parameter,
  ) {
    const { model, volumes } = grid;
    this.#grid = grid;
    this.#concentrations = concentrations;
    this.#displacement = displacement;
    this.#before = new Level(grid);
    this.#drops = new Float64Array(volumes.distances.length);
    this.begin(clock.value);
    this.fluxes = concentrations.map((c, ion) => timedFlux(this.#flux(law, ion, c), clock));
    this.#throughLinks = this.fluxes.map((flux) => this.#compileLinks(flux));
    this.#systems = concentrations.map(
      (_, ion) => new AffineSystem(model.mesh, this.#balance(law, ion), clock),
    );
  }

  /** Takes the present concentrations and field as those at a step's start. */
  begin(time: number): void {
    const { circuit, fluxes, potential } = this.#displacement;
    this.#before.copy({ clock: parameter(time), potential, concentrations: this.#concentrations });
    for (let face = 0; face < this.#drops.length; face++) {
      this.#drops[face] = circuit.resistances[face] * fluxes[face];
    }
  }

  /** Sets the concentrations at the clock's time, and gives the residual of each balance. */
  solve(step: number): Float64Array[] {
    this.#step.value = step;
    return this.#systems.map((system, ion) => {
      system.update();
      system.solve();
      this.#concentrations[ion].values.set(system.form.values);
      return system.form.vector();
    });
  }

  /** The current through each link of the circuit. */
  currents(): Float64Array {
    const { ions, faraday } = this.#grid.model;
    const currents = new Float64Array(this.#displacement.fluxes.length);
    for (const [ion, { valence }] of ions.entries()) {
      addScaled(currents, faraday * valence, this.#throughLinks[ion](), currents);
    }
    return currents;
  }

  /** Faces take the field from the displacement, which has no potential while it has a curl. */
  #flux(law: IonLaw, ion: number, concentration: Scalar): Flux {
    const { model, volumes, ions } = this.#grid;
    const { diffusivity } = model.ions[ion];
    const excess = this.#before.excesses[ion];
    const endOn = (side: (value: Scalar) => Scalar, potential: Scalar): IonEnd => ({
      concentration: side(concentration),
      excess: side(excess),
      electric: onFace(reducedPotential(model, ion, scalar(1))).times(potential),
    });
    const across = law(endOn(inside, perFace(volumes, this.#drops)), endOn(outside, scalar(0)));
    const given = reservoirEnds(model, ({ concentrations, potential }) =>
      endsOf(model, concentrations, atTime(potential, this.#before.clock)),
    );
    const own = {
      concentration,
      excess,
      electric: reducedPotential(model, ion, this.#before.potential),
    };
    return {
      inner: across.times(onFace(diffusivity)).over(siteDistance),
      outer: ions.flux(law, diffusivity, own, given[ion]).outer,
    };
  }

  #balance(law: IonLaw, ion: number): Formulation {
    const { model, ions } = this.#grid;
    const fixed = model.reservoirs.map(({ facets, concentrations }) => ({
      facets,
      value: concentrations[ion],
    }));
    return {
      elements: { [CONCENTRATION]: ions.element },
      conditions: ions.conditions(CONCENTRATION, fixed),
      residual: ({ unknown, test }) => {
        const [c, v] = [unknown.scalar(CONCENTRATION), test.scalar(CONCENTRATION)];
        const rate = c.minus(this.#before.concentrations[ion]).over(this.#step);
        const storage = rate.minus(model.ions[ion].source ?? 0);
        return ions.dx(storage.times(v)).plus(ions.divergence(this.#flux(law, ion, c), v));
      },
    };
  }

  #compileLinks({ inner, outer }: Flux): () => Float64Array {
    const { circuit } = this.#displacement;
    const throughFaces = faceIntegrals(this.#grid.ions.dS(inner));
    const throughGaps = outer.map(({ facets, value }) => circuit.intoConductor(facets, value));
    const out = new Float64Array(circuit.resistances.length);
    return () => {
      throughFaces(out);
      for (const fill of throughGaps) fill(out);
      return out;
    };
  }
}
