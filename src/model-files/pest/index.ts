export type { InstructionOptions } from "./dialects.ts"
export { instructionReader, parseWithInstructions, readWithInstructions } from "./instructions.ts"
export {
  fillPestTemplate,
  type PestTemplateOptions,
  pestTemplateWriter,
  writeWithPestTemplate
} from "./pestTemplate.ts"
