import {
  conditional,
  dot,
  grad,
  identity,
  lessThan,
  min,
  outer,
  pointwiseRoot,
  type Scalar,
  scalar,
  sqrt,
  sym,
  type Tensor,
  tensor,
  type Vector,
} from "@weakform/assembly";
import { UNDEFINED } from "../fluids/laws.ts";
import type { Mode } from "../fluids/mode.ts";
import type { Shape } from "../tensors/entries.ts";

/** Keeps a direction differentiable where its vector vanishes, and is far below any real square. */
const VANISHING = 1e-60;

/** The Weissenberg numbers through which a nonlinear law's solution is followed from rest. */
const STAGES = [1, 4, 16, 64, 256];

/**
 * The conformation of fluid that has long been in the shear of a velocity profile. Only the change
 * of speed across the streamlines counts, since an extension may have no steady state.
 */
export function developedConformation(mode: Mode, shape: Shape, profile: Vector): Tensor {
  const along = profile.over(lengthOf(profile));
  const speedGradient = dot(along, grad(profile)).times(mode.relaxationTime);
  const shear = speedGradient.minus(along.times(dot(speedGradient, along)));
  const weissenberg = lengthOf(shear);
  const across = shear.over(weissenberg);
  const [yy, xy, xx, zz = yy] = steadyShear(mode, shape, weissenberg);
  return identity
    .times(zz)
    .plus(outer(along, along).times(xx.minus(zz)))
    .plus(sym(outer(along, across)).times(xy.times(2)))
    .plus(outer(across, across).times(yy.minus(zz)));
}

function lengthOf(vector: Vector): Scalar {
  return sqrt(dot(vector, vector).plus(VANISHING));
}

/** C_yy, C_xy, C_xx and, where there is one, C_zz in the flow u = (γ y, 0) with λ γ = `weissenberg`. */
function steadyShear(mode: Mode, shape: Shape, weissenberg: Scalar): Scalar[] {
  if (mode.isHookean) return [scalar(1), weissenberg, weissenberg.pow(2).times(2).plus(1)];
  const rest = mode.rest.component(0, 0);
  const isPlane = shape.dimension === 2 && !shape.axisymmetric;
  const start = [rest, scalar(0), rest, ...(isPlane ? [] : [rest])];
  return [...STAGES.map((stage) => min(weissenberg, stage)), weissenberg].reduce(
    (guess, stage) =>
      pointwiseRoot({
        size: guess.length,
        guess: () => guess,
        residual: (unknowns) => shearBalance(mode, unknowns, stage),
      })(guess),
    start,
  );
}

/** Undefined unless C is positive definite, which keeps Newton's method from the other roots. */
function shearBalance(mode: Mode, [yy, xy, xx, zz]: readonly Scalar[], rate: Scalar): Scalar[] {
  const plane = [
    [xx, xy],
    [xy, yy],
  ];
  const rows = zz ? [...plane.map((row) => [...row, 0]), [0, 0, zz]] : plane;
  const relaxation = mode.relaxation(tensor(rows));
  const isDefinite = lessThan(0, min(yy, xx.times(yy).minus(xy.pow(2))));
  return [
    conditional(isDefinite, relaxation.component(1, 1), UNDEFINED),
    relaxation.component(0, 1).minus(rate.times(yy)).over(rate.plus(1)),
    relaxation.component(0, 0).minus(rate.times(xy).times(2)).over(rate.plus(1).pow(2)),
    ...(zz ? [relaxation.component(2, 2)] : []),
  ];
}
