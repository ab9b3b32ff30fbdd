/** Points of the reference simplex, with weights that sum to its measure. */
export type Rule = readonly { readonly point: readonly number[]; readonly weight: number }[];

/** A collapsed product of Gauss rules of `count` points, exact to degree 2 · count − dimension. */
export function gaussRule(dimension: number, count: number): Rule {
  if (dimension === 0) return [{ point: [], weight: 1 }];
  const section = gaussRule(dimension - 1, count);
  return gaussLegendre(count).flatMap(({ point: [height], weight }) =>
    section.map((inner) => ({
      point: [height, ...inner.point.map((value) => value * (1 - height))],
      weight: weight * inner.weight * (1 - height) ** (dimension - 1),
    })),
  );
}

/** The rule on [0, 1], by Newton's method on the roots of the Legendre polynomial. */
function gaussLegendre(count: number): Rule {
  return Array.from({ length: count }, (_, k) => {
    let root = Math.cos((Math.PI * (k + 0.75)) / (count + 0.5));
    for (let step = 0; step < 6; step++) {
      const { value, slope } = legendre(count, root);
      root -= value / slope;
    }
    const { slope } = legendre(count, root);
    return { point: [(1 - root) / 2], weight: 1 / ((1 - root * root) * slope * slope) };
  });
}

function legendre(degree: number, x: number): { value: number; slope: number } {
  let [previous, value] = [1, x];
  for (let n = 2; n <= degree; n++) {
    [previous, value] = [value, ((2 * n - 1) * x * value - (n - 1) * previous) / n];
  }
  return { value, slope: (degree * (x * value - previous)) / (x * x - 1) };
}
