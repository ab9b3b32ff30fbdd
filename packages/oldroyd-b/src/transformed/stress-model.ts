import {
  advection,
  cellSize,
  conditional,
  dot,
  type Element,
  grad,
  type Integral,
  inner,
  lagrange,
  lessThan,
  normal,
  quadratureRule,
  sqrt,
  sumOfIntegrals,
  symmetricTensorOf,
  type Tensor,
  type Vector,
} from "@weakform/assembly";
import type { FlowSetting, StressModel } from "@weakform/flow";
import type {
  Auditor,
  CoupledSystem,
  FieldSet,
  FormContext,
  Formulation,
  Observed,
} from "@weakform/study";
import { combine } from "@weakform/study";
import { conformationWatches, watchAuditor, weissenbergAccount } from "../audit.ts";
import { checkInflow, inflowsOf } from "../data/inflow.ts";
import { initialConformations } from "../data/initial.ts";
import type { Mode } from "../fluids/mode.ts";
import { polymerOutputs, totalModulus } from "../fluids/polymer.ts";
import { boundFlaws, boundWatches } from "./bound.ts";
import { NEGLIGIBLE_STRAIN, type TransformedMode } from "./transformed-mode.ts";
import { viscousSplit } from "./viscous-split.ts";

/** Continuous elements for each mode's transformed unknown, with streamline upwinding. */
export function transformedModel(
  setting: FlowSetting,
  parts: readonly TransformedMode[],
  degree: number,
): StressModel {
  const modes = parts.map(({ mode }) => mode);
  const { points } = quadratureRule(setting.mesh.dimension, 2 * degree + 2);
  return {
    ...transformedFields(setting, parts, points),
    modulus: totalModulus(modes),
    formulation: combine([formulationOf(setting, parts, degree), ...viscousSplit(setting, modes)]),
  };
}

/** All of a stress model but its equations. It is audited at these reference points of every cell. */
export function transformedFields(
  setting: FlowSetting,
  parts: readonly TransformedMode[],
  points: Float64Array,
): Omit<StressModel, "formulation"> {
  const modes = parts.map(({ mode }) => mode);
  const flaws = (conformation: Tensor, mode: Mode) =>
    boundFlaws(conformation, parts[modes.indexOf(mode)]);
  const stresses = (fields: FieldSet): Tensor[] =>
    parts.map((part) => part.stress(fields.tensor(part.name), grad(fields.vector("velocity"))));
  const conformations = (fields: FieldSet): Tensor[] =>
    parts.map((part) => part.conformation(fields.tensor(part.name)));
  checkInflow(setting, modes, flaws);
  return {
    stress: (fields) => stresses(fields).reduce((sum, stress) => sum.plus(stress)),
    outputs: (fields) => polymerOutputs(modes, conformations(fields), stresses(fields)),
    start: (initial) => {
      const given = initialConformations(setting, modes, initial, flaws);
      return Object.fromEntries(
        parts.map(({ name, transformation }, k) => [name, transformation.unknown(given[k])]),
      );
    },
    observe: (fields): Observed[] =>
      parts.map(({ name }) => ({ values: fields.tensor(name).values, scale: NEGLIGIBLE_STRAIN })),
    account: () => weissenbergAccount(setting, modes),
    freeEnergy: (fields) =>
      parts
        .map((part) => part.freeEnergy(fields.tensor(part.name)))
        .reduce((sum, energy) => sum.plus(energy)),
    auditor: ({ unknown }: CoupledSystem): Auditor => {
      const live = conformations(unknown);
      const watches = [...conformationWatches(modes, live), ...boundWatches(live, parts)];
      return watchAuditor(setting, watches, points);
    },
  };
}

/** One field of this element for each mode, under its own name unless `nameOf` gives another. */
export function fieldsOf(
  parts: readonly TransformedMode[],
  element: Element,
  nameOf = (part: TransformedMode): string => part.name,
): Pick<Formulation, "elements" | "tuning"> {
  const tuningOf = ({ mode }: TransformedMode) => ({
    label: `conformation${mode.suffix}`,
    scale: NEGLIGIBLE_STRAIN,
  });
  return {
    elements: Object.fromEntries(parts.map((part) => [nameOf(part), element])),
    tuning: Object.fromEntries(parts.map((part) => [nameOf(part), tuningOf(part)])),
  };
}

function formulationOf(
  setting: FlowSetting,
  parts: readonly TransformedMode[],
  degree: number,
): Formulation {
  const { regions } = setting;
  const everywhere = symmetricTensorOf(lagrange(degree));
  const element = regions === undefined ? everywhere : everywhere.on(regions);
  return {
    ...fieldsOf(parts, element),
    residual: (context) =>
      sumOfIntegrals("test", [
        ...parts.map((part) => transportTerms(setting, part, degree, context)),
        ...inflowTerms(setting, parts, context),
      ]),
  };
}

/** λ times the equation of H, tested with S + δ u·∇S (Brooks and Hughes 1982). */
function transportTerms(
  { regions }: FlowSetting,
  part: TransformedMode,
  degree: number,
  { unknown, test, rate }: FormContext,
): Integral<"test"> {
  const { relaxationTime } = part.mode;
  const [field, weight] = [unknown.tensor(part.name), test.tensor(part.name)] as const;
  const velocity = unknown.vector("velocity");
  const defect = rate(field)
    .plus(advection(velocity, field))
    .times(relaxationTime)
    .minus(part.drive(field, grad(velocity)));
  // δ is half the time from node to node, or λ where that is shorter.
  const reach = velocity.times(relaxationTime.times(2 * degree).over(cellSize));
  const delay = relaxationTime.over(sqrt(dot(reach, reach).plus(1)));
  return inner(defect, weight.plus(advection(velocity.times(delay), weight))).dx(regions);
}

/** The upwind flux, which acts only where and while fluid enters. */
export function inflowTerms(
  setting: FlowSetting,
  parts: readonly TransformedMode[],
  { unknown, test }: Pick<FormContext, "unknown" | "test">,
  carrier: Vector = unknown.vector("velocity"),
): Integral<"test">[] {
  const velocity = unknown.vector("velocity");
  const outflow = dot(carrier, normal);
  const modes = parts.map(({ mode }) => mode);
  return inflowsOf(setting, modes, velocity, setting.load).flatMap(({ boundary, conformations }) =>
    parts.map(({ name, mode, transformation }, k) => {
      const field = unknown.tensor(name);
      const entering = transformation.unknown(conformations[k]);
      const upstream = conditional(lessThan(outflow, 0), entering, field);
      const flux = upstream.minus(field).times(outflow.times(mode.relaxationTime));
      return inner(flux, test.tensor(name)).ds(boundary.facets, { side: setting.regions });
    }),
  );
}
