import { InvalidInput, type LengthMismatch, UnknownName } from "../../core/errors/errors.ts"
import { nearestName } from "../../core/errors/nearestName.ts"
import type { FileNames, ModelFileEffect } from "../../core/files/types.ts"
import { declareTemplates } from "../../core/model/decisiveFiles.ts"
import type { HasNames } from "../../parameters/named.ts"
import type { ParameterNames } from "../../parameters/Parameter.ts"
import { listNames } from "../../parameters/Signature.ts"
import type { ParameterValue } from "../../text/formatNumber.ts"
import { makeNamedWriter } from "../namedWriter.ts"
import { escapeRegExp, type FileContent, listOf } from "../outputs/content.ts"
import { fillContent, type FilledTemplate, type Filler, fillFiles, type FillOptions } from "./fill.ts"
import { matchNames, placeOf, type TemplateWriter, writerOf } from "./fill.ts"
import { formatPlaceholder, type PlaceholderFormat } from "./formatSpec.ts"

/** Options of plain templates. */
export interface TemplateOptions extends FillOptions {
  /** By name, for placeholders that have no format of their own. */
  readonly formats?: Readonly<Record<string, PlaceholderFormat>> | undefined
  /** For all the others: `"shortest"` by default. */
  readonly format?: PlaceholderFormat | undefined
  /** `["{{", "}}"]` by default. */
  readonly delimiters?: readonly [open: string, close: string] | undefined
}

/** Options of `templateWriter`. */
export interface TemplateWriterOptions extends TemplateOptions {
  /** One for each parameter file. Without it, the parameter files hold the placeholders. */
  readonly templateFile?: FileNames | undefined
}

const placeholderPattern = ({ delimiters = ["{{", "}}"] }: TemplateOptions): RegExp => {
  if (!Array.isArray(delimiters) || delimiters.length !== 2 || delimiters.some((text) => !/^\S+$/.test(text))) {
    throw new InvalidInput({ message: `delimiters must be two texts without blanks, such as ["{{", "}}"].` })
  }
  const [open, close] = delimiters.map(escapeRegExp)
  const name = "[\\p{L}_][\\p{L}\\p{N}_.%()[\\],-]{0,199}?"
  return new RegExp(`${open}[ \\t]*(${name})[ \\t]*(?::([^\\r\\n]{0,40}?))?${close}`, "gu")
}

const plainFiller =
  (entries: ReadonlyArray<readonly [string, ParameterValue]>, options: TemplateOptions): Filler => (sources) => {
    const pattern = placeholderPattern(options)
    const places = sources.map(({ text }) =>
      Array.from(text.matchAll(pattern), ({ 0: whole, 1: name, 2: format, index: start }) => (
        { name, format: format?.trim(), start, end: start + whole.length }
      ))
    )
    const values = matchNames(sources, places, entries, (name) => name, options)
    const formats = new Map(Object.entries(options.formats ?? {}))
    for (const unknown of formats.keys()) {
      if (values.has(unknown)) continue
      const nearest = nearestName(unknown, values.keys())
      throw new UnknownName({ unknown, nearest, where: "the parameters", hint: "It is named in formats." })
    }
    return sources.map((source, at) =>
      places[at].map(({ end, format, name, start }) => {
        try {
          const text = formatPlaceholder(
            values.get(name)!,
            format || (formats.get(name) ?? options.format ?? "shortest")
          )
          return { start, end, text }
        } catch (error) {
          if (!(error instanceof InvalidInput)) throw error
          throw new InvalidInput({ message: `"${name}" at ${placeOf(source, start)}: ${error.message}` })
        }
      })
    )
  }

/** Puts the values in place of `{{name}}` and `{{name:10.3f}}`, and changes nothing else. */
export const fillTemplate = <C extends FileContent>(
  template: C,
  values: Readonly<Record<string, ParameterValue>>,
  options: TemplateOptions = {}
): FilledTemplate<C> => fillContent(template, plainFiller(Object.entries(values), options), options)

/** Writes a file, or several, from a plain template for each. */
export const writeWithTemplate = (
  file: FileNames,
  templateFile: FileNames,
  values: Readonly<Record<string, ParameterValue>>,
  options: TemplateOptions = {}
): ModelFileEffect<void, LengthMismatch | UnknownName> =>
  fillFiles(listOf(file), listOf(templateFile), plainFiller(Object.entries(values), options), options)

/** A `parameterWriter` that puts each parameter in place of the placeholders of its name. */
export const templateWriter = <const Name extends string>(
  parameters: ParameterNames<Name>,
  options: TemplateWriterOptions = {}
): TemplateWriter & HasNames<Name> => {
  const names = listNames(parameters)
  const write = writerOf(options.templateFile, names, (entries) => plainFiller(entries, options), options)
  return declareTemplates(makeNamedWriter(parameters, write, ["templateWriter", names, options]), options.templateFile)
}
