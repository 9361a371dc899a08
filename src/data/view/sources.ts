import type * as Effect from "effect/Effect"
import { checkedContent } from "../../core/errors/attempt.ts"
import { refuse } from "../../core/errors/errors.ts"
import { refuseUnknown } from "../../core/errors/nearestName.ts"
import { own } from "../../core/records.ts"
import type { Index } from "../array/indexing.ts"
import type { NdArray } from "../array/NdArray.ts"
import { textIn } from "../dataset/attributeValues.ts"
import type { Dataset, Variable } from "../dataset/Dataset.ts"
import type { NetcdfError } from "../netcdf/errors.ts"
import { findVariable, pathOf, variablesOf } from "../netcdf/lookup.ts"
import type { NetcdfInput } from "../netcdf/open.ts"
import { parseTimeUnits, type TimeUnits } from "../time/index.ts"
import { zipDimNameLength } from "./labels.ts"

/** What holds variables: a dataset, or an open netCDF file. */
export type ViewSource = Dataset | NetcdfInput

/** A variable of a dataset or of a netCDF file, in one form. That of a file has no `data`: use `readSlice`. */
export interface SelectedVariable extends Variable {
  /** Without file and group. */
  readonly name: string
  /** The values at these indices, unpacked and with missing elements marked. */
  readonly read: (indices?: ReadonlyArray<Index>) => Effect.Effect<NdArray, NetcdfError>
}

type Sources = ViewSource | ReadonlyArray<ViewSource>

const isFile = (source: ViewSource): source is NetcdfInput => "read" in source

const entriesOf = (sources: Sources): Array<readonly [name: string, dimensions: Array<string>]> => {
  const list = [sources].flat()
  return list.flatMap((source, index) => {
    const prefix = list.length > 1 ? `file${String(index).padStart(4, "0")}/` : ""
    const variables = isFile(source) ? variablesOf(source) : Object.entries(source.variables)
    return variables.map(([name, variable]) => [prefix + name, zipDimNameLength(variable)] as const)
  })
}

/**
 * A label for each variable, such as `group/tas (time=12,lat=32)`, which `vardim2var` takes apart. With several
 * sources, the names start with `file0000/`, `file0001/` and so on.
 */
export const listVariables = (sources: ViewSource | ReadonlyArray<ViewSource>): Array<string> =>
  entriesOf(sources).map(([name, dimensions]) => `${name} (${dimensions})`)

const inFile = (file: NetcdfInput, path: string): SelectedVariable => {
  const { attributes, dimensions: dims, dtype, shape } = findVariable(file, path, file.file)
  const name = pathOf(path).at(-1)!
  return { name, dims, shape, dtype, attributes, data: undefined, read: (select) => file.read(path, { select }) }
}

const inDataset = ({ variables }: Dataset, path: string): SelectedVariable => {
  const variable = own(variables, path) ?? refuseUnknown(path, Object.keys(variables), "the variables of the dataset")
  return {
    ...variable,
    name: pathOf(path).at(-1) ?? path,
    read: (indices = []) =>
      checkedContent(
        () => variable.data?.slice(...indices) ?? refuse("It has no values, as only the metadata was read."),
        path
      )
  }
}

/**
 * The variable `Qle` or `group1/Qle` of a source, or `file0001/Qle` of a list of several, counted from 0. Throws
 * `UnknownName`, or `UnreadableContent` for a netCDF variable of a type that cannot be read.
 */
export const selvar = (sources: ViewSource | ReadonlyArray<ViewSource>, name: string): SelectedVariable => {
  const list = [sources].flat()
  const [prefix, index] = list.length === 1 ? ["", 0] : /^file(\d+)\//.exec(name) ?? []
  const source = list[Number(index)] ??
    refuseUnknown(name, entriesOf(list).map(([known]) => known), `the variables of the ${list.length} files`)
  const path = name.slice(prefix!.length)
  return isFile(source) ? inFile(source, path) : inDataset(source, path)
}

/**
 * What the numbers of a time variable mean, by its `units` and `calendar`; `undefined` for any other variable. Throws
 * `InvalidInput` for an unknown calendar, a bad reference date, or steps of uneven length.
 */
export const timeUnitsOf = ({ attributes }: Pick<Variable, "attributes">): TimeUnits | undefined =>
  parseTimeUnits(textIn(attributes, "units") ?? "", textIn(attributes, "calendar"))
