export { symmetricTensorOf, tensorOf, vectorOf } from "./components.ts";
export { crouzeixRaviart } from "./crouzeix-raviart.ts";
export { discontinuous, globalUnknown } from "./discontinuous.ts";
export type { Basis, Element, Rank, StokesPair } from "./element.ts";
export { lagrange, lagrangeBasis, lagrangeWithBubbles } from "./lagrange.ts";
export { brezziDouglasMarini, raviartThomas } from "./normal-continuous.ts";
export {
  crouzeixRaviartPair,
  mini,
  quadraticBubble,
  scottVogelius,
  taylorHood,
} from "./stokes-pairs.ts";
