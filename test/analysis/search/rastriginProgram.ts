import { standardOutputReader, standardParameterWriter } from "effect-partialwrap"
import { folderWith } from "../../support/machine.ts"

/** A folder with Rastrigin's function as an awk program, which prints six digits. */
export const rastriginFolder = folderWith({
  "rastrigin.awk": `BEGIN {
  while ((getline x < ("params.txt." ARGV[1])) > 0) sum += 10 + x * x - 10 * cos(2 * atan2(0, -1) * x)
  printf "%.6g\\n", sum > ("out.txt." ARGV[1])
}
`
})

export const rastriginProgram = {
  command: ["awk", "-f", "rastrigin.awk"],
  pid: true,
  parameterFile: "params.txt",
  parameterWriter: standardParameterWriter,
  outputFile: "out.txt",
  outputReader: standardOutputReader
} as const

export const rastriginBounds = (length: number) => ({
  lower: Array<number>(length).fill(-5.12),
  upper: Array<number>(length).fill(5.12)
})
