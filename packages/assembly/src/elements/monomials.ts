/**
 * The powers α of a product λ^α = λ₀^α₀ ⋯ λ_d^α_d of barycentric coordinates. Those of one degree
 * are Bernstein's basis up to scale, which is well conditioned and vanishes exactly on facets.
 */
export type Monomial = readonly number[];

/** All monomials of exactly this degree. As Σ λ = 1, they span the lower degrees too. */
export function monomials(dimension: number, degree: number): Monomial[] {
  if (degree < 0) return [];
  if (dimension === 0) return [[degree]];
  const found: Monomial[] = [];
  for (let first = degree; first >= 0; first--) {
    for (const rest of monomials(dimension - 1, degree - first)) found.push([first, ...rest]);
  }
  return found;
}

/** The sum of the powers. */
export function degreeOf(monomial: Monomial): number {
  return monomial.reduce((sum, power) => sum + power, 0);
}

/** The product of a monomial and the barycentric coordinate of a vertex. */
export function timesCoordinate(monomial: Monomial, vertex: number): Monomial {
  return monomial.with(vertex, monomial[vertex] + 1);
}

/** The value at a point given by its barycentric coordinates. */
export function monomialAt(monomial: Monomial, point: readonly number[]): number {
  let product = 1;
  for (let vertex = 0; vertex < monomial.length; vertex++) {
    for (let power = 0; power < monomial[vertex]; power++) product *= point[vertex];
  }
  return product;
}

/** The coefficient of `term` once `monomial` is raised to its degree by factors of Σ λ = 1. */
export function elevationCoefficient(monomial: Monomial, term: Monomial): number {
  let coefficient = 1;
  let factors = 0;
  for (let vertex = 0; vertex < term.length; vertex++) {
    const excess = term[vertex] - monomial[vertex];
    if (excess < 0) return 0;
    // Builds the multinomial coefficient (Σ excess)! / Π excess! in whole numbers.
    for (let k = 1; k <= excess; k++) coefficient = (coefficient * ++factors) / k;
  }
  return coefficient;
}
