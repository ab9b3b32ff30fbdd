import {
  average,
  cellSize,
  dependsOn,
  dot,
  grad,
  type Integral,
  identity,
  isUniform,
  jump,
  lagrange,
  normal,
  outer,
  type Scalar,
  scalar,
  sumOfIntegrals,
  type Tensor,
  time,
  type Vector,
} from "@weakform/assembly";
import { InputError, warn } from "@weakform/diagnostics";
import {
  type ElectrostaticSetting,
  type FacetData,
  hidesJump,
  jumpsWithin,
  maxwellStress,
  vanishesOn,
  widthOf,
} from "@weakform/pnp";
import {
  brief,
  cellsOf,
  type FieldSet,
  type FormContext,
  type Formulation,
  rangeOver,
  requirePositiveOver,
  toMaterial,
} from "@weakform/study";
import { type CorrelatedDomain, correlatedDomain, rimOf } from "./domain.ts";
import type { FourthOrderOptions } from "./options.ts";

/** The name of the field that carries Δφ. */
const CORRELATION = "correlation";

/** Where a length that varies is zero, this part of a cell stands in for it. Its square is lost in round-off. */
const LEAST_LENGTH = 1e-9;

/**
 * What ion correlations add to the electric field E = −∇φ. With the moment m = −εℓ²Δφ, the displacement
 * is D = εE − ∇m, and ∇·D = ρ becomes m/ℓ² − Δm + E·∇ε = ρ.
 */
export class Correlation {
  readonly domain: CorrelatedDomain;
  readonly length: Scalar;
  readonly #setting: ElectrostaticSetting;
  readonly #electricField: (fields: FieldSet) => Vector;
  /** m and m/ℓ² over the unknown. That is m/ℓ², which is regular at ℓ = 0, unless ℓ varies: m must not jump. */
  readonly #factors: { readonly moment: Scalar; readonly charge: Scalar };

  constructor(
    setting: ElectrostaticSetting,
    options: FourthOrderOptions,
    electricField: (fields: FieldSet) => Vector,
  ) {
    const length = toMaterial("correlationLength", options.correlationLength, setting);
    checkLength(length, setting);
    this.length = length;
    this.domain = correlatedDomain(setting, length, options.extraConditions);
    if (this.domain.cells.length > 0 && hidesJump(setting.permittivity, this.domain)) {
      throw new InputError(
        "With correlations, the permittivity may jump only between regions. Give it per region, or make it continuous.",
      );
    }
    this.#setting = setting;
    this.#electricField = electricField;
    const square = length.pow(2);
    this.#factors = isUniform(length, setting.mesh)
      ? { moment: square, charge: scalar(1) }
      : { moment: scalar(1), charge: square.plus(cellSize.times(LEAST_LENGTH).pow(2)).pow(-1) };
  }

