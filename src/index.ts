export { type BatchOptions, BatchStopped, runBatch, streamBatch } from "./batch/batch.ts"
export type { BatchRun, EngineOptions } from "./batch/Engine.ts"
export { AllRunsFailed, type FailedRun } from "./batch/failures.ts"
export * from "./batch/journal/index.ts"
export type { Progress, ProgressListener } from "./batch/progress.ts"
export { makeProgressFeed, type ProgressFeed } from "./batch/progressFeed.ts"
export type { BatchRow } from "./batch/rows.ts"
export type { BatchRows, Vectors } from "./batch/source.ts"
export { formatBatchCsv, writeBatchCsv } from "./batch/table/csv.ts"
export type { BatchExportOptions } from "./batch/table/RunTable.ts"
export {
  FileError,
  type FileErrorReason,
  InvalidInput,
  LengthMismatch,
  UnknownName,
  UnreadableContent
} from "./core/errors/errors.ts"
export type { FileNames, ModelFileEffect } from "./core/files/types.ts"
export type { CallError, CallRequirements, CallResult, Model } from "./core/model/model.ts"
export { FileChanged, NoMatch } from "./data/cf/errors.ts"
export { UnfilledMarker } from "./model-files/errors.ts"
export {
  type NameWriter,
  subParamsJa,
  subParamsNames,
  subParamsNamesCase,
  subParamsNamesIgnorecase,
  type SubstitutionError,
  type SubstitutionOptions
} from "./model-files/substitution/subParams.ts"
export { fromMasked, type Mask, type MaskOptions, toMasked } from "./parameters/mask.ts"
export type { HasNames, ModelFor, ModelInput, NamedModel, NameError } from "./parameters/named.ts"
export type * from "./parameters/Parameter.ts"
export * from "./text/index.ts"
export {
  FunctionFailed,
  isRunFailure,
  JobFailed,
  type JobFailureReason,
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
export { exeMaskWrapper, type ExeWrapper, exeWrapper } from "./wrap/exeWrapper.ts"
export { functionMaskWrapper, functionWrapper } from "./wrap/functionWrapper.ts"
export { mapModel } from "./wrap/mapModel.ts"
export { namedModel } from "./wrap/namedModel.ts"
export type { IsolateOptions, OutputReader, ParameterWriter, PidOption, RunOptions } from "./wrap/options.ts"
export { withMask } from "./wrap/withMask.ts"
