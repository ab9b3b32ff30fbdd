import type { Rank } from "../elements/index.ts";
import type { Args } from "../language/terms.ts";
import type { Field } from "../spaces/field.ts";
import type { Elements, Fields, Space } from "../spaces/space.ts";

/** Gives a space's fields by name, and notes each name that is asked for in vain. */
type Watch = <E extends Elements, A extends Args>(
  space: Space<E>,
  fields: readonly Field<Rank, A>[],
) => Fields<E, A>;

/**
 * Runs the function that writes a form. A name that the space lacks is `undefined`, since a scheme
 * may have optional fields; if the function then trips over it, the error names the field.
 */
export function explainingUnknownFields<Result>(write: (watch: Watch) => Result): Result {
  let refuseMissing: (() => void) | undefined;
  const watch: Watch = (space, fields) => {
    const named = space.named(fields);
    if (!space.mixed) return named;
    return new Proxy(named, {
      get(target, name) {
        if (typeof name === "string" && !(name in target)) {
          refuseMissing ??= () => space.layoutOf(name);
        }
        return Reflect.get(target, name);
      },
    });
  };
  try {
    return write(watch);
  } catch (error) {
    if (error instanceof Error && error.message.includes("undefined")) refuseMissing?.();
    throw error;
  }
}
