import { describe, InputError } from "@weakform/diagnostics";
import { SparseMatrix } from "@weakform/linalg";
import { planIntegral } from "../integration/plan.ts";
import { type Integral, requireIntegral } from "../language/integral.ts";
import { HOLDS } from "../language/linearity.ts";
import type { Args } from "../language/terms.ts";
import { type Elements, type Fields, Space } from "../spaces/space.ts";
import { matrixAssembler } from "./matrix-assembler.ts";
import { explainingUnknownFields } from "./unknown-fields.ts";
import { vectorAssembler } from "./vector-assembler.ts";

/** a(u, v): linear in a trial and in a test function. */
export interface BilinearForm<Trial extends Elements = Elements, Test extends Elements = Trial> {
  readonly kind: "bilinear";
  readonly trialSpace: Space<Trial>;
  readonly testSpace: Space<Test>;
  /** @internal Assembles into the same matrix each time. */
  matrix(): SparseMatrix;
}

/** L(v): linear in a test function. */
export interface LinearForm<E extends Elements = Elements> {
  readonly kind: "linear";
  readonly space: Space<E>;
  /** @internal */
  vector(out?: Float64Array): Float64Array;
}

/** F(u; v): any function of the unknown, and linear in a test function. */
export interface ResidualForm<E extends Elements = Elements> {
  readonly kind: "residual";
  readonly space: Space<E>;
  /** @internal The coefficients at which `vector` and `matrix` evaluate the form. */
  readonly values: Float64Array;
  /** @internal The fields that the form was written with; they share `values`. */
  readonly unknown: Fields<E>;
  /** @internal */
  vector(out?: Float64Array): Float64Array;
  /** @internal Assembles the Jacobian, into the same matrix each time. */
  matrix(): SparseMatrix;
}

const NO_VALUES = new Float64Array(0);

/** A bilinear form on one space, or between two: its matrix has a column per trial unknown. */
export function bilinearForm<E extends Elements>(
  space: Space<E>,
  write: (trial: Fields<E, "trial">, test: Fields<E, "test">) => Integral<"both">,
): BilinearForm<E>;
export function bilinearForm<Trial extends Elements, Test extends Elements>(
  spaces: { readonly trial: Space<Trial>; readonly test: Space<Test> },
  write: (trial: Fields<Trial, "trial">, test: Fields<Test, "test">) => Integral<"both">,
): BilinearForm<Trial, Test>;
export function bilinearForm(
  spaces: Space | { readonly trial: Space; readonly test: Space },
  write: (trial: Fields<Elements, "trial">, test: Fields<Elements, "test">) => Integral<"both">,
): BilinearForm {
  const isPair = typeof spaces === "object" && spaces !== null && "trial" in spaces;
  const { trial, test } = isPair ? spaces : { trial: spaces, test: spaces };
  const trials = checked("bilinearForm", trial, write).split(NO_VALUES, "trial");
  const tests = checked("bilinearForm", test, write).split(NO_VALUES, "test");
  const integral = requireArgs(
    "bilinearForm",
    "both",
    explainingUnknownFields((watch) => write(watch(trial, trials), watch(test, tests))),
  );
  const plans = planIntegral(test.mesh, integral, "form");
  const matrix = onFirstUse(() => matrixAssembler(plans, tests, trials));
  return { kind: "bilinear", trialSpace: trial, testSpace: test, matrix: () => matrix()() };
}

/** A linear form: a right-hand side. */
export function linearForm<E extends Elements>(
  space: Space<E>,
  write: (test: Fields<E, "test">) => Integral<"test">,
): LinearForm<E> {
  const tests = checked("linearForm", space, write).split(NO_VALUES, "test");
  const written = explainingUnknownFields((watch) => write(watch(space, tests)));
  const plans = planIntegral(space.mesh, requireArgs("linearForm", "test", written), "form");
  return {
    kind: "linear",
    space,
    vector: vectorOfForm(space, () => vectorAssembler(plans, tests)),
  };
}

/** The residual of a nonlinear problem. Its Jacobian is derived symbolically. */
export function residualForm<E extends Elements>(
  space: Space<E>,
  write: (unknown: Fields<E>, test: Fields<E, "test">) => Integral<"test">,
): ResidualForm<E> {
  const values = new Float64Array(checked("residualForm", space, write).size);
  const unknowns = space.split(values, "none");
  const unknown = space.named(unknowns);
  const tests = space.split(NO_VALUES, "test");
  const written = explainingUnknownFields((watch) =>
    write(watch(space, unknowns), watch(space, tests)),
  );
  const plans = planIntegral(space.mesh, requireArgs("residualForm", "test", written), "form");
  const matrix = onFirstUse(() => matrixAssembler(plans, tests, unknowns));
  const vector = vectorOfForm(space, () => vectorAssembler(plans, tests));
  return { kind: "residual", space, values, unknown, vector, matrix: () => matrix()() };
}

/** The matrix or vector of a form at its parameters' present values, with no constraint applied. */
export function assemble(form: Pick<BilinearForm, "kind">): SparseMatrix;
export function assemble(form: Pick<LinearForm, "kind">): Float64Array;
export function assemble(given: { kind: string }): SparseMatrix | Float64Array {
  const form = given as BilinearForm | LinearForm | undefined;
  if (form?.kind === "linear") return form.vector();
  if (form?.kind !== "bilinear") {
    throw new InputError(
      "assemble needs a bilinearForm or a linearForm. For a number, use integrate.",
    );
  }
  const matrix = form.matrix();
  return new SparseMatrix({ ...matrix, values: matrix.values.slice() });
}

/** Defers a computation until its result is first asked for, and keeps it. */
export function onFirstUse<Result>(compute: () => Result): () => Result {
  let result: Result | undefined;
  return () => {
    result ??= compute();
    return result;
  };
}

function vectorOfForm(
  { size }: { size: number },
  compile: () => (out: Float64Array) => void,
): (out?: Float64Array) => Float64Array {
  const assembler = onFirstUse(compile);
  return (out = new Float64Array(size)) => {
    assembler()(out);
    return out;
  };
}

function checked<E extends Elements>(owner: string, space: Space<E>, write: unknown): Space<E> {
  if (!(space instanceof Space)) {
    throw new InputError(`${owner} needs a space, but got ${describe(space)}.`);
  }
  if (typeof write === "function") return space;
  throw new InputError(
    `${owner} needs a function that writes the integral from the space's fields, but got ${describe(write)}.`,
  );
}

function requireArgs(owner: string, args: Args, integral: unknown): Integral {
  requireIntegral(`What the function of ${owner} returns`, integral);
  if (integral.args === args) return integral;
  throw new InputError(
    `Each term of a ${owner} must hold ${HOLDS[args]}, but these hold ${HOLDS[integral.args]}.`,
  );
}
