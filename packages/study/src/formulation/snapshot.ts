import {
  type Args,
  type Expression,
  type Field,
  type Parameter,
  parameter,
  type Rank,
  type Space,
  substitute,
  type Term,
  time,
  type Value,
} from "@weakform/assembly";
import { FieldSet } from "./formulation.ts";
import type { NamedElements } from "./time-levels.ts";

/** What a snapshot is taken of. */
export interface LiveSystem {
  readonly space: Space<NamedElements>;
  readonly values: Float64Array;
  readonly unknown: FieldSet;
  readonly parameters: readonly Parameter[];
}

/** A system's fields, residual and parameters at one moment. Later solves do not change it. */
export class Snapshot {
  readonly time: number;
  readonly fields: FieldSet;
  readonly #residual: Readonly<Record<string, Field>>;
  readonly #replacements: (readonly [Term<Rank, "none">, Value])[];

  constructor(
    { space, values, unknown, parameters }: LiveSystem,
    moment: number,
    residual: Float64Array,
  ) {
    const fields: Readonly<Record<string, Field>> = space.fields(values.slice());
    this.time = moment;
    this.fields = new FieldSet(fields);
    this.#residual = space.fields(residual);
    this.#replacements = [
      ...Object.keys(fields).map((name) => [unknown.all[name], fields[name] as Value] as const),
      ...parameters.map((live) => [live, parameter(live.value)] as const),
      [time, parameter(moment)],
    ];
  }

  /** An expression of the live unknowns, parameters and time, as it was at this moment. */
  freeze<R extends Rank, A extends Args>(term: Term<R, A>): Expression<R, A> {
    return substitute(term, this.#replacements);
  }

  /** The equations of one field, before constraints: what is left in them crosses the boundary. */
  residualOf(name: string): Field {
    return this.#residual[name];
  }
}
