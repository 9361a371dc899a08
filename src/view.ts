export { NdArray } from "./data/array/NdArray.ts"
export { type CalendarInstant, parseTimeUnits, type TimeUnits } from "./data/time/index.ts"
export {
  addCyclic,
  type AddCyclicOptions,
  addCyclicPoint,
  type AddCyclicPointOptions,
  type CyclicOptions,
  hasCyclic
} from "./data/view/cyclic.ts"
export { listIntersection, SEPCHAR, setAxisLabel, vardim2var, zipDimNameLength } from "./data/view/labels.ts"
export { type MissingMarker, type MissingValues, setMiss } from "./data/view/missing.ts"
export {
  type CursorAxis,
  type CursorGrid,
  formatCoordContour,
  formatCoordMap,
  formatCoordScatter,
  type ScatterAxes
} from "./data/view/readouts.ts"
export {
  type DimChoice,
  type DimMethod,
  DIMMETHODS,
  getSlice,
  readSlice,
  type SliceOptions,
  spinboxValues
} from "./data/view/slices.ts"
export { listVariables, type SelectedVariable, selvar, timeUnitsOf, type ViewSource } from "./data/view/sources.ts"
export type { ViewValues } from "./data/view/values.ts"

// Results hold types of these entry points. This loads no code, and lets a user's compiler name them.
export type {} from "./array.ts"
export type {} from "./index.ts"
export type {} from "./netcdf.ts"
