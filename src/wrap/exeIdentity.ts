import { listWriterArgs } from "./exeNames.ts"
import type { UntypedOptions } from "./plan.ts"

/** The options that can change a result. Those for where, how long and how often a program runs cannot. */
export const decisiveOptions = (options: UntypedOptions): object => ({
  command: [options.command].flat(),
  shell: options.shell || undefined,
  cwd: options.cwd,
  env: options.env ?? {},
  stdoutFile: options.stdoutFile,
  writer: [options.parameterFile, options.parameterWriter, listWriterArgs(options), options.writerOptions ?? {}],
  reader: [options.outputFile, options.outputReader, options.readerArgs ?? [], options.readerOptions ?? {}],
  onError: options.onError
})
