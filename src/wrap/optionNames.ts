import type { OptionNames } from "../core/errors/unknownOptions.ts"
import type { MaskOptions } from "../parameters/mask.ts"
import type { UntypedOptions } from "./plan.ts"

/** Each option of the executable wrappers, with its name in Python's partialwrap where that is another word. */
const PYTHON_NAMES: Record<keyof (UntypedOptions & MaskOptions), string | undefined> = {
  command: "func",
  parameters: undefined,
  parameterFile: undefined,
  parameterWriter: undefined,
  writerArgs: "pargs",
  writerOptions: "pkwargs",
  outputFile: undefined,
  outputReader: undefined,
  readerArgs: "oargs",
  readerOptions: "okwargs",
  onError: "error",
  cwd: undefined,
  env: undefined,
  shell: undefined,
  debug: undefined,
  pid: undefined,
  stdoutFile: undefined,
  keepParameterFile: undefined,
  keepOutputFile: undefined,
  timeout: undefined,
  killAfter: undefined,
  retry: undefined,
  isolate: undefined,
  x0: undefined,
  mask: undefined
}

export const EXE_OPTION_NAMES: OptionNames = {
  of: "exeWrapper",
  own: Object.keys(PYTHON_NAMES),
  fromPython: new Map(Object.entries(PYTHON_NAMES).flatMap(([ours, theirs]) => theirs ? [[theirs, [ours]]] : []))
}

export const ISOLATE_OPTION_NAMES: OptionNames = { of: "isolate", own: ["copy", "link", "root", "keep"] }
