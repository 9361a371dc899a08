import * as Effect from "effect/Effect"
import { attempt, checkedContent } from "../../../core/errors/attempt.ts"
import { InvalidInput, unreadable } from "../../../core/errors/errors.ts"
import { readBytes, replaceFile } from "../../../core/files/files.ts"
import { decode, type DecodedText, isAscii, whyDoubtful } from "../../../text/encoding.ts"
import { formatJson, type JsonObject, parseJson } from "../../../text/json.ts"
import type { NdArray } from "../../array/NdArray.ts"
import type { Variable } from "../Dataset.ts"
import { type Content, type Format, type Hints, type OpenDatasetFile, sliced } from "./Format.ts"
import { arrayOfJson, checkDsType, emitArray, shapeOfJson } from "./jsonArrays.ts"
import { describedBy, escapeName, metadataOf, parseMetadata, unescapeName } from "./metadata.ts"
import { textBytes } from "./text.ts"

/** Names and attributes are always read, and values where they are wanted. */
const checkLegible = (decoded: DecodedText, json: JsonObject, wanted: Hints["wanted"]): void => {
  if (whyDoubtful(decoded) === undefined) return
  const read = Array.from(
    json,
    ([key, value]) => [key, wanted?.has(unescapeName(key)) === false && key !== "." ? null : value]
  )
  if (!isAscii(formatJson(read))) unreadable("the text is neither UTF-8 nor Windows-1252. Save the file as UTF-8")
}

const sourceOf = (bytes: Uint8Array, { wanted }: Hints): OpenDatasetFile => {
  const decoded = decode(bytes)
  const json = parseJson(decoded.text)
  if (!(json instanceof Map)) return unreadable('A dataset in JSON is an object of variables, such as {"x": [1, 2]}.')
  checkLegible(decoded, json, wanted)
  const { attributes, entries, omissions } = parseMetadata(json.get(".") ?? new Map())
  const [variables, arrays] = [new Map<string, Variable>(), new Map<string, NdArray>()]
  const unsupported = new Map<string, string>()
  for (const [key, value] of json) {
    if (key.startsWith(".")) {
      if (key !== ".") omissions.push({ owner: undefined, what: `entry ${key} (names with a dot first are reserved)` })
      continue
    }
    const name = unescapeName(key)
    const entry = entries.get(name)
    const { dtype, shape = shapeOfJson(value) } = entry ?? {}
    if (dtype === null) unsupported.set(name, "its type is not known")
    else if (wanted?.has(name) === false) variables.set(name, describedBy(name, entry, "float64", shape))
    else {
      const array = attempt(() => arrayOfJson(value, dtype, shape), InvalidInput)
      if (array._tag === "Left") unsupported.set(name, array.left.message)
      else {
        arrays.set(name, array.right)
        variables.set(name, describedBy(name, entry, array.right.dtype, shape))
      }
    }
  }
  for (const name of entries.keys()) {
    if (!variables.has(name) && !unsupported.has(name)) {
      omissions.push({ owner: name, what: `${name} (it has no values)` })
    }
  }
  const load: OpenDatasetFile["load"] = (requests) =>
    Effect.sync(() => requests.map(([name, indices]) => sliced(arrays.get(name)!, indices)))
  return { variables, attributes, unsupported, omissions, load }
}

const bytesOf = (content: Content): Uint8Array => {
  const metadata = metadataOf(content, (_, { dtype }) => (checkDsType(dtype), {}))
  return textBytes((emit) => {
    emit("{\n")
    for (const [name, { data }] of content.variables) {
      emit(`  ${formatJson(escapeName(name))}: `)
      emitArray(data, emit)
      emit(",\n")
    }
    const lines = Array.from(metadata, ([key, entry]) => `    ${formatJson(key)}: ${formatJson(entry)}`)
    emit(`  ".": {\n${lines.join(",\n")}\n  }\n}\n`)
  })
}

/** ds-format's JSON: an entry for each variable, and the metadata in ".". */
export const json: Format = {
  open: (file, hints) => Effect.flatMap(readBytes(file), (bytes) => checkedContent(() => sourceOf(bytes, hints))),
  write: (file, content) => Effect.flatMap(checkedContent(() => bytesOf(content)), (bytes) => replaceFile(file, bytes))
}
