/** The points whose barycentric coordinates are permutations of each other. */
export interface Orbit {
  /** The fraction of the simplex's measure that the points carry together. */
  readonly weight: number;
  /** The distinct coordinates, and how often each occurs. */
  readonly parts: readonly { readonly value: number; readonly repeats: number }[];
}

/** The orbit with its coordinates scaled to sum to 1. */
export function normalized({ weight, parts }: Orbit): Orbit {
  const total = parts.reduce((sum, { value, repeats }) => sum + value * repeats, 0);
  return { weight, parts: parts.map(({ value, repeats }) => ({ value: value / total, repeats })) };
}

/** The barycentric coordinates of one of the points. */
export function pointOf({ parts }: Orbit): number[] {
  const point: number[] = [];
  for (const { value, repeats } of parts) for (let k = 0; k < repeats; k++) point.push(value);
  return point;
}

/** The number of points in all these orbits. */
export function pointCount(orbits: readonly Orbit[]): number {
  const sizeOf = (orbit: Orbit): number =>
    orbit.parts.reduce(
      (size, { repeats }) => size / factorial(repeats),
      factorial(pointOf(orbit).length),
    );
  return orbits.reduce((count, orbit) => count + sizeOf(orbit), 0);
}

/** The smaller orbit in which two coordinates have met at their mean. */
export function merged({ weight, parts }: Orbit, first: number, second: number): Orbit {
  const [a, b] = [parts[first], parts[second]];
  const repeats = a.repeats + b.repeats;
  const value = (a.value * a.repeats + b.value * b.repeats) / repeats;
  return {
    weight,
    parts: [...parts.filter((part) => part !== a && part !== b), { value, repeats }],
  };
}

function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}
