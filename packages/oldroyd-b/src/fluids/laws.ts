import {
  conditional,
  det,
  dot,
  exp,
  identity,
  lessThan,
  log,
  type Scalar,
  type ScalarValue,
  scalar,
  sqrt,
  type Tensor,
  trace,
} from "@weakform/assembly";

/**
 * How one mode of a polymer relaxes and pulls. With L = ∇u, its conformation C and stress τ obey
 *
 *     DC/Dt = L C + C Lᵀ − relaxation(C) / λ,     τ = (η / λ) stress(C).
 *
 * Both functions are isotropic, and agree to first order near rest. `excess` is C − I, without the
 * cancellation of that difference in a slow flow.
 */
export interface RelaxationLaw {
  relaxation(conformation: Tensor, excess: Tensor): Tensor;
  /** Default: C − I. */
  stress?(conformation: Tensor, excess: Tensor): Tensor;
  /** In units of η / λ, and zero at rest. Default: tr(C − ln C − I) / 2. */
  freeEnergy?(conformation: Tensor): Scalar;
  /** The fluid is at rest when C is this multiple of I. Default: 1. */
  readonly rest?: ScalarValue;
  /** What tr C stays below, if anything. */
  readonly traceBound?: ScalarValue;
}

/** The value of a law outside its domain. Newton's method shortens a step that meets it. */
export const UNDEFINED: Scalar = sqrt(-1);

const size = trace(identity);

/** tr(C − ln C − I) / 2. */
export function hookeanEnergy(conformation: Tensor): Scalar {
  return trace(conformation.minus(identity))
    .minus(log(det(conformation)))
    .times(0.5);
}

/** Oldroyd (1950). */
export const HOOKEAN: RelaxationLaw = { relaxation: (_, excess) => excess };

/** Giesekus (1982). */
export function giesekusLaw(mobility: Scalar): RelaxationLaw {
  return { relaxation: (_, excess) => excess.plus(dot(excess, excess).times(mobility)) };
}

/** Phan-Thien and Tanner (1977) and Phan-Thien (1978), with affine motion. */
export function phanThienTannerLaw(epsilon: Scalar, form: "linear" | "exponential"): RelaxationLaw {
  return {
    relaxation(_, excess) {
      const growth = trace(excess).times(epsilon);
      return excess.times(form === "linear" ? growth.plus(1) : exp(growth));
    },
  };
}

/** Peterlin's closure (Bird, Dotson and Johnson 1980): f C − I. */
export function fenePLaw(extensibility: Scalar): RelaxationLaw {
  const rest = extensibility.over(extensibility.plus(size));
  const pull = (conformation: Tensor): Tensor =>
    conformation.times(stiffening(conformation, extensibility)).minus(identity);
  const freeEnergy = springEnergy(extensibility, rest);
  return { relaxation: pull, stress: pull, freeEnergy, rest, traceBound: extensibility };
}

/** Chilcott and Rallison (1988): f (C − I). No potential gives this stress, so the energy is only a measure. */
export function feneCRLaw(extensibility: Scalar): RelaxationLaw {
  const pull = (conformation: Tensor, excess: Tensor): Tensor =>
    excess.times(stiffening(conformation, extensibility));
  const freeEnergy = springEnergy(extensibility, scalar(1));
  return { relaxation: pull, stress: pull, freeEnergy, traceBound: extensibility };
}

/** f = 1 / (1 − tr C / L²). */
function stiffening(conformation: Tensor, extensibility: Scalar): Scalar {
  const slack = extensibility.minus(trace(conformation));
  return extensibility.over(conditional(lessThan(0, slack), slack, UNDEFINED));
}

/** Warner's spring and the entropy of the chain, least at C = `rest` I. */
function springEnergy(extensibility: Scalar, rest: Scalar): (conformation: Tensor) => Scalar {
  const slackAtRest = extensibility.minus(size.times(rest));
  return (conformation) => {
    const slack = extensibility.minus(trace(conformation));
    const spring = log(slackAtRest.over(slack)).times(slackAtRest.over(rest));
    return spring.minus(log(det(conformation.over(rest)))).times(0.5);
  };
}
