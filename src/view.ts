export { NdArray } from "./array/NdArray.ts"
export { parseTimeUnits, type TimeUnits } from "./time/index.ts"
export {
  addCyclic,
  type AddCyclicOptions,
  addCyclicPoint,
  type AddCyclicPointOptions,
  type CyclicOptions,
  hasCyclic
} from "./view/cyclic.ts"
export { listIntersection, SEPCHAR, setAxisLabel, vardim2var, zipDimNameLength } from "./view/labels.ts"
export { type MissingValues, setMiss } from "./view/missing.ts"
export {
  type CursorAxis,
  type CursorGrid,
  formatCoordContour,
  formatCoordMap,
  formatCoordScatter,
  type ScatterAxes
} from "./view/readouts.ts"
export {
  type DimChoice,
  type DimMethod,
  DIMMETHODS,
  getSlice,
  readSlice,
  type SliceOptions,
  spinboxValues
} from "./view/slices.ts"
export { listVariables, type SelectedVariable, selvar, timeUnitsOf, type ViewSource } from "./view/sources.ts"
export type { ViewValues } from "./view/values.ts"
