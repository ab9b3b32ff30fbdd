export {
  type Flow,
  type FlowBoundary,
  type FlowInitial,
  type FlowMeasures,
  type FlowOptions,
  type FlowScheme,
  type FlowSetting,
  type FlowState,
  type Fluid,
  flow,
  newtonian,
  type StressModel,
} from "@weakform/flow";
