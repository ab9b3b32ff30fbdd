import { Expression, type Scalar, type ScalarValue, scalar, toKnown } from "@weakform/assembly";
import { describe, InputError } from "@weakform/diagnostics";
import { requirePositiveOver } from "@weakform/study";
import { byIon, indexOfIon } from "../model/species.ts";
import type { ActivitySetting, BySpecies } from "./interface.ts";

/** One value for all species, or one for each by name. */
export type PerSpecies = ScalarValue | BySpecies<ScalarValue>;

/** A list in the order of the species, by name. Reading any other name is an error. */
export function named({ ions }: ActivitySetting, list: readonly Scalar[]): BySpecies {
  return new Proxy(byIon(ions, list), {
    get: (entries, key) =>
      typeof key === "symbol" || key in entries
        ? Reflect.get(entries, key)
        : list[indexOfIon(ions, key)],
  });
}

/** Values in the order of the species. Those left out get `otherwise`, or are refused. */
export function listed(
  owner: string,
  values: ScalarValue | Partial<BySpecies<ScalarValue>>,
  { ions }: ActivitySetting,
  otherwise?: number,
): Scalar[] {
  if (typeof values === "number" || values instanceof Expression) {
    return ions.map(() => toKnown(owner, "scalar", values));
  }
  if (typeof values !== "object" || values === null || Array.isArray(values)) {
    throw new InputError(
      `${owner} must be given by species, as in { ${ions[0].name}: 1 }, but is ${describe(values)}.`,
    );
  }
  const given = new Map(Object.entries(values as Partial<BySpecies<ScalarValue>>));
  for (const name of given.keys()) indexOfIon(ions, name);
  return ions.map(({ name }) => {
    const value = given.get(name) ?? otherwise;
    if (value !== undefined) return toKnown(owner, "scalar", value);
    throw new InputError(`${owner} has no entry for ${describe(name)}. Give one for each species.`);
  });
}

/** Throws unless there is a value for each species that is positive or, with `orZero`, not negative. */
export function requirePositiveEach(
  owner: string,
  values: PerSpecies,
  setting: ActivitySetting,
  options: { readonly orZero?: boolean } = {},
): void {
  for (const [k, value] of listed(owner, values, setting).entries()) {
    requirePositiveOver(
      `${owner}, for ${describe(setting.ions[k].name)},`,
      value,
      setting,
      options,
    );
  }
}

/** Σ terms. */
export function total(terms: readonly ScalarValue[]): Scalar {
  return terms.reduce<Scalar>((sum, term) => sum.plus(term), scalar(0));
}

/** Σ a[k] b[k]. */
export function weighted(a: readonly Scalar[], b: readonly ScalarValue[]): Scalar {
  return total(a.map((factor, k) => factor.times(b[k])));
}

/** Concentrations or levels in the order of the species. */
export function inOrder(values: BySpecies, { ions }: ActivitySetting): Scalar[] {
  return ions.map(({ name }) => values[name]);
}

/** Whether all species have the very same value. */
export function isCommon(values: PerSpecies): boolean {
  return values instanceof Expression || new Set(Object.values(values)).size <= 1;
}
