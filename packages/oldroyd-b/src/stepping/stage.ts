import {
  type Element,
  type Field,
  type Parameter,
  parameter,
  type Rank,
  space,
} from "@weakform/assembly";
import type { FlowDefinition, FlowSetting } from "@weakform/flow";
import type { FieldSet } from "@weakform/study";

/** What the equations of one step are written with. */
export class Stage {
  readonly setting: FlowSetting;
  /** Δt. */
  readonly step: Parameter = parameter(1);
  /** The time at which the step starts. In the equations, `time` is that at which it ends. */
  readonly startTime: Parameter = parameter(0);
  /** The velocity at the start of the step. */
  readonly velocity: Field<"vector">;
  readonly #previous = new Map<string, Field>();

  constructor(definition: FlowDefinition) {
    this.setting = { ...definition, load: parameter(1) };
    this.velocity = this.previous("velocity", definition.elements.u);
  }

  /** An element that lives where the fluid is. */
  placed<R extends Rank>(element: Element<R>): Element<R> {
    const { regions } = this.setting;
    return regions === undefined ? element : element.on(regions);
  }

  /** A new field, which is zero. */
  field<R extends Rank>(element: Element<R>): Field<R> {
    return space(this.setting.mesh, this.placed(element) as Element).fields() as Field<R>;
  }

  /** The unknown of this name and element, as it is at the start of the step. */
  previous<R extends Rank>(name: string, element: Element<R>): Field<R> {
    const field = this.#previous.get(name) ?? this.field(element);
    this.#previous.set(name, field);
    return field as Field<R>;
  }

  /** Makes a state the start of the next step. */
  advance(fields: FieldSet, moment: number): void {
    this.startTime.value = moment;
    for (const [name, { values }] of this.#previous) values.set(fields.all[name].values);
  }
}
