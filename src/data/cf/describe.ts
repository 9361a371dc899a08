import * as Either from "effect/Either"
import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput } from "../../core/errors/errors.ts"
import { nearestName } from "../../core/errors/nearestName.ts"
import { isText, scalarAt } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import { shortest } from "../array/shortest.ts"
import { formatDate, toDate } from "../time/index.ts"
import { plainOf, show, textIn } from "./attributes.ts"
import { type GridParts, roleOf } from "./Grid.ts"
import { identityOf, type Part } from "./Part.ts"
import { timeUnitsOf } from "./units.ts"

/** Options of `dump`. */
export interface DumpOptions {
  /** What each line begins with. By default the name of the class. */
  readonly id?: string | undefined
  /** Includes the netCDF name, and attributes that begin with `nc`. */
  readonly nc?: boolean | undefined
  /** Attributes to leave out. */
  readonly omit?: ReadonlyArray<string> | undefined
}

/** "450-11-16 to 1049-12-16", or "0 to 357.1875 degrees_east". `wanted` is a name that was not found. */
export const rangeOf = (part: Part, wanted?: string, withNumbers = false): string => {
  const array = part.data as NdArray
  if (array.size === 0) return "no values"
  if (isText(array.dtype) || array.dtype === "char") {
    const names = (array.reshape([-1]).toList() as Array<string | null>).map((name) => name?.trim() ?? "")
    return show(names) + (wanted === undefined ? "" : `, of which ${show(nearestName(wanted, names))} is nearest`)
  }
  const ends = [array.reduce("min"), array.reduce("max")].map((end) => Number(scalarAt(end, 0) ?? NaN))
  if (Number.isNaN(ends[0])) return "only missing values"
  const isFalling = array.shape.length === 1 && array.data[0] > array.data[array.size - 1]
  const shown = [...new Set(isFalling ? ends.reverse() : ends)]
  const numbers = `${(array.dtype === "float32" ? shown.map(shortest) : shown).join(" to ")} ${
    textIn(part.attributes, "units") ?? ""
  }`.trim()
  const dates = Either.getOrUndefined(attempt(() => {
    const timeUnits = timeUnitsOf(part.attributes)
    return timeUnits && shown.map((end) => formatDate(toDate(end, timeUnits))).join(" to ")
  }, InvalidInput))
  return dates === undefined ? numbers : withNumbers ? `${dates} (${numbers})` : dates
}

export const titleOf = (part: Part): string => `${identityOf(part)}(${part.data.shape.join(", ")})`

export const dumpPart = (part: Part, id: string, options: DumpOptions): Array<string> => {
  const { data } = part
  const entries = Object.entries({ ...part.ncvar === undefined ? {} : { ncvar: part.ncvar }, ...part.attributes })
    .filter(([name]) => !options.omit?.includes(name) && (options.nc || !name.startsWith("nc")))
  return [
    `${id}.shape = ${show(data.shape)}`,
    `${id}.dims = ${show(part.dims)}`,
    `${id}.dtype = ${data.dtype}`,
    `${id}.data = ${data instanceof NdArray ? rangeOf(part) : "in its file"}`,
    ...entries.map(([name, value]) => `${id}.${name} = ${show(plainOf(value))}`),
    ...part.climatology ? [`${id}.climatology = true`] : [],
    ...part.bounds === undefined ? [] : dumpPart(part.bounds, `${id}.bounds`, options)
  ]
}

export const summaryOf = (field: Part, { coordinates, dimensions }: GridParts): string => {
  const axisOf = (dim: string): Part | undefined =>
    coordinates.find((part) => roleOf(part) === "dim" && part.ncvar === dim)
  const nameOf = (dim: string): string => identityOf(axisOf(dim) ?? { ...field, ncvar: dim, attributes: {} })
  const spanning = (part: Part): string => `${identityOf(part)}(${part.dims.map(nameOf).join(", ")})`
  const sections: Record<string, Array<string>> = {
    "Data": [`${spanning(field)} ${textIn(field.attributes, "units") ?? ""}`.trim()],
    "Cell methods": [textIn(field.attributes, "cell_methods") ?? []].flat(),
    "Dimensions": [...dimensions].map(([dim, size]) =>
      `${nameOf(dim)}(${size})${axisOf(dim) === undefined ? "" : ` -> ${rangeOf(axisOf(dim)!)}`}`
    ),
    "Auxiliary coords": coordinates.filter((part) => roleOf(part) === "aux")
      .map((part) => `${spanning(part)} -> ${rangeOf(part)}`)
  }
  return Object.entries(sections)
    .flatMap(([title, lines]) => lines.map((line, at) => `${(at === 0 ? title : "").padEnd(16)}: ${line}`))
    .join("\n")
}
