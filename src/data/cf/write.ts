import * as Effect from "effect/Effect"
import { checkedContent } from "../../core/errors/attempt.ts"
import { refuse } from "../../core/errors/errors.ts"
import { without } from "../../core/records.ts"
import { assemble, type Attributes, type Dataset, variableOf } from "../dataset/Dataset.ts"
import type { Content, Loaded } from "../dataset/io/Format.ts"
import { netcdf3 } from "../dataset/io/netcdf.ts"
import { stringsToChars } from "../netcdf/chars.ts"
import { textIn } from "./attributes.ts"
import type { FieldEffect } from "./data.ts"
import { attributeDifferences } from "./equality.ts"
import { FileContent } from "./FileContent.ts"
import { contentOf } from "./flatten.ts"
import { formatFor } from "./format.ts"
import type { Field } from "./Grid.ts"
import { wordsIn } from "./links.ts"
import { loadFields } from "./loadFields.ts"
import { Space } from "./Space.ts"

/** The global attributes on which all agree. */
const sharedAmong = (globals: ReadonlyArray<Attributes>): Attributes => {
  const isShared = ([name, value]: [string, Attributes[string]]): boolean =>
    globals.every((other) =>
      Object.hasOwn(other, name) && attributeDifferences({ value }, { value: other[name] }, {}).length === 0
    )
  const shared = Object.fromEntries(Object.entries(globals[0]).filter(isShared))
  const conventions = textIn(shared, "Conventions") ?? ""
  return { ...shared, Conventions: conventions.includes("CF-") ? conventions : `CF-1.8 ${conventions}`.trim() }
}

const layOut = (fields: ReadonlyArray<Field>): Content => {
  const globals = [...new Set(fields.map(({ gridParts }) => gridParts.globalAttributes))]
  const shared = sharedAmong(globals)
  const { lengths, variables } = new FileContent(fields.map((field) => contentOf(field, shared)))
  const external = new Set(globals.flatMap((attributes) => wordsIn(attributes, "external_variables")))
  const stillExternal = [...external].filter((name) => !variables.has(name)).join(" ")
  return {
    attributes: stillExternal === ""
      ? without(shared, ["external_variables"])
      : { ...shared, external_variables: stillExternal },
    variables: [...variables as Map<string, Loaded>],
    dimensions: lengths
  }
}

const toContent = (fields: Space | ReadonlyArray<Space>): FieldEffect<Content> =>
  checkedContent(() => {
    const list = [fields].flat()
    return list.length > 0 && list.every((field) => field instanceof Space)
      ? list
      : refuse("Give a field, or a list of fields.")
  }).pipe(
    Effect.flatMap(loadFields),
    Effect.flatMap((loaded) => checkedContent(() => layOut(loaded)))
  )

/** Reads the data of fields, and lays them out by the CF conventions. Equal coordinates are shared. */
export const toDataset = (fields: Space | ReadonlyArray<Space>): FieldEffect<Dataset> =>
  Effect.map(toContent(fields), ({ attributes, variables }) => assemble(Object.fromEntries(variables), attributes))

/** The classic formats have no strings. */
const asChars = (variable: Loaded): Loaded => {
  const { attributes, data, dims, dtype } = variable
  if (dtype !== "string") return variable
  const chars = stringsToChars(data, (data.data as Array<string>).some(Boolean) ? undefined : 1)
  return variableOf([...dims, `string${chars.shape.at(-1)}`], chars, without(attributes, ["_FillValue"])) as Loaded
}

const writeTo = (file: string, fields: Space | ReadonlyArray<Space>): FieldEffect<void> =>
  Effect.flatMap(toContent(fields), (content) => {
    const format = formatFor(file)
    if (format !== netcdf3) return format.write(file, content)
    return format.write(file, { ...content, variables: content.variables.map(([name, one]) => [name, asChars(one)]) })
  })

/** Writes fields as CF netCDF. It reads all their data first, so the file may be the one that they came from. */
export function write(file: string, fields: Space | ReadonlyArray<Space>): FieldEffect<void>
export function write(file: string): (fields: Space | ReadonlyArray<Space>) => FieldEffect<void>
export function write(
  file: string,
  ...rest: [] | [Space | ReadonlyArray<Space>]
): FieldEffect<void> | ((fields: Space | ReadonlyArray<Space>) => FieldEffect<void>) {
  return rest.length === 0 ? (fields: Space | ReadonlyArray<Space>) => writeTo(file, fields) : writeTo(file, rest[0])
}
