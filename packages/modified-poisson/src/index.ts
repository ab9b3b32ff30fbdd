export type { ExtraCondition, FourthOrderOptions } from "./correlation/options.ts";
export { fourthOrder } from "./fourth-order.ts";
export * from "./modified-poisson.ts";
export { mixedTaylorHood } from "./taylor-hood/index.ts";
