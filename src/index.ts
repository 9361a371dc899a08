export {
  FileError,
  type FileErrorReason,
  InvalidInput,
  LengthMismatch,
  UnknownName,
  UnreadableContent
} from "./core/errors.ts"
export { fromMasked, type Mask, type MaskOptions, toMasked } from "./core/mask.ts"
export type { Model } from "./core/model.ts"
export * from "./text/index.ts"
export {
  FunctionFailed,
  isRunFailure,
  OutputMissing,
  OutputUnreadable,
  type RunDetails,
  type RunError,
  RunFailed,
  type RunFailure,
  RunTimedOut,
  type SetupError,
  StartFailed
} from "./wrap/errors.ts"
export { exeMaskWrapper, exeWrapper } from "./wrap/exeWrapper.ts"
export { functionMaskWrapper, functionWrapper } from "./wrap/functionWrapper.ts"
export type { IsolateOptions, OutputReader, ParameterWriter, PidOption, RunOptions } from "./wrap/options.ts"
export { withMask } from "./wrap/withMask.ts"