  /** The field "correlation" with its equation and conditions. */
  formulation(): Formulation {
    const { regions, laplacians } = this.domain;
    const { degree, permittivity } = this.#setting;
    const element = lagrange(degree);
    const perLaplacian = permittivity.over(this.#factors.charge).neg();
    return {
      elements: { [CORRELATION]: regions === undefined ? element : element.on(regions) },
      conditions: laplacians.map(({ facets, value }) => ({
        field: CORRELATION,
        place: facets,
        value: value.times(perLaplacian),
      })),
      // It follows linearly from the other fields, and in a neutral solution is all round-off.
      tuning: { [CORRELATION]: { scale: Number.MAX_VALUE } },
      residual: (context) => this.#residual(context),
    };
  }

  /** m = −εℓ²Δφ. */
  moment(fields: FieldSet): Scalar {
    return fields.scalar(CORRELATION).times(this.#factors.moment);
  }

  /** ε∇·E = m/ℓ², the charge that Poisson's equation would need for this field. */
  apparentCharge(fields: FieldSet): Scalar {
    return fields.scalar(CORRELATION).times(this.#factors.charge);
  }

  /** Δφ, in the correlated regions. */
  laplacian(fields: FieldSet): Scalar {
    return this.apparentCharge(fields).over(this.#setting.permittivity).neg();
  }

  /** −∂m/∂n, the correlations' part of D·n, where it is given and is not the default of zero. */
  givenFluxes(): FacetData[] {
    const factor = this.#setting.permittivity.times(this.length.pow(2));
    return this.domain.slopes.map(({ facets, value }) => ({ facets, value: value.times(factor) }));
  }

  /** D = εE − ∇m. */
  displacement(fields: FieldSet): Vector {
    const classical = this.#electricField(fields).times(this.#setting.permittivity);
    return classical.minus(grad(this.moment(fields)));
  }

  /** ½ε(|∇φ|² + ℓ²(Δφ)²). */
  energy(fields: FieldSet): Scalar {
    const field = this.#electricField(fields);
    const classical = dot(field, field).times(this.#setting.permittivity).over(2);
    return classical.plus(this.#correlationEnergy(fields));
  }

  /**
   * Maxwell's stress and (E·∇m + ½εℓ²(Δφ)²) I − E⊗∇m − ∇m⊗E. In a uniform medium its divergence is ρE.
   * The electrolyte adds an applied field's part of the former, but cannot know that of the latter.
   */
  stress(fields: FieldSet): Tensor {
    const [field, slope] = [this.#wholeField(fields), grad(this.moment(fields))];
    const tension = dot(field, slope).plus(this.#correlationEnergy(fields));
    return maxwellStress(this.#setting.permittivity, this.#electricField(fields))
      .plus(identity.times(tension))
      .minus(outer(field, slope))
      .minus(outer(slope, field));
  }

  /** −½(Δφ)²∇(εℓ²), the correlations' force on a medium that varies. */
  materialForce(fields: FieldSet): Vector {
    const stiffness = this.#setting.permittivity.times(this.length.pow(2));
    return grad(stiffness).times(this.laplacian(fields).pow(2).times(-0.5));
  }

  /**
   * Whether the discrete field makes `energy` stationary. The boundary term ∮ m ∂φ/∂n must vanish:
   * Δφ = 0 does that anywhere, and ∂Δφ/∂n = 0 on an outer wall without charge.
   */
  hasEnergyLaw(): boolean {
    const { mesh, cells, sides, laplacians, slopes } = this.domain;
    const { potentials, floatingPotentials = [], surfaceCharges } = this.#setting;
    const { permittivity, appliedField } = this.#setting;
    // A slope that varies may hold the normal, and so have no value in cells.
    const acts = ({ value }: FacetData): boolean =>
      !isUniform(value, mesh) || !vanishesOn(value, mesh, cells);
    const [least, greatest] = rangeOver(permittivity, mesh, cells);
    if (least !== greatest || dependsOn(this.length, time)) return false;
    if ([...laplacians, ...slopes].some(acts)) return false;
    const facetsOf = (parts: readonly FacetData[]): number[] =>
      parts.flatMap(({ facets }) => [...facets]);
    const interfaces = rimOf(sides).filter((facet) => mesh.topology.facetSides[2 * facet + 1] >= 0);
    const charged = [...potentials, ...floatingPotentials, ...surfaceCharges.filter(acts)];
    const crossed = [...facetsOf(charged), ...(appliedField ? rimOf(sides) : interfaces)];
    const held = new Set(facetsOf(laplacians));
    return crossed.every((facet) => sides[facet] === 0 || held.has(facet));
  }

  #wholeField(fields: FieldSet): Vector {
    const { appliedField } = this.#setting;
    const own = this.#electricField(fields);
    return appliedField ? own.plus(appliedField) : own;
  }

  #correlationEnergy(fields: FieldSet): Scalar {
    const product = this.moment(fields).times(this.apparentCharge(fields));
    return product.over(this.#setting.permittivity.times(2));
  }

  #residual(context: FormContext): Integral<"test"> {
    const { permittivity, fixedCharge, rule } = this.#setting;
    const { regions } = this.domain;
    const [r, field] = [context.test.scalar(CORRELATION), this.#wholeField(context.unknown)];
    const surplus = this.apparentCharge(context.unknown)
      .plus(dot(field, grad(permittivity)))
      .minus(this.#setting.ionicCharge(context))
      .minus(fixedCharge);
    const terms = [
      surplus
        .times(r)
        .plus(dot(grad(this.moment(context.unknown)), grad(r)))
        .dx(regions, rule),
      ...this.givenFluxes().map(({ facets, value }) =>
        value.times(r).ds(facets, { side: regions }),
      ),
    ];
    if (jumpsWithin(permittivity, this.domain)) {
      // E·∇ε on a facet. With correlations on both sides, E is continuous there.
      const sheet = dot(average(field), normal).times(jump(permittivity)).neg();
      terms.push(sheet.times(average(r)).dS({ within: regions }));
    }
    return sumOfIntegrals("test", terms);
  }
}

function checkLength(length: Scalar, setting: ElectrostaticSetting): void {
  const { mesh } = setting;
  requirePositiveOver("correlationLength", length, setting, { orZero: true });
  const [, longest] = rangeOver(length, mesh, cellsOf(setting));
  if (longest < 1e4 * widthOf(mesh)) return;
  warn(
    `correlationLength is ${brief(longest)}, but the mesh is only ${brief(widthOf(mesh))} wide. ` +
      "Both must be in the same unit: metres, in SI.",
  );
}
