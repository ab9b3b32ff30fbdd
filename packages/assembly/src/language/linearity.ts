import { InputError } from "@weakform/diagnostics";
import type { Args } from "./terms.ts";

/** What each kind of term holds, for messages. */
export const HOLDS: Readonly<Record<Args, string>> = {
  none: "no trial or test function",
  trial: "the trial function only",
  test: "the test function only",
  both: "the trial and the test function",
};

/** The arguments of a product. Throws if an argument would be squared. */
export function argsOfProduct(a: Args, b: Args): Args {
  if (a === "none") return b;
  if (b === "none") return a;
  if (a !== b && a !== "both" && b !== "both") return "both";
  const repeated = a === "test" || b === "test" ? "test" : "trial";
  throw new InputError(
    `This product is quadratic in the ${repeated} function, but a form must be linear in it. ` +
      "For a nonlinear problem, use residualForm and solveNonlinear.",
  );
}

/** Throws unless terms that are to be added hold the same arguments. */
export function requireSameArgs(a: Args, b: Args): void {
  if (a === b) return;
  throw new InputError(
    `A term with ${HOLDS[a]} cannot be added to one with ${HOLDS[b]}. ` +
      "Known terms belong in the linear form, each multiplied by the test function.",
  );
}

/** Throws if an operation that is not linear is given a trial or test function. */
export function requireNoArgs(operation: string, args: Args): void {
  if (args === "none") return;
  throw new InputError(
    `${operation} is not linear, so it cannot take a term with ${HOLDS[args]}. ` +
      "For a nonlinear problem, use residualForm and solveNonlinear.",
  );
}
