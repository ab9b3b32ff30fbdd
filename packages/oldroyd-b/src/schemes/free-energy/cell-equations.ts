import {
  discontinuous,
  type Element,
  grad,
  inner,
  sumOfIntegrals,
  symmetricTensorOf,
  type Tensor,
} from "@weakform/assembly";
import { combine, FieldSet, type Formulation } from "@weakform/study";
import type { Stage } from "../../stepping/stage.ts";
import { fieldsOf } from "../../transformed/stress-model.ts";
import { LOGARITHM } from "../../transformed/transformations.ts";
import type { TransformedMode } from "../../transformed/transformed-mode.ts";
import { congruentStretching } from "../congruence.ts";
import type { Transport } from "./transport.ts";

/**
 * λ (H − H*) / Δt = drive(H, ∇u), with H* from the transport. The drive is linear in ∇u, so the
 * integral takes its cell mean, which is what the stress does work on in the momentum equation.
 */
export function constantStress(
  stage: Stage,
  parts: readonly TransformedMode[],
  { origins, fluxes }: Transport,
): Formulation {
  const { setting, step } = stage;
  return {
    ...fieldsOf(parts, tensors(stage, 0)),
    residual: ({ unknown, test }) => {
      const gradient = grad(unknown.vector("velocity"));
      const sources = parts.map((part, k) => {
        const mean = unknown.tensor(part.name);
        const rate = mean.minus(origins[k]).times(part.mode.relaxationTime.over(step));
        const defect = rate.minus(part.drive(mean, gradient));
        return inner(defect, test.tensor(part.name)).dx(setting.regions, exactRule(stage, 0));
      });
      return sumOfIntegrals("test", [...sources, ...fluxes({ unknown, test })]);
    },
  };
}

/**
 * The same equation for a linear H, whose mean stands in every term but the new value and, for C
 * itself, the linear part of the relaxation. So the means are those of `constantStress`.
 */
export function linearStress(
  stage: Stage,
  parts: readonly TransformedMode[],
  { origins, fluxes }: Transport,
): Formulation {
  const { setting, step } = stage;
  const linear: Formulation = {
    ...fieldsOf(parts, tensors(stage, 1), linearName),
    residual: ({ unknown, test }) => {
      const gradient = grad(unknown.vector("velocity"));
      const weights = new FieldSet(
        Object.fromEntries(parts.map((part) => [part.name, test.tensor(linearName(part))])),
      );
      const sources = parts.map((part, k) => {
        const [mean, field] = [unknown.tensor(part.name), unknown.tensor(linearName(part))];
        const rate = field.minus(origins[k]).times(part.mode.relaxationTime.over(step));
        const decay = field.minus(mean).times(part.transformation === LOGARITHM ? 0 : 1);
        const defect = rate.minus(part.drive(mean, gradient)).plus(decay);
        return inner(defect, weights.tensor(part.name)).dx(setting.regions, exactRule(stage, 1));
      });
      return sumOfIntegrals("test", [...sources, ...fluxes({ unknown, test: weights })]);
    },
  };
  return combine([linear, cellMeans(stage, parts)]);
}

/** `linearConformation`, for each mode. */
export function linearOutputs(
  parts: readonly TransformedMode[],
  fields: FieldSet,
): Record<string, Tensor> {
  return Object.fromEntries(
    parts.map((part) => [
      `linearConformation${part.mode.suffix}`,
      part.conformation(fields.tensor(linearName(part))),
    ]),
  );
}

/** λ (C − F C* Fᵀ) / Δt + P(C) = 0, where F = (I − Δt ∇u)⁻¹ at the centroid. The unknown is C − I. */
export function lieStress(
  stage: Stage,
  parts: readonly TransformedMode[],
  { origins }: Transport,
): Formulation {
  const { setting, step } = stage;
  return {
    ...fieldsOf(parts, tensors(stage, 0)),
    residual: ({ unknown, test }) => {
      const gradient = grad(unknown.vector("velocity"));
      const terms = parts.map((part, k) => {
        const { mode, name } = part;
        const [excess, carried] = [unknown.tensor(name), part.conformation(origins[k])];
        const stretch = congruentStretching(gradient, carried, step);
        const rate = excess.minus(origins[k]).over(step).minus(stretch);
        const relaxation = mode.relaxation(part.conformation(excess), excess);
        const defect = rate.times(mode.relaxationTime).plus(relaxation);
        return inner(defect, test.tensor(name)).dx(setting.regions, { degree: 1 });
      });
      return sumOfIntegrals("test", terms);
    },
  };
}

function cellMeans(stage: Stage, parts: readonly TransformedMode[]): Formulation {
  return {
    ...fieldsOf(parts, tensors(stage, 0)),
    residual: ({ unknown, test }) => {
      const terms = parts.map((part) => {
        const gap = unknown.tensor(part.name).minus(unknown.tensor(linearName(part)));
        return inner(gap, test.tensor(part.name)).dx(stage.setting.regions, exactRule(stage, 1));
      });
      return sumOfIntegrals("test", terms);
    },
  };
}

function linearName({ name }: TransformedMode): string {
  return `linear ${name}`;
}

function tensors(stage: Stage, degree: number): Element<"tensor"> {
  return stage.placed(symmetricTensorOf(discontinuous(degree)));
}

/** The rule for the product of a stress of this degree with another, or with the velocity gradient. */
function exactRule({ setting: { mesh, elements } }: Stage, stress: number): { degree: number } {
  const gradient = elements.u.basis(mesh.dimension).degree - 1;
  const geometry = Number(mesh.axisymmetric) + mesh.dimension * (mesh.order - 1);
  return { degree: Math.max(1, stress + Math.max(stress, gradient) + geometry) };
}
