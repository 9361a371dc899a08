import { standardOutputReader, standardParameterWriter } from "effect-partialwrap"
import type { Program } from "effect-partialwrap/memory"

export const standard = {
  command: "./model",
  parameterFile: "params.txt",
  parameterWriter: standardParameterWriter,
  outputFile: "out.txt",
  outputReader: standardOutputReader
} as const

/** Adds up its parameters. With an argument it follows the pid protocol. */
export const sum: Program = ({ args, read, write }) => {
  const suffix = args.length > 0 ? `.${args.at(-1)}` : ""
  write(`out.txt${suffix}`, String(read(`params.txt${suffix}`).trim().split("\n").reduce((a, b) => a + Number(b), 0)))
}
