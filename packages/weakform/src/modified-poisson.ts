export {
  type ExtraCondition,
  type FourthOrderOptions,
  fourthOrder,
  type ModifiedPoisson,
  type ModifiedPoissonOptions,
  type ModifiedPoissonState,
  modifiedPoisson,
} from "@weakform/modified-poisson";
