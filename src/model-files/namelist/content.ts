import type * as Either from "effect/Either"
import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput, UnknownName, UnreadableContent } from "../../core/errors/errors.ts"
import { decode } from "../../text/encoding.ts"
import { applyEdits, splice } from "../splice.ts"
import { type Document, parseDocument } from "./document.ts"
import { breakLongLines } from "./longLines.ts"
import { type Changes, planEdits } from "./patch.ts"
import type { Namelist, NamelistChange, NamelistOptions, NamelistPatchOptions } from "./types.ts"
import { valuesOf } from "./values.ts"

export const documentIn = (content: string | Uint8Array, options: NamelistOptions): Document =>
  parseDocument(typeof content === "string" ? content : decode(content, options.encoding).text, options)

/** `where` names the content in errors. */
export const patchBytes = (
  bytes: Uint8Array,
  changes: Changes,
  options: NamelistPatchOptions,
  where: string
): Uint8Array => {
  const decoded = decode(bytes, options.encoding)
  const document = parseDocument(decoded.text, options, options.add)
  const edits = planEdits(document, changes, options, where)
  const patched = splice(bytes, decoded, edits)
  const text = applyEdits(decoded.text, edits)
  const breaks = breakLongLines(document, text)
  return breaks.length === 0 ? patched : splice(patched, { ...decoded, text, bytes: patched }, breaks)
}

const patchString = (text: string, changes: Changes, options: NamelistPatchOptions, where: string): string => {
  const document = parseDocument(text, options, options.add)
  const patched = applyEdits(text, planEdits(document, changes, options, where))
  return applyEdits(patched, breakLongLines(document, patched))
}

/** The groups of a Fortran namelist as plain data with lower-case keys. */
export const parseNamelist = (
  content: string | Uint8Array,
  options: NamelistOptions = {}
): Either.Either<Namelist, InvalidInput | UnreadableContent> =>
  attempt(() => valuesOf(documentIn(content, options)), InvalidInput, UnreadableContent)

/** Sets values by `"group.name"` and keeps every other byte. A string gives a string, and bytes give bytes. */
export const patchNamelistText = <Content extends string | Uint8Array>(
  content: Content,
  changes: Readonly<Record<string, NamelistChange>>,
  options: NamelistPatchOptions = {}
): Either.Either<Content extends string ? string : Uint8Array, InvalidInput | UnknownName | UnreadableContent> =>
  attempt(
    () => {
      const rest = [Object.entries(changes), options, "the namelist"] as const
      const patched = typeof content === "string" ? patchString(content, ...rest) : patchBytes(content, ...rest)
      return patched as Content extends string ? string : Uint8Array
    },
    InvalidInput,
    UnknownName,
    UnreadableContent
  )
