import {
  atMost,
  conditional,
  Expression,
  lessThan,
  magnitude,
  pointwiseRoot,
  type Scalar,
  scalar,
  skew,
  type Tensor,
  type TensorValue,
  toKnown,
  trace,
} from "@weakform/assembly";
import { InputError } from "@weakform/diagnostics";
import type { FluidQuantities } from "@weakform/flow";
import type { Mode } from "../fluids/mode.ts";
import { packed, type Shape, unpacked } from "../tensors/entries.ts";
import { leastEigenvalue } from "../tensors/functions.ts";

/** Something that a user's conformation must not be. */
export interface Flaw {
  /** 1 where the flaw is, otherwise 0. */
  readonly indicator: Scalar;
  /** Ends a sentence that starts with the datum's name. */
  readonly account: string;
}

/** One mode's conformation from a user's data, with what must be checked about it. */
export interface GivenConformation {
  readonly conformation: Tensor;
  readonly flaws: readonly Flaw[];
}

/** Round-off in a tensor that was meant to be symmetric stays below this part of it. */
const ASYMMETRY = 1e-9;

/** The conformation of each mode, if the user gave it or the stress. `owner` says where they did. */
export function givenConformations(
  modes: readonly Mode[],
  shape: Shape,
  { conformation, stress }: FluidQuantities,
  owner: string,
): GivenConformation[] | undefined {
  if (conformation !== undefined && stress !== undefined)
    throw new InputError(`${owner} has both a conformation and a stress. Give one of them.`);
  const given = conformation ?? stress;
  if (given === undefined) return undefined;
  const name = stress === undefined ? "conformation" : "stress";
  const values = isList(given) ? given : modes.map(() => given);
  if (values.length !== modes.length || (name === "stress" && modes.length > 1 && !isList(given))) {
    throw new InputError(
      `${owner} needs a list of one ${name} for each mode, and the fluid has ${modes.length}.`,
    );
  }
  return modes.map((mode, k) => {
    const hoop = name === "stress" ? scalar(0) : mode.rest.component(0, 0);
    const datum = toKnown(`The ${name}`, "tensor", withHoop(values[k], shape, hoop));
    const found = name === "stress" ? conformationUnder(mode, shape, datum) : datum;
    return { conformation: found, flaws: flawsOf(mode, name, datum, found) };
  });
}

/** A flaw that is wherever `value` is not below `bound`, or is NaN. */
export function unlessBelow(value: Scalar, bound: Scalar, account: string): Flaw {
  return { indicator: conditional(lessThan(value, bound), 0, 1), account };
}

function isList(given: TensorValue | readonly TensorValue[]): given is readonly TensorValue[] {
  if (!Array.isArray(given)) return false;
  const [first] = given;
  return first instanceof Expression ? first.rank === "tensor" : Array.isArray(first?.[0]);
}

/** Two rows on an axisymmetric mesh leave the hoop entry at rest. */
function withHoop(value: TensorValue, { axisymmetric }: Shape, hoop: Scalar): TensorValue {
  if (!axisymmetric || !Array.isArray(value) || value.length !== 2) return value;
  if (!value.every(Array.isArray)) return value;
  return [...value.map((row) => [...row, 0]), [0, 0, hoop]];
}

/** The conformation at which a mode has this stress. */
export function conformationUnder(mode: Mode, shape: Shape, stress: Tensor): Tensor {
  const rest = packed(shape, mode.rest);
  const solve = pointwiseRoot({
    size: rest.length,
    guess: () => rest,
    residual: (unknowns, tension) =>
      packed(shape, mode.tension(unpacked(shape, unknowns))).map((entry, k) =>
        entry.minus(tension[k]),
      ),
  });
  return unpacked(
    shape,
    solve(packed(shape, stress.times(mode.relaxationTime).over(mode.viscosity))),
  );
}

function flawsOf(mode: Mode, name: string, datum: Tensor, conformation: Tensor): Flaw[] {
  const asymmetry = magnitude(skew(datum)).minus(magnitude(datum).times(ASYMMETRY));
  const indefinite =
    name === "stress"
      ? "has a stress that belongs to no positive definite conformation: it is too compressive"
      : "has a conformation that is not positive definite. At rest it is the identity, not zero";
  const overstretched = "has a conformation whose trace is not below the fluid's extensibility";
  return [
    {
      indicator: conditional(atMost(asymmetry, 0), 0, 1),
      account: `has a ${name} that is not symmetric, or not finite`,
    },
    unlessBelow(scalar(0), leastEigenvalue(conformation), indefinite),
    ...(mode.traceBound ? [unlessBelow(trace(conformation), mode.traceBound, overstretched)] : []),
  ];
}
