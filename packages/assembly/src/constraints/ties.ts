/** Σ coefficient · unknown, by unknown. */
export type Combination = Map<number, number>;

/** With coefficients of order 1, an equation whose free part is below this repeats earlier ones. */
const REDUNDANT = 1e-6;

/**
 * Solves equations Σ coefficient · unknown = 0, each for one unknown that is not fixed. Gives every
 * such tied unknown as a combination of free and fixed ones.
 */
export function eliminate(
  equations: readonly Combination[],
  isFixed: (unknown: number) => boolean,
): Map<number, Combination> {
  const tied = new Map<number, Combination>();
  for (const equation of equations) {
    const terms = resolve(equation, tied);
    let [pivot, largest] = [-1, REDUNDANT];
    for (const [unknown, coefficient] of terms) {
      if (!isFixed(unknown) && Math.abs(coefficient) > largest)
        [pivot, largest] = [unknown, Math.abs(coefficient)];
    }
    if (pivot < 0) continue;
    const divisor = -(terms.get(pivot) ?? 0);
    terms.delete(pivot);
    tied.set(
      pivot,
      new Map([...terms].map(([unknown, coefficient]) => [unknown, coefficient / divisor])),
    );
  }
  return new Map([...tied].map(([unknown, terms]) => [unknown, resolve(terms, tied)]));
}

/** Replaces tied unknowns by what they are tied to, until none is left. */
function resolve(
  terms: Combination,
  tied: Map<number, Combination>,
  factor = 1,
  sum: Combination = new Map(),
): Combination {
  for (const [unknown, coefficient] of terms) {
    const masters = tied.get(unknown);
    if (masters) resolve(masters, tied, factor * coefficient, sum);
    else if (coefficient !== 0) sum.set(unknown, (sum.get(unknown) ?? 0) + factor * coefficient);
  }
  return sum;
}
