import { fit } from "./fit.ts";
import type { Invariants } from "./invariants.ts";
import { merged, normalized, type Orbit, pointCount, pointOf } from "./orbit.ts";

type Rule = readonly Orbit[];

/** An error this small belongs to a true solution, which `polish` takes to the last digit. */
const EXACT = 1e-9;
/** Rules keep their points at least this far inside, in barycentric coordinates. */
const MARGIN = 1e-4;
/** How many of the most promising reductions of a rule are tried. */
const TRIES = 5;

/**
 * Looks for a symmetric rule with few points. It removes and shrinks orbits while the rule can be
 * refitted, as Xiao and Gimbutas (2010) do, then adds random orbits to leave the dead end.
 */
export class RuleSearch {
  readonly #invariants: Invariants;
  #state: number;
  #steps = 0;

  constructor(invariants: Invariants, seed: number) {
    this.#invariants = invariants;
    this.#state = seed;
  }

  /** The best rule found within about this many steps of fitting. */
  run(budget: number): Rule {
    let current = this.#reduce(this.#firstRule());
    let best = current;
    while (this.#steps < budget) {
      const extra = this.#randomOrbits(1 + Math.floor(4 * this.#random()), 0.3 / current.length);
      const grown = this.#refit([...current, ...extra]);
      if (!grown) continue;
      const next = this.#reduce(grown);
      if (cost(next) < cost(best)) best = next;
      // Slightly worse rules are followed too, or the search would stay in one valley.
      if (pointCount(next) <= pointCount(current) * (1 + 0.04 * this.#random())) current = next;
    }
    return best;
  }

  #firstRule(): Rule {
    for (let count = this.#invariants.size; ; count++) {
      const rule = this.#refit(this.#randomOrbits(count, 1 / count));
      if (rule) return rule;
    }
  }

  #reduce(rule: Rule): Rule {
    const candidates = reductions(rule)
      .filter(({ orbits }) => unknownCount(orbits) >= this.#invariants.size)
      .map(({ orbits, harm }) => ({ orbits, harm: harm * this.#random() }))
      .sort((a, b) => a.harm - b.harm);
    for (const { orbits } of candidates.slice(0, TRIES)) {
      const smaller = this.#refit(orbits);
      if (smaller) return this.#reduce(smaller);
    }
    return rule;
  }

  #refit(start: Rule): Rule | undefined {
    const { orbits, error, steps } = fit(this.#invariants, start, EXACT);
    this.#steps += steps;
    return error <= EXACT && marginOf(orbits) >= MARGIN ? orbits : undefined;
  }

  #randomOrbits(count: number, weight: number): Orbit[] {
    return Array.from({ length: count }, () => {
      const parts = Array.from({ length: this.#invariants.dimension + 1 }, () => ({
        // Squares crowd towards the boundary, as the points of good rules do.
        value: 0.02 + this.#random() ** 2,
        repeats: 1,
      }));
      let orbit = normalized({ weight, parts });
      while (orbit.parts.length > 1 && this.#random() < 0.2 * orbit.parts.length - 0.15) {
        orbit = merged(orbit, 0, 1 + Math.floor(this.#random() * (orbit.parts.length - 1)));
      }
      return orbit;
    });
  }

  /** Park and Miller's generator, in (0, 1). */
  #random(): number {
    this.#state = (this.#state * 48271) % 2147483647;
    return this.#state / 2147483647;
  }
}

/** Every rule with one orbit removed or shrunk, and a guess at how hard it is to refit. */
function reductions(rule: Rule): { orbits: Rule; harm: number }[] {
  return rule.flatMap((orbit, index) => {
    const found = [{ orbits: rule.toSpliced(index, 1), harm: orbit.weight / pointCount([orbit]) }];
    for (const [second, { value }] of orbit.parts.entries()) {
      for (let first = 0; first < second; first++) {
        const gap = Math.abs(Math.sqrt(value) - Math.sqrt(orbit.parts[first].value));
        const orbits = rule.with(index, merged(orbit, first, second));
        found.push({ orbits, harm: 5 * gap * found[0].harm });
      }
    }
    return found;
  });
}

/** An orbit's weight makes up for the coordinate that the others fix. */
function unknownCount(rule: Rule): number {
  return rule.reduce((count, { parts }) => count + parts.length, 0);
}

/** Fewer points win, and among equals the rule that keeps furthest from the boundary. */
function cost(rule: Rule): number {
  return pointCount(rule) - marginOf(rule);
}

function marginOf(rule: Rule): number {
  return Math.min(...rule.flatMap(pointOf));
}
