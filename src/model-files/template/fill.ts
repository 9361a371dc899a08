import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type * as Either from "effect/Either"
import { attempt, inFile } from "../../core/errors/attempt.ts"
import { InvalidInput, LengthMismatch, UnknownName, UnreadableContent } from "../../core/errors/errors.ts"
import { nearestName } from "../../core/errors/nearestName.ts"
import { readBytes, replaceFiles } from "../../core/files/files.ts"
import { withPid } from "../../core/files/paths.ts"
import type { FileNames, ModelFileEffect, RunFileOptions } from "../../core/files/types.ts"
import { announceInputs } from "../../core/model/decisiveFiles.ts"
import { inModelFolder } from "../../core/model/ModelFolder.ts"
import { decode, type DecodedText, lineAt } from "../../text/encoding.ts"
import { explainEncoding, refuseHiddenName } from "../../text/garbled.ts"
import { decodeContent, type EncodingOption, type FileContent, listOf } from "../outputs/content.ts"
import { applyEdits, type Edit, splice } from "../splice.ts"

/** @unexported */
export interface FillOptions extends EncodingOption {
  /** Pass over a value that no template has a place for. */
  readonly allowUnmatched?: boolean | undefined
}

export interface TemplateText extends DecodedText {
  readonly file: string | undefined
}

/** The edits for each template. All are seen together, because a parameter may be in several. */
export type Filler = (sources: ReadonlyArray<TemplateText>) => Array<Array<Edit>>

const FILL_ERRORS = [InvalidInput, UnknownName, UnreadableContent] as const

/** A template with its values in place, as text for text and bytes for bytes, or why they do not fit. */
export type FilledTemplate<C> = Either.Either<
  C extends string ? string : Uint8Array,
  InvalidInput | UnknownName | UnreadableContent
>

/** A `parameterWriter` that fills templates, which can also be called on its own. */
export type TemplateWriter = (
  files: FileNames,
  x: ArrayLike<number>,
  run?: RunFileOptions
) => ModelFileEffect<void, LengthMismatch | UnknownName>

export const placeOf = ({ file, text }: TemplateText, position: number): string =>
  `${file ?? "the template"}, line ${lineAt(text, position)}`

/** Throws unless every place has a value and every value a place. Gives the values by `keyOf` their names. */
export const matchNames = <V>(
  sources: ReadonlyArray<TemplateText>,
  places: ReadonlyArray<ReadonlyArray<{ readonly name: string; readonly start: number }>>,
  entries: ReadonlyArray<readonly [string, V]>,
  keyOf: (name: string) => string,
  { allowUnmatched }: FillOptions
): Map<string, V> => {
  const values = new Map<string, V>()
  for (const [name, value] of entries) {
    if (values.has(keyOf(name))) throw new InvalidInput({ message: `The parameter "${name}" is given twice.` })
    values.set(keyOf(name), value)
  }
  const names = entries.map(([name]) => name)
  const present = new Set<string>()
  sources.forEach((source, at) => {
    for (const { name, start } of places[at]) {
      present.add(keyOf(name))
      if (values.has(keyOf(name))) continue
      const hint = `It is needed at ${placeOf(source, start)}.`
      throw new UnknownName({ unknown: name, nearest: nearestName(name, names), where: "the parameters", hint })
    }
  })
  const absent = names.filter((name) => !present.has(keyOf(name)))
  if (allowUnmatched || absent.length === 0) {
    for (const source of sources) for (const name of absent) refuseHiddenName(source, name, source.file)
    return values
  }
  const [unknown] = absent
  const where = sources.map(({ file }) => file ?? "the template").join(" or ")
  const hint = "Set allowUnmatched to go on without it."
  throw new UnknownName({ unknown, nearest: nearestName(unknown, present), where, hint })
}

