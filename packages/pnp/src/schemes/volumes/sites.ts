import {
  type Args,
  atTime,
  average,
  type BoundaryCondition,
  type Element,
  finiteVolume,
  type Integral,
  inside,
  jump,
  meshOf,
  outside,
  type Parameter,
  type Scalar,
  type Space,
  scalar,
  siteDistance,
  space,
  sumOfIntegrals,
  volumeIntegrals,
} from "@weakform/assembly";
import type { ControlVolumes, GroupSelector } from "@weakform/mesh";
import type { FacetData } from "../../electrostatics/electrostatics.ts";

/** The density of a flux on the faces of control volumes. */
export interface Flux {
  /** From the inside of each face to its outside. */
  readonly inner: Scalar;
  /** What leaves through boundaries on which no site is fixed. */
  readonly outer: readonly FacetData[];
}

/** A boundary on which the quantities of a two-point law are given. */
export interface GivenEnd<Name extends string> {
  readonly facets: Int32Array;
  readonly end: Readonly<Record<Name, Scalar>>;
}

/** The flux density from one point to another, times their distance, for unit conductivity. */
export type TwoPointLaw<Name extends string> = (
  from: Readonly<Record<Name, Scalar>>,
  to: Readonly<Record<Name, Scalar>>,
) => Scalar;

/**
 * One unknown per control volume within some regions. The dual of a mesh has sites on the boundary,
 * whose values are fixed there. Given points lie inside, and reach it by a flux across the gap.
 */
export class Sites {
  readonly volumes: ControlVolumes;
  readonly regions?: GroupSelector;
  readonly element: Element<"scalar">;
  readonly space: Space<Element<"scalar">>;
  readonly reachBoundary: boolean;
  /** The control volume of each coefficient. Periodic partners share one. */
  readonly volumeOfDof: Int32Array;
  /** The measure of each control volume within the regions. */
  readonly measures: Float64Array;

  constructor(volumes: ControlVolumes, regions?: GroupSelector) {
    const everywhere = finiteVolume(volumes);
    this.volumes = volumes;
    this.regions = regions;
    this.element = regions === undefined ? everywhere : everywhere.on(regions);
    this.space = space(volumes.mesh, this.element);
    this.reachBoundary = volumes.volumeOfVertex !== undefined;
    this.volumeOfDof = volumesOfDofs(volumes, this.space);
    this.measures = volumeIntegrals(this.dx(scalar(1)))();
  }

  /** The sum over the volumes. */
  dx<A extends Args>(integrand: Scalar<A>): Integral<A> {
    return integrand.dx(this.regions, { volumes: this.volumes });
  }

  /** The sum over the faces between them. */
  dS<A extends Args>(integrand: Scalar<A>): Integral<A> {
    return integrand.dS({ volumes: this.volumes, within: this.regions });
  }

  /** The sum over their pieces of some facets. */
  ds<A extends Args>(integrand: Scalar<A>, facets: Int32Array): Integral<A> {
    return integrand.ds(facets, { volumes: this.volumes, side: this.regions });
  }

  /** The flux that a law gives between the sites, and from them to the boundaries with given values. */
  flux<Name extends string>(
    law: TwoPointLaw<Name>,
    conductivity: Scalar,
    own: Readonly<Record<Name, Scalar>>,
    given: readonly GivenEnd<Name>[],
  ): Flux {
    const [from, to] = [inside, outside].map((side) => {
      const entries = Object.entries<Scalar>(own).map(([name, value]) => [name, side(value)]);
      return Object.fromEntries(entries) as Record<Name, Scalar>;
    });
    const outer = (this.reachBoundary ? [] : given).map(({ facets, end }) => ({
      facets,
      value: law(own, end).times(conductivity).over(siteDistance),
    }));
    return { inner: law(from, to).times(onFace(conductivity)).over(siteDistance), outer };
  }

  /** The conditions that complete `flux`: they fix the sites that lie on these boundaries. */
  conditions(field: string, given: readonly FacetData[]): BoundaryCondition[] {
    return (this.reachBoundary ? given : []).map(({ facets, value }) => ({
      field,
      place: facets,
      value,
    }));
  }

  /** What leaves each volume. */
  divergence({ inner, outer }: Flux, test: Scalar<"test">): Integral<"test"> {
    const leaving = outer.map(({ facets, value }) => this.ds(value.times(test), facets));
    return sumOfIntegrals("test", [this.dS(inner.times(jump(test))), ...leaving]);
  }

  /** Compiles the coefficients of the field that holds a quantity's mean in each volume. */
  means(quantity: Scalar): () => Float64Array {
    const { volumeOfDof, measures } = this;
    const integrals = volumeIntegrals(this.dx(quantity));
    const totals = new Float64Array(measures.length);
    return () => {
      integrals(totals);
      const values = new Float64Array(volumeOfDof.length);
      for (let dof = 0; dof < values.length; dof++) {
        values[dof] = totals[volumeOfDof[dof]] / measures[volumeOfDof[dof]];
      }
      return values;
    };
  }
}

/** A flux with `time` following a clock. */
export function timedFlux({ inner, outer }: Flux, clock: Parameter): Flux {
  return {
    inner: atTime(inner, clock),
    outer: outer.map(({ facets, value }) => ({ facets, value: atTime(value, clock) })),
  };
}

/** A material value midway between two sites; if it is made of fields, their mean. */
export function onFace(material: Scalar): Scalar {
  return meshOf([material]) ? average(material) : material;
}

function volumesOfDofs(
  volumes: ControlVolumes,
  { size, layouts }: Space<Element<"scalar">>,
): Int32Array {
  const { mesh, volumeOfVertex } = volumes;
  const found = new Int32Array(size);
  if (!volumeOfVertex) return found.map((_, dof) => dof);
  for (const [corner, dof] of layouts[0].dofMap.cellDofs.entries()) {
    if (dof >= 0) found[dof] = volumeOfVertex[mesh.cells[corner]];
  }
  return found;
}
