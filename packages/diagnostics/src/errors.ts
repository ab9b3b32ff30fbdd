/** Something is wrong with what the caller gave. The message names the cause and the fix. */
export class InputError extends Error {
  override name = "InputError";
}

/** A well-formed problem could not be solved. The message says how far the solver got. */
export class SolverError extends Error {
  override name = "SolverError";
}
