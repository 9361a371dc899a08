import type * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import type { Select } from "../netcdf/slabs.ts"
import type { Coordinate } from "./Coordinate.ts"
import { selecting, type SelectionError } from "./errors.ts"
import type { CoordOptions } from "./Grid.ts"
import { type Conditions, requireCoordinate, type SliceOptions } from "./slicing.ts"
import type { Space } from "./Space.ts"
import { Variable } from "./Variable.ts"

// The methods whose success depends on a file's content, with typed failures in the place of exceptions.

const isDataFirst = (args: IArguments): boolean => args[0] instanceof Variable

/** `Space.slice` as an Effect. */
export const slice: {
  (conditions: Conditions, options?: SliceOptions): (field: Space) => Effect.Effect<Space, SelectionError>
  (field: Space, conditions: Conditions, options?: SliceOptions): Effect.Effect<Space, SelectionError>
} = dual(
  isDataFirst,
  (field: Space, conditions: Conditions, options?: SliceOptions) => selecting(() => field.slice(conditions, options))
)

/** The method `subset` as an Effect. */
export const subset: {
  (select: Select): <V extends Variable>(variable: V) => Effect.Effect<V, SelectionError>
  <V extends Variable>(variable: V, select: Select): Effect.Effect<V, SelectionError>
} = dual(isDataFirst, (variable: Variable, select: Select) => selecting(() => variable.subset(select)))

/** The method `toUnits` as an Effect. */
export const toUnits: {
  (units: string): <V extends Variable>(variable: V) => Effect.Effect<V, SelectionError>
  <V extends Variable>(variable: V, units: string): Effect.Effect<V, SelectionError>
} = dual(isDataFirst, (variable: Variable, units: string) => selecting(() => variable.toUnits(units)))

/** `Space.coord` as an Effect, which fails with `UnknownName` where there is no such coordinate. */
export const coord: {
  (name: string, options?: CoordOptions): (field: Space) => Effect.Effect<Coordinate, SelectionError>
  (field: Space, name: string, options?: CoordOptions): Effect.Effect<Coordinate, SelectionError>
} = dual(isDataFirst, (field: Space, name: string, options: CoordOptions = {}) =>
  selecting(() => {
    requireCoordinate(field.part, field.gridParts, name, options)
    return field.coord(name, options)
  }))
