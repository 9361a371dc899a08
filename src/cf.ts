export type { RunFileOptions } from "./core/files/types.ts"
export { NdArray } from "./data/array/NdArray.ts"
export type { CfDatum, PlainAttribute } from "./data/cf/attributes.ts"
export {
  type Comparison,
  type ComparisonOperator,
  type Condition,
  eq,
  ge,
  gt,
  inside,
  le,
  lt,
  ne,
  nearest,
  type Operand,
  outside
} from "./data/cf/comparisons.ts"
export { Coordinate, CoordinateBounds, type CoordinateOptions } from "./data/cf/Coordinate.ts"
export type { FieldEffect } from "./data/cf/data.ts"
export type { DumpOptions } from "./data/cf/describe.ts"
export type { NameOptions } from "./data/cf/Described.ts"
export type { EqualsOptions } from "./data/cf/equality.ts"
export { type FieldError, FileChanged, NoMatch, type SelectionError } from "./data/cf/errors.ts"
export { fieldReader, type FieldReaderOptions } from "./data/cf/fieldReader.ts"
export { fromDataset } from "./data/cf/fromDataset.ts"
export type { CoordOptions } from "./data/cf/Grid.ts"
export type { CellMethod } from "./data/cf/links.ts"
export type { Criteria } from "./data/cf/matching.ts"
export { coord, slice, subset, toUnits } from "./data/cf/operations.ts"
export { read, read1 } from "./data/cf/read.ts"
export type { Conditions, SliceOptions } from "./data/cf/slicing.ts"
export { type Grid, Space, type Transform } from "./data/cf/Space.ts"
export type { Axis, Variable as CfVariable } from "./data/cf/Variable.ts"
export { toDataset, write } from "./data/cf/write.ts"
export {
  type Calendar,
  type CalendarDate,
  type CalendarInstant,
  convertTimes,
  type DateInput,
  formatDate,
  fromDate,
  parseTimeUnits,
  type TimeUnits,
  toDate
} from "./data/time/index.ts"
export { type Converter, converterOf } from "./data/units/index.ts"

// Results hold types of these entry points. This loads no code, and lets a user's compiler name them.
export type {} from "./array.ts"
export type {} from "./dataset.ts"
export type {} from "./index.ts"
export type {} from "./netcdf.ts"
