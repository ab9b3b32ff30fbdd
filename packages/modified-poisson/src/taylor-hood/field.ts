import {
  div,
  dot,
  lagrange,
  normal,
  type Scalar,
  scalar,
  sumOfIntegrals,
  type Vector,
  vectorOf,
} from "@weakform/assembly";
import { electrostaticSetting, type FacetData, POTENTIAL } from "@weakform/pnp";
import { combine, type FieldSet, type Formulation } from "@weakform/study";
import { Correlation } from "../correlation/correlation.ts";
import { boundaryBesides, correlationsOf } from "./limits.ts";
import type { MixedSetting } from "./setting.ts";

const ELECTRIC_FIELD = "electric field";

/** The electric field, the potential and the correlations. */
export interface MixedField extends Formulation {
  readonly correlation: Correlation;
  /** Densities that add up to −D·n, the charge on the boundaries with a fixed potential. */
  inducedCharges(fields: FieldSet): FacetData[];
}

/** The unknown E = −∇φ. */
export function electricFieldOf(fields: FieldSet): Vector {
  return fields.vector(ELECTRIC_FIELD);
}

/**
 * With s = ∇·E from the correlations' equation, and the length Λ:
 * (E, v) − (φ, ∇·v) + ⟨φ, v·n⟩ + Λ² (∇·E − s, ∇·v) = 0 and (∇·E − s, w) = 0.
 */
export function mixedField(
  { model, degree, rule, length, sizeOf }: MixedSetting,
  charge: (fields: FieldSet) => Scalar,
): MixedField {
  const setting = electrostaticSetting(model, 1, {
    degree,
    rule,
    ionicCharge: ({ unknown }) => charge(unknown),
  });
  const { permittivity, potentials, surfaceCharges } = setting;
  const correlation = new Correlation(setting, correlationsOf(model), electricFieldOf);
  const uncharged = boundaryBesides(model, [...potentials, ...surfaceCharges]);
  const voltage = sizeOf(model.thermalVoltage);
  const own: Formulation = {
    elements: { [ELECTRIC_FIELD]: vectorOf(lagrange(degree + 1)), [POTENTIAL]: lagrange(degree) },
    conditions: [{ facets: uncharged, value: scalar(0) }, ...surfaceCharges].map((wall) => ({
      field: ELECTRIC_FIELD,
      place: wall.facets,
      value: { normal: wall.value.over(permittivity).neg() },
    })),
    zeroMean: potentials.length === 0 ? [POTENTIAL] : [],
    tuning: { [ELECTRIC_FIELD]: { scale: voltage / length }, [POTENTIAL]: { scale: voltage } },
    residual({ unknown, test }) {
      const [field, potential] = [electricFieldOf(unknown), unknown.scalar(POTENTIAL)] as const;
      const [v, w] = [test.vector(ELECTRIC_FIELD), test.scalar(POTENTIAL)] as const;
      const defect = div(field).plus(correlation.laplacian(unknown));
      const inCells = dot(field, v)
        .minus(potential.times(div(v)))
        .plus(
          defect.times(
            div(v)
              .times(length ** 2)
              .minus(w),
          ),
        );
      const given = potentials.map(({ facets, value }) => value.times(dot(v, normal)).ds(facets));
      return sumOfIntegrals("test", [inCells.dx(rule), ...given]);
    },
  };
  return {
    ...combine([own, correlation.formulation()]),
    correlation,
    inducedCharges(fields) {
      const classical = dot(electricFieldOf(fields), normal).times(permittivity);
      const outflows = potentials.map(({ facets }) => ({ facets, value: classical }));
      return [...outflows, ...correlation.givenFluxes()].map(({ facets, value }) => ({
        facets,
        value: value.neg(),
      }));
    },
  };
}
