import { SolverError } from "@weakform/diagnostics";
import { brief } from "../running/run.ts";

/** A quantity that a run measures at every step. */
export interface Property {
  readonly name: string;
  /** Which of its values stands for the whole run. */
  readonly summary: "largest" | "smallest" | "last";
  /** Given only where it is proved for this scheme, integrator, model and data. */
  readonly guarantee?: {
    holds(value: number): boolean;
    /** What a breach means and what to do about it, as a sentence. */
    readonly breach: string;
  };
}

/** What a run measured: each quantity's worst or last value, and its values step by step. */
export type Audit<Measures> = Measures & {
  /** The start and every accepted step. `writeCsv` takes it as it is. */
  readonly history: readonly (Measures & { readonly time: number; readonly step: number })[];
  /** The quantities whose bounds were enforced. The others are only reported. */
  readonly guaranteed: readonly string[];
};

type Row = Readonly<Record<string, number>>;

/** Judges and records the measurements of a run. */
export class AuditLog {
  readonly #properties: readonly Property[];
  readonly #history: Row[] = [];

  constructor(properties: readonly Property[]) {
    this.#properties = properties;
  }

  /** Throws a `SolverError` if the measurements break a guarantee or are NaN. */
  check(measured: Row): void {
    for (const { name, guarantee } of this.#properties) {
      const value = measured[name];
      if (Number.isNaN(value)) throw new SolverError(`The audit found that ${name} is NaN.`);
      if (guarantee?.holds(value) === false) {
        throw new SolverError(`The audit found ${name} = ${brief(value)}. ${guarantee.breach}`);
      }
    }
  }

  record(time: number, step: number, measured: Row): void {
    this.#history.push({ time, step, ...measured });
  }

  result<Measures>(): Audit<Measures> {
    const keep = {
      largest: Math.max,
      smallest: Math.min,
      last: (_: number, next: number): number => next,
    };
    const summaries = this.#properties.map(({ name, summary }) => [
      name,
      this.#history.map((row) => row[name]).reduce((kept, next) => keep[summary](kept, next)),
    ]);
    const guaranteed = this.#properties
      .filter(({ guarantee }) => guarantee)
      .map(({ name }) => name);
    return { ...Object.fromEntries(summaries), history: this.#history, guaranteed };
  }
}
