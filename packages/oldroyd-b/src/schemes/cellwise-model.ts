import {
  discontinuous,
  type Element,
  inner,
  quadratureRule,
  sumOfIntegrals,
  symmetricTensorOf,
  type Tensor,
} from "@weakform/assembly";
import type { StressModel } from "@weakform/flow";
import type { Auditor, CoupledSystem, FieldSet, Formulation } from "@weakform/study";
import { conformationWatches, watchAuditor } from "../audit.ts";
import type { Mode } from "../fluids/mode.ts";
import { polymerOutputs } from "../fluids/polymer.ts";
import type { Stage } from "../stepping/stage.ts";

/** The element of a conformation that is constant in each cell. */
export const SYMMETRIC: Element<"tensor"> = symmetricTensorOf(discontinuous(0));

/** The name of that field. */
export function conformationName({ suffix }: Mode): string {
  return `conformation${suffix}`;
}

/** Those fields, one for each mode. */
export function conformationsIn(modes: readonly Mode[], fields: FieldSet): Tensor[] {
  return modes.map((mode) => fields.tensor(conformationName(mode)));
}

/** A field that is constant in each cell, and a function of other fields. */
export interface CellMean {
  readonly name: string;
  readonly element: Element<"tensor">;
  /** Of the quadrature. By default it is exact for polynomials. */
  readonly degree?: number;
  value(unknown: FieldSet): Tensor;
}

/** The equations that make each field the mean of its value over every cell. */
export function cellMeans(stage: Stage, fields: readonly CellMean[]): Formulation {
  const { regions } = stage.setting;
  return {
    elements: Object.fromEntries(fields.map(({ name, element }) => [name, stage.placed(element)])),
    residual: ({ unknown, test }) => {
      const terms = fields.map(({ name, value, degree }) =>
        inner(unknown.tensor(name).minus(value(unknown)), test.tensor(name)).dx(regions, {
          degree,
        }),
      );
      return sumOfIntegrals("test", terms);
    },
  };
}

/** What a run shows of such conformations, and what it controls. */
export function cellwiseModel(
  modes: readonly Mode[],
): Pick<StressModel, "outputs" | "observe" | "freeEnergy"> {
  return {
    outputs: (fields) => polymerOutputs(modes, conformationsIn(modes, fields)),
    observe: (fields) =>
      modes.map((mode) => ({ values: fields.tensor(conformationName(mode)).values })),
    freeEnergy: (fields) =>
      conformationsIn(modes, fields)
        .map((conformation, k) => modes[k].freeEnergy(conformation))
        .reduce((sum, energy) => sum.plus(energy)),
  };
}

/** Audits their eigenvalues and traces, together with what a scheme adds. */
export function cellwiseAuditor(
  { setting }: Stage,
  modes: readonly Mode[],
  { unknown }: CoupledSystem,
  further: readonly Auditor[],
): Auditor {
  const watches = conformationWatches(modes, conformationsIn(modes, unknown));
  const centroid = quadratureRule(setting.mesh.dimension, 1).points;
  const auditors = [watchAuditor(setting, watches, centroid), ...further];
  return {
    properties: auditors.flatMap(({ properties }) => properties),
    measure: (trial) => Object.assign({}, ...auditors.map((auditor) => auditor.measure(trial))),
  };
}
