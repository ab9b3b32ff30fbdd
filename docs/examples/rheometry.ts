// Five fluids with the same viscosities and relaxation time, in steady shear and in sudden extension.
import { writeCsv } from "weakform";
import {
  feneCR,
  feneP,
  giesekus,
  materialFunctions,
  oldroydB,
  phanThienTanner,
} from "weakform/oldroyd-b";

const solution = { solventViscosity: 0.1, polymerViscosity: 0.9, relaxationTime: 1, density: 0 };
const fluids = {
  "Oldroyd-B": oldroydB(solution),
  "FENE-CR": feneCR({ ...solution, extensibility: 400 }),
  "FENE-P": feneP({ ...solution, extensibility: 100 }),
  Giesekus: giesekus({ ...solution, mobility: 0.2 }),
  "Phan-Thien-Tanner": phanThienTanner({ ...solution, epsilon: 0.05 }),
};

const rates = Array.from({ length: 17 }, (_, k) => 10 ** (k / 4 - 1));
const times = Array.from({ length: 40 }, (_, k) => (k + 1) / 10);
const shear: Record<string, number[]> = { rate: rates };
const extension: Record<string, number[]> = { time: times };

for (const [name, fluid] of Object.entries(fluids)) {
  const sheared = await materialFunctions(fluid, { flow: "shear", rates });
  const stretched = await materialFunctions(fluid, { flow: "uniaxial", rates: [2], times });
  shear[name] = sheared.map(({ viscosity }) => viscosity);
  extension[name] = stretched.map(({ viscosity }) => viscosity);
}

await writeCsv("out/shear.csv", shear);
await writeCsv("out/extension.csv", extension);
console.log("The viscosities are in out/shear.csv and out/extension.csv.");
