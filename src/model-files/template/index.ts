export type { FilledTemplate, TemplateWriter } from "./fill.ts"
export type { PlaceholderFormat } from "./formatSpec.ts"
export {
  fillTemplate,
  type TemplateOptions,
  templateWriter,
  type TemplateWriterOptions,
  writeWithTemplate
} from "./template.ts"
