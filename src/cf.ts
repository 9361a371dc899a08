export { NdArray } from "./array/NdArray.ts"
export type { PlainAttribute } from "./cf/attributes.ts"
export {
  type Comparison,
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
} from "./cf/comparisons.ts"
export { Coordinate, CoordinateBounds, type CoordinateOptions } from "./cf/Coordinate.ts"
export type { DumpOptions } from "./cf/describe.ts"
export type { NameOptions } from "./cf/Described.ts"
export type { EqualsOptions } from "./cf/equality.ts"
export { type FieldError, FileChanged, NoMatch, type SelectionError } from "./cf/errors.ts"
export { fieldReader, type FieldReaderOptions } from "./cf/fieldReader.ts"
export { fromDataset } from "./cf/fromDataset.ts"
export type { CoordOptions } from "./cf/Grid.ts"
export type { CellMethod } from "./cf/links.ts"
export type { Criteria } from "./cf/matching.ts"
export { coord, slice, subset, toUnits } from "./cf/operations.ts"
export { read, read1 } from "./cf/read.ts"
export type { Conditions, SliceOptions } from "./cf/slicing.ts"
export { type Grid, Space, type Transform } from "./cf/Space.ts"
export type { Axis } from "./cf/Variable.ts"
export { toDataset, write } from "./cf/write.ts"
export {
  type Calendar,
  type CalendarDate,
  convertTimes,
  type DateInput,
  formatDate,
  fromDate,
  parseTimeUnits,
  type TimeUnits,
  toDate
} from "./time/index.ts"
export { type Converter, converterOf } from "./units/index.ts"
