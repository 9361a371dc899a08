import { InvalidInput, type LengthMismatch, type UnknownName, UnreadableContent } from "../../core/errors/errors.ts"
import type { FileNames, ModelFileEffect } from "../../core/files/types.ts"
import { declareTemplates } from "../../core/model/decisiveFiles.ts"
import type { HasNames } from "../../parameters/named.ts"
import type { ParameterNames } from "../../parameters/Parameter.ts"
import { listNames } from "../../parameters/Signature.ts"
import { lineAt } from "../../text/encoding.ts"
import { makeNamedWriter } from "../namedWriter.ts"
import { type FileContent, listOf } from "../outputs/content.ts"
import { fillContent, type FilledTemplate, type Filler, fillFiles, type FillOptions } from "../template/fill.ts"
import { matchNames, placeOf, type TemplateText, type TemplateWriter, writerOf } from "../template/fill.ts"
import { fitNumber, type FitOptions } from "./fitNumber.ts"
import { headerOf } from "./header.ts"

/** Options of PEST templates. */
export interface PestTemplateOptions extends FillOptions, FitOptions {}

interface Field {
  readonly name: string
  readonly start: number
  readonly end: number
  readonly source: TemplateText
}

const keyOf = (name: string): string => name.trim().toLowerCase()

const parseTemplate = (source: TemplateText): { readonly headerEnd: number; readonly fields: Array<Field> } => {
  const { file, text } = source
  const { delimiter, end: headerEnd } = headerOf(text, "ptf", file)
  const fields: Array<Field> = []
  for (let start = text.indexOf(delimiter, headerEnd); start >= 0;) {
    const end = text.indexOf(delimiter, start + 1) + 1
    const inside = text.slice(start + 1, Math.max(0, end - 1))
    const name = inside.trim()
    const unclosed = end === 0 || /[\r\n]/.test(inside)
    if (unclosed || !/^\S+$/.test(name)) {
      const reason = unclosed
        ? `a "${delimiter}" has no partner on its line. If it is the model's own, choose another delimiter`
        : `a field must hold one name, without blanks`
      throw new UnreadableContent({ file, line: lineAt(text, start), text: unclosed ? undefined : inside, reason })
    }
    fields.push({ name, start, end, source })
    start = text.indexOf(delimiter, end)
  }
  return { headerEnd, fields }
}

const textFor = (value: number, { end, name, source, start }: Field, options: FitOptions): string => {
  const text = Number.isFinite(value) ? fitNumber(value, end - start, options) : undefined
  if (text !== undefined) return text
  const fault = Number.isFinite(value)
    ? `does not fit into ${end - start} characters. Widen the field`
    : "is not a finite number"
  throw new InvalidInput({ message: `"${name}" at ${placeOf(source, start)}: ${value} ${fault}.` })
}

const pestFiller =
  (entries: ReadonlyArray<readonly [string, number]>, options: PestTemplateOptions): Filler => (sources) => {
    const templates = sources.map(parseTemplate)
    const values = matchNames(sources, templates.map(({ fields }) => fields), entries, keyOf, options)
    // The narrowest field decides, so that the model sees one value wherever a parameter stands.
    const narrowest = new Map<string, Field>()
    for (const field of templates.flatMap(({ fields }) => fields)) {
      const other = narrowest.get(keyOf(field.name))
      if (other === undefined || field.end - field.start < other.end - other.start) {
        narrowest.set(keyOf(field.name), field)
      }
    }
    const texts = new Map(Array.from(narrowest, ([key, field]) => [key, textFor(values.get(key)!, field, options)]))
    return templates.map(({ fields, headerEnd }) => [
      { start: 0, end: headerEnd, text: "" },
      ...fields.map(({ end, name, start }) => ({ start, end, text: texts.get(keyOf(name))!.padStart(end - start) }))
    ])
  }

/** The model input that a PEST template (`.tpl`) gives for these values. */
export const fillPestTemplate = <C extends FileContent>(
  template: C,
  values: Readonly<Record<string, number>>,
  options: PestTemplateOptions = {}
): FilledTemplate<C> => fillContent(template, pestFiller(Object.entries(values), options), options)

/** Writes a file, or several, from a PEST template for each. */
export const writeWithPestTemplate = (
  file: FileNames,
  templateFile: FileNames,
  values: Readonly<Record<string, number>>,
  options: PestTemplateOptions = {}
): ModelFileEffect<void, LengthMismatch | UnknownName> =>
  fillFiles(listOf(file), listOf(templateFile), pestFiller(Object.entries(values), options), options)

/** A `parameterWriter` that fills the fields of each parameter's name. It takes a template for each parameter file. */
export const pestTemplateWriter = <const Name extends string>(
  templateFile: FileNames,
  parameters: ParameterNames<Name>,
  options: PestTemplateOptions = {}
): TemplateWriter & HasNames<Name> => {
  const names = listNames(parameters)
  const write = writerOf(listOf(templateFile) ?? [], names, (entries) => pestFiller(entries, options), options)
  const writer = makeNamedWriter(parameters, write, ["pestTemplateWriter", templateFile, names, options])
  return declareTemplates(writer, templateFile)
}
