import type * as Either from "effect/Either"
import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput, UnknownName, UnreadableContent } from "../../core/errors/errors.ts"
import { decode, type DecodedText, lineAt } from "../../text/encoding.ts"
import { parseDecoded, whyIllegible } from "../../text/garbled.ts"
import { applyEdits, splice } from "../splice.ts"
import { type Document, parseDocument } from "./document.ts"
import { breakLongLines } from "./longLines.ts"
import { type Changes, planEdits } from "./patch.ts"
import type { Namelist, NamelistChange, NamelistOptions, NamelistPatchOptions } from "./types.ts"
import { valuesOf } from "./values.ts"

/** An error says so if the encoding may be its cause. */
export const parseBytes = (decoded: DecodedText, options: NamelistOptions, mayBeBlank?: boolean): Document =>
  parseDecoded(decoded, ({ text }) => parseDocument(text, options, mayBeBlank))

/** `where` names the content in errors. */
export const patchBytes = (
  bytes: Uint8Array,
  changes: Changes,
  options: NamelistPatchOptions,
  where: string
): Uint8Array => {
  const decoded = decode(bytes, options.encoding)
  const document = parseBytes(decoded, options, options.add)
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

/** A file in an unknown code page gives its numbers to a reader, but its text to nobody. */
const checkLegible = (decoded: DecodedText, { groups }: Document): void => {
  if (whyIllegible(decoded, decoded.text) === undefined) return
  for (const { items } of groups.flatMap((group) => group.assignments)) {
    for (const { literal, start } of items) {
      const reason = literal && whyIllegible(decoded, literal.text)
      if (reason !== undefined) throw new UnreadableContent({ line: lineAt(decoded.text, start), reason })
    }
  }
}

const readValues = (content: string | Uint8Array, options: NamelistOptions): Namelist => {
  if (typeof content === "string") return valuesOf(parseDocument(content, options))
  const decoded = decode(content, options.encoding)
  const document = parseBytes(decoded, options)
  checkLegible(decoded, document)
  return valuesOf(document)
}

/** The groups of a Fortran namelist as plain data with lower-case keys. */
export const parseNamelist = (
  content: string | Uint8Array,
  options: NamelistOptions = {}
): Either.Either<Namelist, InvalidInput | UnreadableContent> =>
  attempt(() => readValues(content, options), InvalidInput, UnreadableContent)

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
