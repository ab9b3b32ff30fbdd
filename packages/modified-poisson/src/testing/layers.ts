import { createMesh, interval, rectangle } from "@weakform/mesh";

/** Linear screening with ℓ = 1 and κ = 0.4, for which both rates of decay are real. */
export const KAPPA = 0.4;
export const RATES = [-1, 1].map((sign) =>
  Math.sqrt((1 + sign * Math.sqrt(1 - 4 * KAPPA ** 2)) / 2),
);

/**
 * The layer φ = Σ A exp(−k x) at unit permittivity, with φ(0) = 1 and a derivative of φ that is zero
 * there: the second or the third. Its charge is D(0) = −φ′ + φ‴.
 */
export function layer(derivative) {
  const [slow, fast] = RATES.map((k) => k ** derivative);
  const amplitudes = [fast / (fast - slow), -slow / (fast - slow)];
  const sum = (term) => amplitudes[0] * term(RATES[0]) + amplitudes[1] * term(RATES[1]);
  return { at: (x) => sum((k) => Math.exp(-k * x)), charge: sum((k) => k - k ** 3) };
}

/** A 1:1 salt whose screening rate is κ at unit permittivity, in dimensionless units. */
export function salt(kappa = KAPPA) {
  const ion = { diffusivity: 1, bulk: kappa ** 2 / 2 };
  return { cation: { valence: 1, ...ion }, anion: { valence: -1, ...ion } };
}

/** A line or a strip with the regions "glass" for x < 0 and "water" beyond, and the "surface" between. */
export function twoMaterials({ from, to, cells, dimension = 1 }) {
  const { coordinates, cells: corners } =
    dimension === 1
      ? interval({ origin: from, length: to - from, cells })
      : rectangle({ origin: [from, 0], size: [to - from, 1], cells: [cells, 1] });
  const along = (vertex) => coordinates[vertex * dimension];
  const indices = (length) => Array.from({ length }, (_, k) => k);
  const all = indices(corners.length / (dimension + 1));
  const isWet = (cell) =>
    corners
      .subarray(cell * (dimension + 1), (cell + 1) * (dimension + 1))
      .some((v) => along(v) > 1e-9);
  const section = (name, x) => ({
    name,
    dimension: dimension - 1,
    members: indices(coordinates.length / dimension).filter((v) => Math.abs(along(v) - x) < 1e-9),
  });
  const groups = [
    { name: "glass", dimension, members: all.filter((cell) => !isWet(cell)) },
    { name: "water", dimension, members: all.filter(isWet) },
    section("left", from),
    section("surface", 0),
    section("right", to),
  ];
  return createMesh({ dimension, coordinates, cells: corners, groups });
}
