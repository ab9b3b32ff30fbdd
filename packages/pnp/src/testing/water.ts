import { onWarning } from "@weakform/diagnostics";

/** Water at 25 °C. */
export const water = { temperature: 298.15, relativePermittivity: 78.36 };

/** Constants for expected values, worked out apart from the package's own. */
export const FARADAY = 96485.33212331;
export const THERMAL_VOLTAGE = (8.31446261815324 * water.temperature) / FARADAY;
export const PERMITTIVITY = water.relativePermittivity * 8.8541878128e-12;

/** Sodium chloride of a concentration in mol/m³. */
export function salt(bulk) {
  return {
    Na: { valence: 1, diffusivity: 1.33e-9, bulk },
    Cl: { valence: -1, diffusivity: 2.03e-9, bulk },
  };
}

/** Grahame's equation: the charge of a flat electrode at a potential, against any bulk. */
export function grahame(species, potential) {
  const excess = Object.values(species).reduce(
    (sum, { valence, bulk }) => sum + bulk * Math.expm1((-valence * potential) / THERMAL_VOLTAGE),
    0,
  );
  return Math.sign(potential) * Math.sqrt(2 * PERMITTIVITY * FARADAY * THERMAL_VOLTAGE * excess);
}

/** The warnings that some work gives. */
export async function warningsOf(work) {
  const warnings = [];
  const restore = onWarning((message) => warnings.push(message));
  try {
    await work();
  } finally {
    restore();
  }
  return warnings;
}

/** |found / wanted − 1|. */
export function relativeError(found, wanted) {
  return Math.abs(found / wanted - 1);
}
