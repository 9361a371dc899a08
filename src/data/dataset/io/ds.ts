import * as Effect from "effect/Effect"
import { checkedContent } from "../../../core/errors/attempt.ts"
import { refuse, unreadable, UnreadableContent } from "../../../core/errors/errors.ts"
import { openFile, readAt, stagedFile, writeAt } from "../../../core/files/handles.ts"
import { fresh } from "../../../core/hooks/freshMemory.ts"
import { decode } from "../../../text/encoding.ts"
import { formatJson, type Json, parseJson } from "../../../text/json.ts"
import { IS_LITTLE_ENDIAN } from "../../array/bytes.ts"
import { selectionOf } from "../../array/indexing.ts"
import { NdArray } from "../../array/NdArray.ts"
import { namingFile } from "../../netcdf/errors.ts"
import { readSelection } from "../../netcdf/slabs.ts"
import type { Variable } from "../Dataset.ts"
import { encodeValues, type ReadBytes, slabReader, type Stored } from "./dsValues.ts"
import type { Content, Format, OpenDatasetFile } from "./Format.ts"
import { checkDsType } from "./jsonArrays.ts"
import { describedBy, metadataOf, parseMetadata } from "./metadata.ts"

// ds-format's own files: a line with the version, a line of JSON with the metadata, and the values.

const SIGNATURE = "ds-1.0\n"
const FIRST_READ = 1 << 14
const MOST_HEADER_BYTES = 1 << 26
const LF = 10

const checkSignature = (head: Uint8Array): void => {
  const start = String.fromCharCode(...head.subarray(0, 16))
  if (start.startsWith(SIGNATURE)) return
  if (start.startsWith("ds-1.0\r")) unreadable("The file is damaged: its line ends were converted. Copy it as binary.")
  const version = /^ds-(\d+\.\d+)\n/.exec(start)?.[1]
  unreadable(version === undefined ? "This is not a .ds file." : `This is version ${version} of .ds; only 1.0 is read.`)
}

const isCount = (value: Json | undefined): value is number => Number.isSafeInteger(value) && Number(value) >= 0

const sourceOf = (header: Uint8Array, body: number, size: number, read: ReadBytes): OpenDatasetFile => {
  const { attributes, entries, omissions } = parseMetadata(parseJson(`\n${decode(header, "utf-8").text}`))
  const [variables, unsupported] = [new Map<string, Variable>(), new Map<string, string>()]
  const places = new Map<string, Stored>()
  for (const [name, entry] of entries) {
    const { dtype, fields, shape } = entry
    // So ds-format writes a variable that only holds attributes, such as `int crs;`.
    if (fields.get(".size") === null && dtype !== null) {
      variables.set(name, describedBy(name, entry, dtype ?? "float64", []))
      continue
    }
    const [offset, length] = [fields.get(".offset"), fields.get(".len")]
    const [isMasked, endian] = [fields.get(".missing") ?? false, fields.get(".endian") ?? (dtype === "bool" && "b")]
    if (!dtype || shape === undefined) {
      unsupported.set(name, dtype === null ? "its type is not known" : "it has no .type or no .size")
      continue
    }
    if (!isCount(offset) || !isCount(length) || typeof isMasked !== "boolean" || endian !== "l" && endian !== "b") {
      return unreadable(`"${name}" is damaged: its .offset, .len, .endian or .missing is wrong.`)
    }
    if (body + offset + length > size) {
      unreadable(
        `The file is cut short: it should have at least ${body + offset + length} bytes. Copy or make it again.`
      )
    }
    variables.set(name, describedBy(name, entry, dtype, shape))
    places.set(name, { name, dtype, shape, start: body + offset, length, isMasked, isLittleEndian: endian === "l" })
  }
  // Variables that share bytes would let a small file ask for any amount of memory.
  const filled = [...places.values()].filter(({ length }) => length > 0).sort((a, b) => a.start - b.start)
  filled.forEach(({ name, start }, at) => {
    const before = filled[at - 1]
    if (at > 0 && before.start + before.length > start) {
      unreadable(`"${name}" is damaged: it overlaps "${before.name}".`)
    }
  })
  const load: OpenDatasetFile["load"] = (requests) =>
    Effect.forEach(requests, ([name, indices]) => {
      const stored = places.get(name)
      if (stored === undefined) return Effect.succeed(NdArray.full([], null, variables.get(name)!.dtype))
      const selection = selectionOf(indices, stored.shape)
      return Effect.flatMap(slabReader(read, stored), (block) => readSelection(block, selection, stored.dtype))
    })
  return { variables, attributes, unsupported, omissions, load }
}

const open: Format["open"] = Effect.fnUntraced(function*(file: string) {
  const { handle, size } = yield* openFile(file)
  let head: Uint8Array = new Uint8Array(0)
  const read: ReadBytes = (position, length) => {
    if (position + length <= head.length) return Effect.succeed(head.slice(position, position + length))
    const bytes = fresh(new Uint8Array(length))
    return Effect.as(readAt(handle, file, position, bytes), bytes)
  }
  head = yield* read(0, Math.min(size, FIRST_READ))
  yield* checkedContent(() => checkSignature(head))
  while (!head.includes(LF, SIGNATURE.length)) {
    if (head.length === size || head.length >= MOST_HEADER_BYTES) {
      const reason = head.length === size ? "The file is cut short in its header." : "The header is over 64 MiB."
      return yield* new UnreadableContent({ reason })
    }
    head = yield* read(0, Math.min(size, 4 * head.length))
  }
  const end = head.indexOf(LF, SIGNATURE.length)
  return yield* checkedContent(() => sourceOf(head.subarray(SIGNATURE.length, end), end + 1, size, read))
})

const piecesOf = (content: Content): Array<Uint8Array> => {
  const body: Array<Uint8Array> = []
  let offset = 0
  const metadata = metadataOf(content, (_, { data, dtype }) => {
    checkDsType(dtype)
    const { isMasked, pieces } = encodeValues(data)
    const length = pieces.reduce((sum, piece) => sum + piece.length, 0)
    body.push(...pieces)
    offset += length
    const endian = IS_LITTLE_ENDIAN && dtype !== "bool" ? "l" : "b"
    return { ".offset": BigInt(offset - length), ".len": BigInt(length), ".missing": isMasked, ".endian": endian }
  })
  const head = new TextEncoder().encode(`${SIGNATURE}${formatJson(metadata, true)}\n`)
  return head.length > MOST_HEADER_BYTES ? refuse("The metadata is over the limit of 64 MiB.") : [head, ...body]
}

const write: Format["write"] = Effect.fnUntraced(function*(file: string, content: Content) {
  const pieces = yield* checkedContent(() => piecesOf(content))
  const { commit, temporary } = yield* stagedFile(file)
  yield* Effect.scoped(Effect.gen(function*() {
    const { handle } = yield* Effect.mapError(openFile(temporary, "r+"), namingFile(file))
    let position = 0
    for (const piece of pieces) {
      yield* writeAt(handle, file, position, piece)
      position += piece.length
    }
  }))
  yield* commit
}, Effect.scoped)

export const ds: Format = { open, write }
