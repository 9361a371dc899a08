import * as Effect from "effect/Effect"
import { checkedContent } from "../../../core/errors/attempt.ts"
import { refuse, unreadable } from "../../../core/errors/errors.ts"
import { formatJson, parseJson } from "../../../text/json.ts"
import { isFloat, isTime } from "../../array/dtype.ts"
import { NdArray } from "../../array/NdArray.ts"
import type { NpzEntry } from "../../npz/archive.ts"
import { listz, loadz } from "../../npz/load.ts"
import { saveArchive } from "../../npz/save.ts"
import type { Variable } from "../Dataset.ts"
import { type Content, type Format, type OpenDatasetFile, sliced } from "./Format.ts"
import { describedBy, type Metadata, metadataOf, parseMetadata } from "./metadata.ts"

/** The entry with the metadata, as one text of JSON. */
const METADATA = "__dataset__"

/** As in the file of a batch. */
const maskOf = (name: string): string => `${name}.missing`

const metadataIn = (array: NdArray | undefined): Metadata => {
  if (array === undefined) return parseMetadata(new Map())
  return array.dtype === "string" && array.size === 1
    ? parseMetadata(parseJson(array.data[0] as string))
    : unreadable(`The entry ${METADATA} must be one text, with the metadata.`)
}

const sourceOf = (file: string, listed: ReadonlyMap<string, NpzEntry>, metadata: Metadata): OpenDatasetFile => {
  const { attributes, entries, omissions } = metadata
  const [variables, unsupported] = [new Map<string, Variable>(), new Map<string, string>()]
  const masks = new Set<string>()
  for (const [name, entry] of listed) {
    const mask = entries.has(maskOf(name)) ? undefined : listed.get(maskOf(name))
    const fits = entry.problem === undefined && mask?.problem === undefined && mask?.dtype === "bool" &&
      `${mask.shape}` === `${entry.shape}`
    if (fits) masks.add(maskOf(name))
    else if (entries.get(name)?.fields.get(".missing") === true) {
      unsupported.set(name, `${maskOf(name)}, which marks its missing elements, is lost or does not fit`)
    }
  }
  for (const [name, entry] of listed) {
    if (name === METADATA || masks.has(name) || unsupported.has(name)) continue
    if (entry.problem !== undefined) unsupported.set(name, entry.problem)
    else {
      const isChar = entry.dtype === "bytes" && entries.get(name)?.dtype === "char"
      variables.set(name, describedBy(name, entries.get(name), isChar ? "char" : entry.dtype, entry.shape))
    }
  }
  const load: OpenDatasetFile["load"] = (requests) => {
    const names = requests.flatMap(([name]) => masks.has(maskOf(name)) ? [name, maskOf(name)] : name)
    return names.length === 0 ?
      Effect.succeed([]) :
      Effect.flatMap(loadz(file, { names }), (arrays) =>
        checkedContent(() =>
          requests.map(([name, indices]) => {
            const { dtype, shape } = variables.get(name)!
            if (`${arrays[name].shape}` !== `${shape}`) unreadable("The file was replaced while it was read.")
            const array = arrays[name].astype(dtype)
            const missing = masks.has(maskOf(name)) ? arrays[maskOf(name)].data as Uint8Array : array.missing
            return sliced(new NdArray({ ...array, missing }), indices)
          })
        ))
  }
  return { variables, attributes, unsupported, omissions, load }
}

const open: Format["open"] = Effect.fnUntraced(function*(file: string) {
  const listed = new Map((yield* listz(file)).map((entry) => [entry.name, entry]))
  const text = listed.has(METADATA) ? (yield* loadz(file, { names: [METADATA] }))[METADATA] : undefined
  return yield* checkedContent(() => sourceOf(file, listed, metadataIn(text)))
})

const arraysOf = (content: Content): Map<string, NdArray> => {
  const names = new Set(content.variables.map(([name]) => name))
  const arrays = new Map<string, NdArray>()
  const metadata = metadataOf(content, (name, { data }) => {
    if (name === METADATA) refuse("An npz file keeps its metadata under this name. Rename the variable.")
    arrays.set(name, data)
    // NaN and NaT mark themselves.
    if (!data.missing?.includes(1) || isFloat(data.dtype) || isTime(data.dtype)) return { ".missing": false }
    if (names.has(maskOf(name))) refuse(`"${maskOf(name)}" is needed to mark its missing elements. Rename that.`)
    arrays.set(name, new NdArray({ ...data, missing: undefined })).set(maskOf(name), data.isMissing())
    return { ".missing": true }
  })
  return arrays.set(METADATA, NdArray.from(formatJson(metadata)))
}

export const npz: Format = {
  open,
  write: (file, content) =>
    Effect.flatMap(
      checkedContent(() => arraysOf(content)),
      (arrays) => saveArchive(file, arrays, { compressed: false })
    )
}