/** The edits for each template. An error says so if the encoding of its template may be the cause. */
const findEdits = (filler: Filler, sources: ReadonlyArray<TemplateText>): Array<Array<Edit>> => {
  try {
    return filler(sources)
  } catch (error) {
    const isAbout = ({ file }: TemplateText): boolean => !(error instanceof UnreadableContent) || error.file === file
    throw explainEncoding(sources.filter(isAbout))(error)
  }
}

export const fillContent = <C extends FileContent>(
  content: C,
  filler: Filler,
  options: FillOptions
): FilledTemplate<C> =>
  attempt((): FileContent => {
    const decoded = decodeContent(content, options.encoding)
    const [edits] = findEdits(filler, [{ ...decoded, file: undefined }])
    if (typeof content !== "string") return splice(content, decoded, edits)
    const mark = content.slice(0, content.length - decoded.text.length)
    return mark + applyEdits(decoded.text, edits)
  }, ...FILL_ERRORS) as FilledTemplate<C>

const refuseOverwriting = Effect.fnUntraced(function*(files: ReadonlyArray<string>, templates: ReadonlyArray<string>) {
  const fs = yield* FileSystem
  const real = (file: string): Effect.Effect<string> => Effect.orElseSucceed(fs.realPath(file), () => file)
  const taken = new Set(yield* Effect.forEach(templates, real))
  for (const file of files) {
    const path = yield* real(file)
    if (taken.has(path)) {
      return yield* new InvalidInput({ message: `${file} is a template, or is named twice. Write to another file.` })
    }
    taken.add(path)
  }
})

/** Works out every file before it changes the first. */
export const fillFiles: (
  files: ReadonlyArray<string>,
  templates: ReadonlyArray<string>,
  filler: Filler,
  options: FillOptions,
  inPlace?: boolean
) => ModelFileEffect<void, LengthMismatch | UnknownName> = Effect.fnUntraced(
  function*(files, templates, filler, options, inPlace = false) {
    if (files.length === 0) return yield* new InvalidInput({ message: "Give at least one file to write." })
    if (templates.length !== files.length) {
      const lengths = { expected: files.length, actual: templates.length }
      return yield* new LengthMismatch({ what: "The list of templates", against: "the files to write", ...lengths })
    }
    if (!inPlace) {
      yield* refuseOverwriting(files, templates)
      yield* announceInputs(templates)
    }
    const contents = yield* Effect.forEach(templates, (file) => readBytes(file))
    const decoded = yield* Effect.forEach(
      contents,
      (bytes, at) =>
        Effect.mapError(attempt(() => decode(bytes, options.encoding), ...FILL_ERRORS), inFile(templates[at]))
    )
    const replacements = yield* attempt(
      () =>
        findEdits(filler, decoded.map((template, at) => ({ ...template, file: templates[at] }))).map((edits, at) => ({
          file: files[at],
          bytes: splice(contents[at], decoded[at], edits),
          modeFrom: inPlace ? templates[at] : undefined
        })),
      ...FILL_ERRORS
    )
    yield* replaceFiles(replacements)
  }
)

/** A `parameterWriter`. Without `templates`, the parameter files are their own. */
export const writerOf = (
  templates: FileNames | undefined,
  names: ReadonlyArray<string>,
  fillerOf: (entries: ReadonlyArray<readonly [string, number]>) => Filler,
  options: FillOptions
): TemplateWriter =>
  Effect.fnUntraced(function*(files: FileNames, x: ArrayLike<number>, run?: RunFileOptions) {
    if (!Array.isArray(names) || names.some((name) => typeof name !== "string")) {
      return yield* new InvalidInput({ message: "names must be an array of strings." })
    }
    if (names.length !== x.length) {
      return yield* new LengthMismatch({ what: "names", against: "x", expected: x.length, actual: names.length })
    }
    const sources = templates === undefined ? listOf(files) : yield* Effect.forEach(listOf(templates), inModelFolder)
    const targets = listOf(files).map((file) => withPid(file, run?.pid))
    yield* fillFiles(
      targets,
      sources,
      fillerOf(names.map((name, at) => [name, x[at]])),
      options,
      templates === undefined
    )
  })
