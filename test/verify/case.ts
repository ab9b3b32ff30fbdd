/** How far a value may lie from its reference (the two parts add), or the closed range it must lie in. */
export type Tolerance =
  | { readonly relative: number; readonly absolute?: number }
  | { readonly absolute: number; readonly relative?: number }
  | { readonly interval: readonly [number, number] };

/** One comparison with theory, a paper or an independent code. */
export interface Row {
  readonly quantity: string;
  /** May be left out where the tolerance is an interval. */
  readonly reference?: number;
  /** Where the reference comes from: author and year, or the formula. */
  readonly source: string;
  readonly value: number;
  readonly tolerance: Tolerance;
  readonly remark?: string;
}

/**
 * The default export of a file in cases/. It runs bundled, in a process of its own whose working
 * folder is the checkout, and may import `weakform`, its subpaths and `@weakform/*`.
 */
export interface VerificationCase {
  readonly title: string;
  /** The problem, mesh and method, in Markdown. */
  readonly description: string;
  run(): readonly Row[] | Promise<readonly Row[]>;
}

/** Whether the value meets its tolerance. NaN never does. */
export function holds({ value, reference = Number.NaN, tolerance }: Row): boolean {
  if (!Number.isFinite(value)) return false;
  if ("interval" in tolerance) {
    const [lowest, highest] = tolerance.interval;
    return lowest <= value && value <= highest;
  }
  const { absolute = 0, relative = 0 } = tolerance;
  return Math.abs(value - reference) <= absolute + relative * Math.abs(reference);
}
