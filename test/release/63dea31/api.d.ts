// Written by scripts/release/freeze.mjs.
// dprint-ignore-file
/* eslint-disable */
declare module "released:effect-partialwrap" {
export type { BatchOptions } from "released/batch/batch"
export { BatchStopped, runBatch, streamBatch } from "released/batch/batch"
export { formatBatchCsv, writeBatchCsv } from "released/batch/csv"
export type { BatchRun, EngineOptions } from "released/batch/Engine"
export { AllRunsFailed } from "released/batch/failures"
export type { FailedRun } from "released/batch/failures"
export type { Progress, ProgressListener } from "released/batch/progress"
export { makeProgressFeed } from "released/batch/progressFeed"
export type { ProgressFeed } from "released/batch/progressFeed"
export type { Vectors } from "released/batch/source"
export { FileChanged, NoMatch } from "released/cf/errors"
export type { BatchExportOptions } from "released/core/batchColumns"
export { FileError, InvalidInput, LengthMismatch, UnknownName, UnreadableContent } from "released/core/errors"
export type { FileErrorReason } from "released/core/errors"
export { fromMasked, toMasked } from "released/core/mask"
export type { Mask, MaskOptions } from "released/core/mask"
export type { Model } from "released/core/model"
export { FunctionFailed, isRunFailure, JobFailed, OutputMissing, OutputUnreadable, RunFailed, RunTimedOut, StartFailed } from "released/wrap/errors"
export type { JobFailureReason, RunDetails, RunError, RunFailure, SetupError } from "released/wrap/errors"
export { exeMaskWrapper, exeWrapper } from "released/wrap/exeWrapper"
export { functionMaskWrapper, functionWrapper } from "released/wrap/functionWrapper"
export type { IsolateOptions, OutputReader, ParameterWriter, PidOption, RunOptions } from "released/wrap/options"
export { withMask } from "released/wrap/withMask"
export { JournalInUse, JournalMismatch, ReplayedFailure, ResultNotRecorded } from "released/batch/journal/errors"
export type { JournalRunError } from "released/batch/journal/journaled"
export type { JournalOpenError } from "released/batch/journal/journalFile"
export type { JournalRun, RecordedFailure } from "released/batch/journal/lines"
export type { JournalOptions } from "released/batch/journal/options"
export type { Journal } from "released/batch/journal/readJournal"
export { parseJournal, readJournal } from "released/batch/journal/readJournal"
export { withJournal } from "released/batch/journal/withJournal"
export type { TextEncoding } from "released/text/encoding"
export { UnfilledMarker } from "released/text/errors"
export type { NumberFormat, ParameterValue } from "released/text/formatNumber"
export type { DecimalMark } from "released/text/parseNumber"
export type { BoundedParameters } from "released/text/standardFormats"
export type { ReaderOptions } from "released/text/standardReaders"
export { standardOutputReader, standardParameterReader, standardParameterReaderBoundsMask, standardTimeSeriesReader, standardTimeseriesReader } from "released/text/standardReaders"
export { standardParameterWriter, standardParameterWriterBoundsMask } from "released/text/standardWriters"
export type { WriterOptions } from "released/text/standardWriters"
export { subParamsJa, subParamsNames, subParamsNamesCase, subParamsNamesIgnorecase } from "released/text/subParams"
export type { SubstitutionOptions } from "released/text/subParams"
export {}
}
declare module "released:effect-partialwrap/node" {
export type { PromiseFunction } from "released/platform/node/functions/toPromiseFunction"
export { toPromiseFunction } from "released/platform/node/functions/toPromiseFunction"
export { toSyncFunction } from "released/platform/node/functions/toSyncFunction"
export { layer } from "released/platform/node/layer"
export {}
}
declare module "released:effect-partialwrap/memory" {
export type { Fault } from "released/platform/memory/faults"
export { layer, Memory } from "released/platform/memory/layer"
export type { MemoryOptions } from "released/platform/memory/layer"
export type { Call, Program, ProgramContext, ProgramResult } from "released/platform/memory/program"
export {}
}
declare module "released:effect-partialwrap/slurm" {
export { layer } from "released/platform/slurm/layer"
export type { SlurmOptions } from "released/platform/slurm/options"
export {}
}
declare module "released:effect-partialwrap/model-files" {
export { parseNamelist, patchNamelistText } from "released/text/namelist/content"
export { namelistReader, namelistWriter, patchNamelist, readNamelist } from "released/text/namelist/files"
export type { Namelist, NamelistChange, NamelistComplex, NamelistGroup, NamelistOptions, NamelistPatchOptions, NamelistScalar, NamelistValue } from "released/text/namelist/types"
export { combineReaders, mapReader } from "released/text/outputs/compose"
export type { JsonOptions, JsonPath } from "released/text/outputs/json"
export { jsonReader, parseJsonPath, readJsonPath } from "released/text/outputs/json"
export { labelReader, parseLabel, readLabel } from "released/text/outputs/label"
export type { Occurrence, OccurrenceOptions } from "released/text/outputs/occurrence"
export { parsePattern, patternReader, readPattern } from "released/text/outputs/pattern"
export type { InstructionOptions } from "released/text/pest/followInstructions"
export { instructionReader, parseWithInstructions, readWithInstructions } from "released/text/pest/instructions"
export { fillPestTemplate, pestTemplateWriter, writeWithPestTemplate } from "released/text/pest/pestTemplate"
export type { PestTemplateOptions } from "released/text/pest/pestTemplate"
export type { Column, ColumnOptions, Table, TableError, TableOptions } from "released/text/table/options"
export { columnReader, parseTable, readColumn, readTable, tableReader } from "released/text/table/readTable"
export type { PlaceholderFormat } from "released/text/template/formatSpec"
export { fillTemplate, templateWriter, writeWithTemplate } from "released/text/template/template"
export type { TemplateOptions, TemplateWriterOptions } from "released/text/template/template"
export {}
}
declare module "released:effect-partialwrap/screening" {
export type { ParameterOptions } from "released/numerics/parameters"
export type { Interval } from "released/numerics/statistics"
export type { DesignOptions } from "released/screening/designs"
export { latinHypercube, sobolSequence } from "released/screening/designs"
export type { ModelOutput, RunOutput } from "released/screening/evaluate"
export type { IndexPlotOptions } from "released/screening/plots"
export { plotEee, plotMorris, plotSobol } from "released/screening/plots"
export type { PlotOptions } from "released/plot/options"
export type { Distribution, SpaceOptions } from "released/screening/space"
export { eee, see } from "released/screening/eee/eee"
export type { EeeFiles, EeeOptions, EeeResult, EeeStatus, EeeStep, LogisticFit } from "released/screening/eee/types"
export { analyzeMorris } from "released/screening/morris/analyze"
export { morris } from "released/screening/morris/morris"
export { sampleMorris } from "released/screening/morris/sample"
export type { MorrisAnalysisOptions, MorrisDesign, MorrisDesignOptions, MorrisIndices, MorrisOptions, MorrisResult } from "released/screening/morris/types"
export { analyzeSobol } from "released/screening/sobol/analyze"
export type { SobolAnalysisOptions } from "released/screening/sobol/analyze"
export { sampleSobol } from "released/screening/sobol/sample"
export type { SobolDesign, SobolDesignOptions } from "released/screening/sobol/sample"
export { sobol } from "released/screening/sobol/sobol"
export type { SobolOptions } from "released/screening/sobol/sobol"
export type { SobolIndices, SobolResult } from "released/screening/sobol/types"
export * as Distributions from "released/screening/distributions"
export {}
}
declare module "released:effect-partialwrap/calibration" {
export { minimize } from "released/calibration/minimize"
export type { MinimizeMethod, MinimizeOptions } from "released/calibration/minimize"
export type { ConvergencePlotOptions, FitPlotOptions } from "released/calibration/plots"
export { plotConvergence, plotFit } from "released/calibration/plots"
export type { PlotOptions } from "released/plot/options"
export type { ScaledParameterOptions } from "released/calibration/scaling"
export { bias, gaussianLogLikelihood, kge, mae, nse, residuals, rmse } from "released/calibration/scores"
export type { ScoredSeries, ScoreOptions, SigmaOptions } from "released/calibration/scores"
export type { Best, CalibrationError, SearchOptions, SearchResult, StopReason, Trial } from "released/calibration/types"
export type { ParameterOptions } from "released/numerics/parameters"
export { leastSquares } from "released/calibration/leastSquares/leastSquares"
export type { LeastSquaresOptions, LeastSquaresResult } from "released/calibration/leastSquares/leastSquares"
export { plotPosterior } from "released/calibration/posterior/plotPosterior"
export type { PosteriorPlotOptions } from "released/calibration/posterior/plotPosterior"
export { samplePosterior } from "released/calibration/posterior/samplePosterior"
export type { PosteriorOptions, PosteriorResult, PosteriorWarning } from "released/calibration/posterior/types"
export {}
}
declare module "released:effect-partialwrap/array" {
export type { Nested } from "released/array/convert"
export type { ArrayParts, DataOf, DType, Scalar } from "released/array/dtype"
export type { Index, Range } from "released/array/indexing"
export { NdArray } from "released/array/NdArray"
export type { NestedScalars } from "released/array/NdArray"
export type { Reduction } from "released/array/reduce"
export {}
}
declare module "released:effect-partialwrap/npz" {
export { NdArray } from "released/array/NdArray"
export type { LoadzOptions, NpzEntry } from "released/npz/archive"
export { formatNpy, formatNpz, parseNpy, parseNpz } from "released/npz/bytes"
export type { LoadOptions } from "released/npz/decode"
export type { ArrayInput, NamedArrays } from "released/npz/encode"
export type { LongDouble } from "released/npz/floats"
export { listz, load, loadz } from "released/npz/load"
export { save, savez, savezCompressed, updatez, updatezCompressed, writeBatchNpz } from "released/npz/save"
export {}
}
declare module "released:effect-partialwrap/netcdf" {
export type { Index, Range } from "released/array/indexing"
export { NdArray } from "released/array/NdArray"
export type { Values, WriteOptions } from "released/netcdf/assignment"
export { writeBatchNetcdf } from "released/netcdf/batch"
export { copyFile } from "released/netcdf/copyFile"
export type { CopyFileOptions } from "released/netcdf/copyFile"
export type { CopyAttributesOptions, CopyDimensionsOptions, CopyVariablesOptions, CreateVariablesOptions } from "released/netcdf/copyParts"
export { copyDimensions, copyGlobalAttributes, copyVariables, createVariables } from "released/netcdf/copyParts"
export { createNetcdf } from "released/netcdf/create"
export type { CreateOptions, NetcdfOutput } from "released/netcdf/create"
export { createNewVariable, getFillValueForDtype, getVariableDefinition, setOutputFilename } from "released/netcdf/definitions"
export type { NewVariable, NewVariableOptions, VariableDefinition } from "released/netcdf/definitions"
export type { AttributeValue, AttributeValues, VariableOptions } from "released/netcdf/Draft"
export type { NetcdfError } from "released/netcdf/errors"
export { netcdfReader, netcdfWriter } from "released/netcdf/modelFiles"
export type { NetcdfTarget, NetcdfWriterOptions } from "released/netcdf/modelFiles"
export type { NetcdfInput, ReadOptions } from "released/netcdf/open"
export { openNetcdf, readVariable } from "released/netcdf/open"
export type { Attribute, Attributes, Dimension, Group, NetcdfFormat, NetcdfType, Storage, Variable } from "released/netcdf/schema"
export type { Select } from "released/netcdf/slabs"
export {}
}
declare module "released:effect-partialwrap/dataset" {
export type { Index, Range } from "released/array/indexing"
export { NdArray } from "released/array/NdArray"
export { attr, attrs, rmAttr } from "released/dataset/attributes"
export type { VarOption } from "released/dataset/attributes"
export type { Attributes, AttributeValue, Dataset, Variable } from "released/dataset/Dataset"
export { isDataset } from "released/dataset/Dataset"
export { dim, dims } from "released/dataset/dimensions"
export { find, findall, requireItem as require } from "released/dataset/find"
export type { Item } from "released/dataset/find"
export { groupBy } from "released/dataset/groupBy"
export type { Labels } from "released/dataset/groups"
export type { DatasetInput, Values, VariableInput } from "released/dataset/make"
export { make } from "released/dataset/make"
export { merge } from "released/dataset/merge"
export type { MergeOptions } from "released/dataset/merge"
export type { Meta, VariableMeta } from "released/dataset/meta"
export { meta } from "released/dataset/meta"
export type { Mode } from "released/dataset/mode"
export { mode, withMode } from "released/dataset/mode"
export type { DatasetError } from "released/dataset/operation"
export type { Reducer } from "released/dataset/reduceGroups"
export { rename, renameAttr, renameDim } from "released/dataset/rename"
export { select } from "released/dataset/select"
export type { Selector } from "released/dataset/select"
export type { FullOption } from "released/dataset/variables"
export { rm, size, type, variable as var, vars } from "released/dataset/variables"
export { JD_CALENDAR, JD_UNITS } from "released/time/timeUnits"
export type { CsvOptions, DatasetFileError } from "released/dataset/io/Format"
export { read } from "released/dataset/io/read"
export type { ReadOptions } from "released/dataset/io/read"
export type { FolderContent, MergedFolder, ReaddirOptions } from "released/dataset/io/readdir"
export { readdir } from "released/dataset/io/readdir"
export { write } from "released/dataset/io/write"
export {}
}
declare module "released:effect-partialwrap/cf" {
export { NdArray } from "released/array/NdArray"
export type { PlainAttribute } from "released/cf/attributes"
export type { Comparison, Condition, Operand } from "released/cf/comparisons"
export { eq, ge, gt, inside, le, lt, ne, nearest, outside } from "released/cf/comparisons"
export { Coordinate, CoordinateBounds } from "released/cf/Coordinate"
export type { CoordinateOptions } from "released/cf/Coordinate"
export type { DumpOptions } from "released/cf/describe"
export type { NameOptions } from "released/cf/Described"
export type { EqualsOptions } from "released/cf/equality"
export type { FieldError, SelectionError } from "released/cf/errors"
export { FileChanged, NoMatch } from "released/cf/errors"
export { fieldReader } from "released/cf/fieldReader"
export type { FieldReaderOptions } from "released/cf/fieldReader"
export { fromDataset } from "released/cf/fromDataset"
export type { CoordOptions } from "released/cf/Grid"
export type { CellMethod } from "released/cf/links"
export type { Criteria } from "released/cf/matching"
export { coord, slice, subset, toUnits } from "released/cf/operations"
export { read, read1 } from "released/cf/read"
export type { Conditions, SliceOptions } from "released/cf/slicing"
export type { Grid, Transform } from "released/cf/Space"
export { Space } from "released/cf/Space"
export type { Axis } from "released/cf/Variable"
export { toDataset, write } from "released/cf/write"
export type { Calendar } from "released/time/calendars"
export type { CalendarDate, DateInput } from "released/time/dates"
export { convertTimes, fromDate, toDate } from "released/time/convert"
export { formatDate } from "released/time/dates"
export { parseTimeUnits } from "released/time/timeUnits"
export type { TimeUnits } from "released/time/timeUnits"
export type { Converter } from "released/units/convert"
export { converterOf } from "released/units/convert"
export {}
}
declare module "released:effect-partialwrap/view" {
export { NdArray } from "released/array/NdArray"
export { parseTimeUnits } from "released/time/timeUnits"
export type { TimeUnits } from "released/time/timeUnits"
export { addCyclic, addCyclicPoint, hasCyclic } from "released/view/cyclic"
export type { AddCyclicOptions, AddCyclicPointOptions, CyclicOptions } from "released/view/cyclic"
export { listIntersection, SEPCHAR, setAxisLabel, vardim2var, zipDimNameLength } from "released/view/labels"
export type { MissingValues } from "released/view/missing"
export { setMiss } from "released/view/missing"
export type { CursorAxis, CursorGrid, ScatterAxes } from "released/view/readouts"
export { formatCoordContour, formatCoordMap, formatCoordScatter } from "released/view/readouts"
export type { DimChoice, DimMethod, SliceOptions } from "released/view/slices"
export { DIMMETHODS, getSlice, readSlice, spinboxValues } from "released/view/slices"
export { listVariables, selvar, timeUnitsOf } from "released/view/sources"
export type { SelectedVariable, ViewSource } from "released/view/sources"
export type { ViewValues } from "released/view/values"
export {}
}
declare module "released/batch/batch" {
import { EngineOptions, BatchRun } from "released/batch/Engine"
import { Model } from "released/core/model"
import { Vectors } from "released/batch/source"
import { Either } from "effect/Either"
import { InvalidInput } from "released/core/errors"
export interface BatchOptions extends EngineOptions {
  readonly stopOnFailure?: boolean | undefined
  readonly maxFailureRate?: number | undefined
  readonly minRuns?: number | undefined
  readonly total?: number | undefined
}
const BatchStopped_base: new <A_1 extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A_1 as P extends "_tag" ? never : P]: A_1[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "BatchStopped"
} & Readonly<A_1>
export class BatchStopped<A = unknown, E = unknown> extends BatchStopped_base<{
  readonly done: number
  readonly failed: number
  readonly cause: E
  readonly runs: ReadonlyArray<BatchRun<A, E>>
}> {
  get message(): string
}
import * as Effect from "effect/Effect"
export const runBatch: <A, E, R, SourceError = never, SourceNeeds = never>(model: Model<A, E, R>, xs: Vectors<SourceError, SourceNeeds>, options?: BatchOptions) => Effect.Effect<Array<Either<A, E>>, BatchStopped<A, E> | InvalidInput | SourceError, R | SourceNeeds>
import * as Stream from "effect/Stream"
export const streamBatch: <A, E, R, SourceError = never, SourceNeeds = never>(model: Model<A, E, R>, xs: Vectors<SourceError, SourceNeeds>, options?: BatchOptions) => Stream.Stream<BatchRun<A, E>, BatchStopped<A, E> | InvalidInput | SourceError, R | SourceNeeds>
export {}
}
declare module "released/batch/Engine" {
import { ProgressListener } from "released/batch/progress"
export interface EngineOptions {
  readonly concurrency?: number | undefined
  readonly progress?: boolean | ProgressListener | undefined
}
import * as Either from "effect/Either"
export interface BatchRun<A, E> {
  readonly index: number
  readonly x: ReadonlyArray<number>
  readonly result: Either.Either<A, E>
}
export {}
}
declare module "released/batch/progress" {
export interface Progress {
  readonly done: number
  readonly failed: number
  readonly running: number
  readonly total: number | undefined
  readonly elapsedSeconds: number
  readonly rate: number | undefined
  readonly secondsLeft: number | undefined
  readonly note: string | undefined
  readonly finished: boolean
}
import * as Effect from "effect/Effect"
export type ProgressListener = (progress: Progress) => void | Effect.Effect<unknown>
export {}
}
declare module "released/core/model" {
import * as Effect from "effect/Effect"
export type Model<A, E = never, R = never> = (x: ArrayLike<number>) => Effect.Effect<A, E, R>
export type ResultOf<T> = T extends Effect.Effect<infer A, unknown, unknown> ? A : Awaited<T>
export type ErrorOf<T> = T extends Effect.Effect<unknown, infer E, unknown> ? E : never
export type RequirementsOf<T> = T extends Effect.Effect<unknown, unknown, infer R> ? R : never
export {}
}
declare module "released/batch/source" {
import * as Stream from "effect/Stream"
export type Vectors<E = never, R = never> = Iterable<ArrayLike<number>> | Stream.Stream<ArrayLike<number>, E, R>
export {}
}
declare module "released/core/errors" {
import { PlatformError } from "@effect/platform/Error"
const InvalidInput_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "InvalidInput"
} & Readonly<A>
export class InvalidInput extends InvalidInput_base<{
  readonly message: string
}> {
}
const FileError_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "FileError"
} & Readonly<A>
export type FileErrorReason = "NotFound" | "PermissionDenied" | "AlreadyExists" | "DiskFull" | "TooManyOpenFiles" | "Other"
export class FileError extends FileError_base<{
  readonly file: string
  readonly action: string
  readonly reason: FileErrorReason
  readonly cause: PlatformError
}> {
  get message(): string
}
const LengthMismatch_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "LengthMismatch"
} & Readonly<A>
export class LengthMismatch extends LengthMismatch_base<{
  readonly what: string
  readonly against: string
  readonly expected: number
  readonly actual: number
}> {
  get message(): string
}
const UnknownName_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "UnknownName"
} & Readonly<A>
export class UnknownName extends UnknownName_base<{
  readonly unknown: string
  readonly nearest: string | undefined
  readonly where: string
  readonly hint?: string | undefined
}> {
  get message(): string
}
const UnreadableContent_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "UnreadableContent"
} & Readonly<A>
export class UnreadableContent extends UnreadableContent_base<{
  readonly file?: string | undefined
  readonly line?: number | undefined
  readonly text?: string | undefined
  readonly reason: string
}> {
  get message(): string
}
export {}
}
declare module "released/batch/csv" {
import { Either } from "effect/Either"
import { BatchExportOptions } from "released/core/batchColumns"
import { FileError, InvalidInput, LengthMismatch } from "released/core/errors"
import { FileSystem } from "@effect/platform/FileSystem"
export const formatBatchCsv: (xs: ReadonlyArray<ArrayLike<number>>, results: ReadonlyArray<Either<unknown, unknown>>, options?: BatchExportOptions) => string
import * as Effect from "effect/Effect"
export const writeBatchCsv: (file: string, xs: ReadonlyArray<ArrayLike<number>>, results: ReadonlyArray<Either<unknown, unknown>>, options?: BatchExportOptions) => Effect.Effect<void, FileError | InvalidInput | LengthMismatch, FileSystem>
export {}
}
declare module "released/core/batchColumns" {
export interface BatchExportOptions {
  readonly names?: ReadonlyArray<string> | undefined
}
export {}
}
declare module "released/batch/failures" {
const AllRunsFailed_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "AllRunsFailed"
} & Readonly<A>
export class AllRunsFailed extends AllRunsFailed_base<{
  readonly runs: number
  readonly x: ReadonlyArray<number>
  readonly cause: unknown
}> {
  get message(): string
}
export interface FailedRun {
  readonly x: ReadonlyArray<number>
  readonly cause: unknown
}
export {}
}
declare module "released/batch/progressFeed" {
import { ProgressListener, Progress } from "released/batch/progress"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
export interface ProgressFeed {
  readonly report: ProgressListener
  readonly events: Stream.Stream<Progress>
}
export const makeProgressFeed: Effect.Effect<ProgressFeed>
export {}
}
declare module "released/cf/errors" {
import { FileError, UnreadableContent, UnknownName, InvalidInput, LengthMismatch } from "released/core/errors"
const FileChanged_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "FileChanged"
} & Readonly<A>
export class FileChanged extends FileChanged_base<{
  readonly file: string
}> {
  get message(): string
}
const NoMatch_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "NoMatch"
} & Readonly<A>
export class NoMatch extends NoMatch_base<{
  readonly subject: string
  readonly condition: string
  readonly range: string
  readonly onDates: boolean
}> {
  get message(): string
}
export type FieldError = FileChanged | FileError | UnreadableContent | UnknownName | InvalidInput | LengthMismatch
export type SelectionError = NoMatch | UnknownName | InvalidInput | LengthMismatch
export {}
}
declare module "released/core/mask" {
export type Mask = ArrayLike<boolean | number>
export interface MaskOptions {
  readonly x0: ArrayLike<number>
  readonly mask: Mask
}
export const fromMasked: (x: ArrayLike<number>, { mask, x0 }: MaskOptions) => Array<number>
export const toMasked: <A>(values: ArrayLike<A>, mask: Mask) => Array<A>
export {}
}
declare module "released/wrap/errors" {
import { FileError, InvalidInput, LengthMismatch, UnknownName, UnreadableContent } from "released/core/errors"
import { UnfilledMarker } from "released/text/errors"
const FunctionFailed_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "FunctionFailed"
} & Readonly<A>
export class FunctionFailed extends FunctionFailed_base<{
  readonly x: ReadonlyArray<number>
  readonly cause: unknown
}> {
  get message(): string
}
const RunFailed_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "RunFailed"
} & Readonly<A>
export interface RunDetails {
  readonly command: string
  readonly x: ReadonlyArray<number>
  readonly pid: number | undefined
  readonly keptFolder: string | undefined
  readonly stdout: string
  readonly stderr: string
}
export class RunFailed extends RunFailed_base<RunDetails & {
  readonly exitCode: number | undefined
  readonly signal: string | undefined
  readonly cause?: unknown
}> {
  get message(): string
}
const RunTimedOut_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "RunTimedOut"
} & Readonly<A>
import * as Duration from "effect/Duration"
export class RunTimedOut extends RunTimedOut_base<RunDetails & {
  readonly timeout: Duration.Duration
}> {
  get message(): string
}
const JobFailed_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "JobFailed"
} & Readonly<A>
export type JobFailureReason = "TimeLimit" | "OutOfMemory" | "NodeFailure" | "Preempted" | "Cancelled" | "Lost"
export class JobFailed extends JobFailed_base<RunDetails & {
  readonly reason: JobFailureReason
  readonly jobId: string
}> {
  get message(): string
}
const OutputMissing_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "OutputMissing"
} & Readonly<A>
export class OutputMissing extends OutputMissing_base<RunDetails & {
  readonly file: string
}> {
  get message(): string
}
const OutputUnreadable_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "OutputUnreadable"
} & Readonly<A>
export class OutputUnreadable extends OutputUnreadable_base<RunDetails & {
  readonly file: string
  readonly line: number | undefined
  readonly text: string | undefined
  readonly reason: string
  readonly cause: unknown
}> {
  get message(): string
}
const runFailures: readonly [
  typeof RunFailed,
  typeof RunTimedOut,
  typeof JobFailed,
  typeof OutputMissing,
  typeof OutputUnreadable
]
export type RunFailure = InstanceType<(typeof runFailures)[number]>
export const isRunFailure: (error: unknown) => error is RunFailure
const StartFailed_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "StartFailed"
} & Readonly<A>
export class StartFailed extends StartFailed_base<RunDetails & {
  readonly reason: string
  readonly cause?: unknown
}> {
  get message(): string
}
const setupErrors: readonly [
  typeof StartFailed,
  typeof FileError,
  typeof FunctionFailed,
  typeof InvalidInput,
  typeof LengthMismatch,
  typeof UnfilledMarker,
  typeof UnknownName,
  typeof UnreadableContent
]
export type SetupError = InstanceType<(typeof setupErrors)[number]>
export type RunError = RunFailure | SetupError
export {}
}
declare module "released/text/errors" {
const UnfilledMarker_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "UnfilledMarker"
} & Readonly<A>
export class UnfilledMarker extends UnfilledMarker_base<{
  readonly marker: string
  readonly file: string
  readonly line: number
  readonly nearest: string | undefined
}> {
  get message(): string
}
export {}
}
declare module "released/wrap/exeWrapper" {
import { FileNames, ParameterWriter, OutputReader, ExeOptions } from "released/wrap/options"
import { Model, ResultOf, ErrorOf, RequirementsOf } from "released/core/model"
import { RunError, SetupError } from "released/wrap/errors"
import { FileSystem } from "@effect/platform/FileSystem"
import { CommandExecutor } from "@effect/platform/CommandExecutor"
import { MaskOptions } from "released/core/mask"
interface NoFallback {
  readonly "no onError was given": true
}
export type ExeModel<Written, Read, Fallback> = Model<ResultOf<Read> | ResultOf<Exclude<Fallback, NoFallback>>, ErrorOf<Written> | ([
  NoFallback
] extends [
  Fallback
] ? RunError | ErrorOf<Read> : SetupError) | ErrorOf<Fallback>, FileSystem | CommandExecutor | RequirementsOf<Written> | RequirementsOf<Read> | RequirementsOf<Fallback>>
type Returned<F> = F extends (...args: never) => infer T ? T : never
export type ExeWrapper<Extra> = <const ParameterFiles extends FileNames, const OutputFiles extends FileNames, Writer extends ParameterWriter<ParameterFiles, WriterArgs, WriterOptions>, Reader extends OutputReader<OutputFiles, ReaderArgs, ReaderOptions>, const WriterArgs extends ReadonlyArray<unknown> = [
], const ReaderArgs extends ReadonlyArray<unknown> = [
], const WriterOptions = unknown, const ReaderOptions = unknown, Fallback = NoFallback>(options: ExeOptions<ParameterFiles, Writer, WriterArgs, WriterOptions, OutputFiles, Reader, ReaderArgs, ReaderOptions, Fallback> & Extra) => ExeModel<Returned<Writer>, Returned<Reader>, Fallback>
export const exeMaskWrapper: ExeWrapper<MaskOptions>
export const exeWrapper: ExeWrapper<unknown>
export {}
}
declare module "released/wrap/options" {
import { DurationInput } from "effect/Duration"
import { Schedule } from "effect/Schedule"
import { RunFailure } from "released/wrap/errors"
export type FileNames = string | ReadonlyArray<string>
type Paths<Files> = Files extends string ? string : {
  -readonly [I in keyof Files]: string
}
type Writable<T> = T extends ReadonlyArray<unknown> ? {
  -readonly [I in keyof T]: Writable<T[I]>
} : T
export interface PidOption {
  readonly pid: number | undefined
}
type Trailing<Args extends ReadonlyArray<unknown>, Options> = [
  ...args: Extract<Writable<Args>, ReadonlyArray<unknown>>,
  options: {
    -readonly [K in keyof Options]: Writable<Options[K]>
  } & PidOption
]
export type ParameterWriter<Files = string, Args extends ReadonlyArray<unknown> = [
], Options = unknown> = (file: Paths<Files>, x: Array<number>, ...rest: Trailing<Args, Options>) => unknown
export type OutputReader<Files = string, Args extends ReadonlyArray<unknown> = [
], Options = unknown> = (file: Paths<Files>, ...rest: Trailing<Args, Options>) => unknown
export interface IsolateOptions {
  readonly copy?: ReadonlyArray<string> | undefined
  readonly link?: ReadonlyArray<string> | undefined
  readonly root?: string | undefined
  readonly keep?: "never" | "onFailure" | "always" | undefined
}
export interface RunOptions {
  readonly command: string | ReadonlyArray<string>
  readonly cwd?: string | undefined
  readonly env?: Readonly<Record<string, string>> | undefined
  readonly shell?: boolean | undefined
  readonly debug?: boolean | undefined
  readonly pid?: boolean | undefined
  readonly stdoutFile?: string | undefined
  readonly keepParameterFile?: boolean | undefined
  readonly keepOutputFile?: boolean | undefined
  readonly timeout?: DurationInput | undefined
  readonly killAfter?: DurationInput | undefined
  readonly retry?: number | Schedule<unknown, RunFailure> | undefined
  readonly isolate?: boolean | IsolateOptions | undefined
}
type Checked<Given, Declared> = Given & NoInfer<Partial<Declared> & Record<Exclude<keyof Given, Exclude<keyof Declared, "pid">>, never>>
type ParameterAfter<F, Leading extends ReadonlyArray<unknown>> = F extends (...all: infer All) => unknown ? NonNullable<All[Leading["length"] & keyof All]> : never
export interface ExeOptions<ParameterFiles, Writer, WriterArgs extends ReadonlyArray<unknown>, WriterOptions, OutputFiles, Reader, ReaderArgs extends ReadonlyArray<unknown>, ReaderOptions, Fallback> extends RunOptions {
  readonly parameterFile: ParameterFiles
  readonly parameterWriter: Writer
  readonly writerArgs?: WriterArgs
  readonly writerOptions?: Checked<WriterOptions, ParameterAfter<Writer, [
    unknown,
    unknown,
    ...WriterArgs
  ]>>
  readonly outputFile: OutputFiles
  readonly outputReader: Reader
  readonly readerArgs?: ReaderArgs
  readonly readerOptions?: Checked<ReaderOptions, ParameterAfter<Reader, [
    unknown,
    ...ReaderArgs
  ]>>
  readonly onError?: (failure: RunFailure) => Fallback
}
export {}
}
declare module "released/wrap/functionWrapper" {
import { MaskOptions } from "released/core/mask"
import { Model, ResultOf, ErrorOf, RequirementsOf } from "released/core/model"
import { FunctionFailed } from "released/wrap/errors"
import { LengthMismatch, InvalidInput } from "released/core/errors"
export const functionMaskWrapper: <Args extends ReadonlyArray<unknown>, T>(f: (x: Array<number>, ...args: Args) => T, options: MaskOptions, ...args: Args) => Model<ResultOf<T>, ErrorOf<T> | FunctionFailed | LengthMismatch | InvalidInput, RequirementsOf<T>>
export const functionWrapper: <Args extends ReadonlyArray<unknown>, T>(f: (x: Array<number>, ...args: Args) => T, ...args: Args) => Model<ResultOf<T>, ErrorOf<T> | FunctionFailed, RequirementsOf<T>>
export {}
}
declare module "released/wrap/withMask" {
import { Model } from "released/core/model"
import { MaskOptions } from "released/core/mask"
import { LengthMismatch, InvalidInput } from "released/core/errors"
export const withMask: <A, E, R>(model: Model<A, E, R>, options: MaskOptions) => Model<A, E | LengthMismatch | InvalidInput, R>
export {}
}
declare module "released/batch/journal/errors" {
import { RecordedFailure } from "released/batch/journal/lines"
const JournalInUse_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "JournalInUse"
} & Readonly<A>
export class JournalInUse extends JournalInUse_base<{
  readonly file: string
  readonly by: "this process" | "another process"
}> {
  get message(): string
}
const JournalMismatch_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "JournalMismatch"
} & Readonly<A>
export class JournalMismatch extends JournalMismatch_base<{
  readonly file: string
  readonly recorded: string
  readonly identity: string
}> {
  get message(): string
}
const ReplayedFailure_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "ReplayedFailure"
} & Readonly<A>
export class ReplayedFailure extends ReplayedFailure_base<{
  readonly file: string
  readonly x: ReadonlyArray<number>
  readonly failure: RecordedFailure
}> {
  get message(): string
}
const ResultNotRecorded_base: new <A extends Record<string, any> = {}>(args: import("effect/Types").VoidIfEmpty<{
  readonly [P in keyof A as P extends "_tag" ? never : P]: A[P]
}>) => import("effect/Cause").YieldableError & {
  readonly _tag: "ResultNotRecorded"
} & Readonly<A>
export class ResultNotRecorded extends ResultNotRecorded_base<{
  readonly file: string
  readonly x: ReadonlyArray<number>
  readonly result: unknown
  readonly cause: unknown
}> {
  get message(): string
}
export {}
}
declare module "released/batch/journal/lines" {
export interface RecordedFailure {
  readonly tag: string
  readonly message: string
  readonly details: Readonly<Record<string, unknown>>
}
import * as Either from "effect/Either"
export interface JournalRun {
  readonly x: ReadonlyArray<number>
  readonly result: Either.Either<unknown, RecordedFailure>
  readonly started: number | undefined
  readonly millis: number | undefined
}
export {}
}
declare module "released/batch/journal/journaled" {
import { FileError, InvalidInput, LengthMismatch, UnreadableContent } from "released/core/errors"
import { ReplayedFailure, ResultNotRecorded } from "released/batch/journal/errors"
export type JournalRunError = FileError | InvalidInput | LengthMismatch | ReplayedFailure | ResultNotRecorded | UnreadableContent
export {}
}
declare module "released/batch/journal/journalFile" {
import { FileError, InvalidInput, UnreadableContent } from "released/core/errors"
import { JournalInUse, JournalMismatch } from "released/batch/journal/errors"
export type JournalOpenError = FileError | InvalidInput | JournalInUse | JournalMismatch | UnreadableContent
export {}
}
declare module "released/batch/journal/options" {
import { Schema } from "effect/Schema"
import { RecordedFailure } from "released/batch/journal/lines"
export interface JournalOptions<A = unknown, Encoded = A> {
  readonly file: string
  readonly identity?: string | undefined
  readonly schema?: Schema<A, Encoded> | undefined
  readonly replayFailures?: boolean | ((failure: RecordedFailure) => boolean) | undefined
  readonly sync?: boolean | undefined
}
export {}
}
declare module "released/batch/journal/readJournal" {
import { JournalRun } from "released/batch/journal/lines"
import { UnreadableContent, FileError } from "released/core/errors"
import { FileSystem } from "@effect/platform/FileSystem"
export interface Journal {
  readonly identity: string | undefined
  readonly version: number | undefined
  readonly runs: ReadonlyArray<JournalRun>
  readonly torn: boolean
}
import * as Either from "effect/Either"
export const parseJournal: (content: string | Uint8Array) => Either.Either<Journal, UnreadableContent>
import * as Effect from "effect/Effect"
export const readJournal: (file: string) => Effect.Effect<Journal, FileError | UnreadableContent, FileSystem>
export {}
}
declare module "released/batch/journal/withJournal" {
import { Model } from "released/core/model"
import { JournalOptions } from "released/batch/journal/options"
import { JournalRunError } from "released/batch/journal/journaled"
import { JournalOpenError } from "released/batch/journal/journalFile"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Scope from "effect/Scope"
export const withJournal: <A, E, R, Encoded = A>(model: Model<A, E, R>, options: JournalOptions<A, Encoded>) => Effect.Effect<Model<A, E | JournalRunError, R>, JournalOpenError, FileSystem | Scope.Scope>
export {}
}
declare module "released/text/encoding" {
const ENCODINGS: readonly [
  "utf-8",
  "utf-16le",
  "utf-16be",
  "windows-1252"
]
export type TextEncoding = typeof ENCODINGS[number]
export {}
}
declare module "released/text/formatNumber" {
export type NumberFormat = "python" | "shortest" | ((value: number, index: number) => string)
export type ParameterValue = number | bigint | string
export {}
}
declare module "released/text/parseNumber" {
export type DecimalMark = "." | ","
export {}
}
declare module "released/text/standardFormats" {
export interface BoundedParameters {
  readonly ids: Array<string>
  readonly params: Array<number>
  readonly pmin: Array<number>
  readonly pmax: Array<number>
  readonly mask: Array<boolean>
}
export {}
}
declare module "released/text/standardReaders" {
import { RowOptions } from "released/text/rows"
import { TextEncoding } from "released/text/encoding"
import { FileError, UnreadableContent, InvalidInput } from "released/core/errors"
import { FileSystem } from "@effect/platform/FileSystem"
import { BoundedParameters } from "released/text/standardFormats"
export interface ReaderOptions extends RowOptions {
  readonly pid?: number | undefined
  readonly encoding?: TextEncoding | undefined
}
import * as Effect from "effect/Effect"
type Reader<A> = (file: string, options?: ReaderOptions) => Effect.Effect<A, FileError | UnreadableContent | InvalidInput, FileSystem>
export const standardOutputReader: Reader<number>
export const standardParameterReader: Reader<Array<number>>
export const standardParameterReaderBoundsMask: Reader<BoundedParameters>
export const standardTimeSeriesReader: Reader<Array<number>>
export const standardTimeseriesReader: Reader<Array<number>>
export {}
}
declare module "released/text/rows" {
import { DecimalMark } from "released/text/parseNumber"
export interface RowOptions {
  readonly decimal?: DecimalMark | undefined
  readonly skipLines?: number | undefined
}
export {}
}
declare module "released/text/standardWriters" {
import { ParameterValue, NumberFormat } from "released/text/formatNumber"
import { TextEncoding } from "released/text/encoding"
import { FileError, InvalidInput, LengthMismatch } from "released/core/errors"
import { FileSystem } from "@effect/platform/FileSystem"
export interface WriterOptions {
  readonly pid?: number | undefined
  readonly format?: NumberFormat | undefined
  readonly encoding?: TextEncoding | undefined
}
import * as Effect from "effect/Effect"
export const standardParameterWriter: (file: string, params: ArrayLike<ParameterValue>, options?: WriterOptions) => Effect.Effect<void, FileError | InvalidInput, FileSystem>
export const standardParameterWriterBoundsMask: (file: string, params: ArrayLike<ParameterValue>, pmin: ArrayLike<ParameterValue>, pmax: ArrayLike<ParameterValue>, mask: ArrayLike<boolean | number>, options?: WriterOptions) => Effect.Effect<void, FileError | InvalidInput | LengthMismatch, FileSystem>
export {}
}
declare module "released/text/subParams" {
import { ParameterValue } from "released/text/formatNumber"
import { WriterOptions } from "released/text/standardWriters"
import { FileError, InvalidInput, UnknownName, UnreadableContent, LengthMismatch } from "released/core/errors"
import { UnfilledMarker } from "released/text/errors"
import { FileSystem } from "@effect/platform/FileSystem"
export interface SubstitutionOptions extends WriterOptions {
  readonly allowUnmatched?: boolean | undefined
}
import * as Effect from "effect/Effect"
type SubstitutionError = FileError | InvalidInput | UnknownName | UnreadableContent
export const subParamsJa: (files: string | ReadonlyArray<string>, params: ArrayLike<ParameterValue>, options?: SubstitutionOptions) => Effect.Effect<void, SubstitutionError | UnfilledMarker, FileSystem>
type NameWriter = (files: string | ReadonlyArray<string>, params: ArrayLike<ParameterValue>, names: ReadonlyArray<string>, options?: SubstitutionOptions) => Effect.Effect<void, SubstitutionError | LengthMismatch, FileSystem>
export const subParamsNames: NameWriter
export const subParamsNamesCase: NameWriter
export const subParamsNamesIgnorecase: NameWriter
export {}
}
declare module "released/platform/node/functions/toPromiseFunction" {
import { Model } from "released/core/model"
import { FileSystem } from "@effect/platform/FileSystem"
import { CommandExecutor } from "@effect/platform/CommandExecutor"
export interface PromiseFunction<A> {
  (x: ArrayLike<number>, options: {
    readonly signal?: AbortSignal | undefined
  } | undefined): Promise<A>
  (x: ArrayLike<number>): Promise<A>
  readonly dispose: () => Promise<void>
  readonly [Symbol.asyncDispose]: () => Promise<void>
}
import * as Layer from "effect/Layer"
export const toPromiseFunction: {
  <A, E>(model: Model<A, E, FileSystem | CommandExecutor>, options?: {
    readonly layer?: undefined
  }): PromiseFunction<A>
  <A, E, Provided, LayerError>(model: Model<A, E, NoInfer<Provided> | FileSystem | CommandExecutor>, options: {
    readonly layer: Layer.Layer<Provided, LayerError, FileSystem | CommandExecutor>
  }): PromiseFunction<A>
}
export {}
}
declare module "released/platform/node/functions/toSyncFunction" {
import { Model } from "released/core/model"
import { FileSystem } from "@effect/platform/FileSystem"
import { CommandExecutor } from "@effect/platform/CommandExecutor"
export const toSyncFunction: <A, E>(model: Model<A, E, FileSystem | CommandExecutor>) => (x: ArrayLike<number>) => A
export {}
}
declare module "released/platform/node/layer" {
import { FileSystem } from "@effect/platform/FileSystem"
import { CommandExecutor } from "@effect/platform/CommandExecutor"
import * as Layer from "effect/Layer"
export const layer: Layer.Layer<FileSystem | CommandExecutor>
export {}
}
declare module "released/platform/memory/faults" {
export interface Fault {
  readonly operation: "open" | "create" | "read" | "write" | "sync" | "rename" | "remove"
  readonly path?: string | RegExp
  readonly nth?: number
  readonly code?: string
}
export {}
}
declare module "released/platform/memory/layer" {
import { Program, Call } from "released/platform/memory/program"
import { Fault } from "released/platform/memory/faults"
import { FileSystem } from "@effect/platform/FileSystem"
import { CommandExecutor } from "@effect/platform/CommandExecutor"
import { Scope } from "effect/Scope"
export interface MemoryOptions {
  readonly files?: Readonly<Record<string, string | Uint8Array>>
  readonly programs?: Readonly<Record<string, Program>>
  readonly faults?: ReadonlyArray<Fault>
}
import * as Layer from "effect/Layer"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
const Memory_base: Context.TagClass<Memory, "effect-partialwrap/Memory", {
  readonly calls: Effect.Effect<ReadonlyArray<Call>>
  readonly files: Effect.Effect<Readonly<Record<string, string>>>
  readonly injectFault: (fault: Fault) => Effect.Effect<void, never, Scope>
}> & Effect.Tag.Proxy<Memory, {
  readonly calls: Effect.Effect<ReadonlyArray<Call>>
  readonly files: Effect.Effect<Readonly<Record<string, string>>>
  readonly injectFault: (fault: Fault) => Effect.Effect<void, never, Scope>
}> & {
  use: <X>(body: (_: {
    readonly calls: Effect.Effect<ReadonlyArray<Call>>
    readonly files: Effect.Effect<Readonly<Record<string, string>>>
    readonly injectFault: (fault: Fault) => Effect.Effect<void, never, Scope>
  }) => X) => [
    X
  ] extends [
    Effect.Effect<infer A, infer E, infer R>
  ] ? Effect.Effect<A, E, Memory | R> : [
    X
  ] extends [
    PromiseLike<infer A_1>
  ] ? Effect.Effect<A_1, import("effect/Cause").UnknownException, Memory> : Effect.Effect<X, never, Memory>
}
export class Memory extends Memory_base {
}
export const layer: (options?: MemoryOptions) => Layer.Layer<FileSystem | CommandExecutor | Memory>
export {}
}
declare module "released/platform/memory/program" {
import { Effect } from "effect/Effect"
import { Signal } from "@effect/platform/CommandExecutor"
import { FileSystem } from "@effect/platform/FileSystem"
export interface Call {
  readonly command: string
  readonly args: ReadonlyArray<string>
  readonly cwd: string
  readonly env: Readonly<Record<string, string>>
}
export interface ProgramContext extends Call {
  readonly read: (path: string) => string
  readonly readBytes: (path: string) => Uint8Array
  readonly write: (path: string, content: string | Uint8Array) => void
  readonly append: (path: string, content: string | Uint8Array) => void
  readonly exists: (path: string) => boolean
  readonly remove: (path: string) => void
  readonly stdin: Effect<string>
  readonly stdout: (content: string | Uint8Array) => void
  readonly stderr: (content: string | Uint8Array) => void
  readonly ignoreSignal: (signal: Signal) => void
}
export type ProgramResult = void | number | {
  readonly exitCode?: number
  readonly signal?: Signal
  readonly stdout?: string | Uint8Array
  readonly stderr?: string | Uint8Array
}
export type Program = (context: ProgramContext) => ProgramResult | PromiseLike<ProgramResult> | Effect<ProgramResult, unknown, FileSystem>
export {}
}
declare module "released/platform/slurm/layer" {
import { SlurmOptions } from "released/platform/slurm/options"
import { CommandExecutor } from "@effect/platform/CommandExecutor"
import { InvalidInput } from "released/core/errors"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Layer from "effect/Layer"
export const layer: (options?: SlurmOptions) => Layer.Layer<CommandExecutor, InvalidInput, CommandExecutor | FileSystem>
export {}
}
declare module "released/platform/slurm/options" {
import * as Duration from "effect/Duration"
export interface SlurmOptions {
  readonly partition?: string | undefined
  readonly account?: string | undefined
  readonly time?: Duration.DurationInput | undefined
  readonly memory?: string | undefined
  readonly cpus?: number | undefined
  readonly tasks?: number | undefined
  readonly flags?: ReadonlyArray<string> | undefined
  readonly allocation?: string | false | undefined
  readonly pollInterval?: Duration.DurationInput | undefined
  readonly fileLatency?: Duration.DurationInput | undefined
}
export {}
}
declare module "released/text/namelist/content" {
import { NamelistOptions, Namelist, NamelistChange, NamelistPatchOptions } from "released/text/namelist/types"
import { InvalidInput, UnreadableContent, UnknownName } from "released/core/errors"
import * as Either from "effect/Either"
export const parseNamelist: (content: string | Uint8Array, options?: NamelistOptions) => Either.Either<Namelist, InvalidInput | UnreadableContent>
export type PatchError = InvalidInput | UnknownName | UnreadableContent
export const patchNamelistText: <Content extends string | Uint8Array>(content: Content, changes: Readonly<Record<string, NamelistChange>>, options?: NamelistPatchOptions) => Either.Either<Content extends string ? string : Uint8Array, PatchError>
export {}
}
declare module "released/text/namelist/types" {
import { TextEncoding } from "released/text/encoding"
import { DecimalMark } from "released/text/parseNumber"
export interface NamelistOptions {
  readonly encoding?: TextEncoding | undefined
  readonly decimal?: DecimalMark | undefined
  readonly standardLists?: boolean | undefined
  readonly startIndex?: Readonly<Record<string, number>> | undefined
}
export interface NamelistComplex {
  readonly re: number
  readonly im: number
}
export type NamelistScalar = number | bigint | boolean | string | NamelistComplex | null
export type NamelistValue = NamelistScalar | NamelistGroup | ReadonlyArray<NamelistValue>
export interface NamelistGroup {
  readonly [name: string]: NamelistValue
}
export type Namelist = Readonly<Record<string, NamelistGroup>>
export type NamelistChange = NamelistScalar | Float64Array | ReadonlyArray<NamelistChange>
export interface NamelistPatchOptions extends NamelistOptions {
  readonly round?: boolean | undefined
  readonly reals?: ReadonlyArray<string> | undefined
}
export {}
}
declare module "released/text/namelist/files" {
import { NamelistOptions, NamelistPatchOptions, NamelistChange, Namelist } from "released/text/namelist/types"
import { FileError, LengthMismatch, InvalidInput, UnreadableContent } from "released/core/errors"
import { PatchError } from "released/text/namelist/content"
import { FileSystem } from "@effect/platform/FileSystem"
type Pid = {
  readonly pid?: number | undefined
}
import * as Effect from "effect/Effect"
type OnFile<A, E = never> = Effect.Effect<A, E | FileError | PatchError, FileSystem>
export const namelistReader: <Names extends string | ReadonlyArray<string>>(names: Names, options?: NamelistOptions) => (file: string, run?: Pid) => OnFile<Names extends string ? number : Array<number>>
export const namelistWriter: (names: ReadonlyArray<string>, options?: NamelistPatchOptions) => (file: string, x: ArrayLike<NamelistChange>, run?: Pid) => OnFile<void, LengthMismatch>
export const patchNamelist: (file: string, changes: Readonly<Record<string, NamelistChange>>, options?: NamelistPatchOptions) => OnFile<void>
export const readNamelist: (file: string, options?: NamelistOptions) => Effect.Effect<Namelist, FileError | InvalidInput | UnreadableContent, FileSystem>
export {}
}
declare module "released/text/outputs/compose" {
import { RunOptions } from "released/text/outputs/content"
import { ResultOf, ErrorOf, RequirementsOf } from "released/core/model"
import { FileError, InvalidInput, LengthMismatch, UnknownName, UnreadableContent } from "released/core/errors"
type Reader<File = string, Returned = unknown> = (file: File, run: {
  readonly pid: number | undefined
}) => Returned
type Part = Reader | readonly [
  file: number | string,
  reader: Reader
]
import * as Effect from "effect/Effect"
type ReturnedBy<P> = P extends readonly [
  unknown,
  Reader<string, infer T>
] ? T : P extends Reader<string, infer T> ? T : never
const OWN_ERRORS: readonly [
  typeof FileError,
  typeof InvalidInput,
  typeof LengthMismatch,
  typeof UnknownName,
  typeof UnreadableContent
]
type OwnError = InstanceType<(typeof OWN_ERRORS)[number]>
export const combineReaders: <const Parts extends Readonly<Record<string, Part>>>(parts: Parts) => (files: string | ReadonlyArray<string>, run?: RunOptions) => Effect.Effect<{
  -readonly [K in keyof Parts]: ResultOf<ReturnedBy<Parts[K]>>
}, ErrorOf<ReturnedBy<Parts[keyof Parts]>> | OwnError, RequirementsOf<ReturnedBy<Parts[keyof Parts]>>>
export const mapReader: <Returned, Mapped, File = string>(reader: Reader<File, Returned>, transform: (value: ResultOf<Returned>) => Mapped) => (file: File, run?: RunOptions) => Effect.Effect<ResultOf<Mapped>, ErrorOf<Returned> | ErrorOf<Mapped> | OwnError, RequirementsOf<Returned> | RequirementsOf<Mapped>>
export {}
}
declare module "released/text/outputs/content" {
import { TextEncoding } from "released/text/encoding"
import { FileError, InvalidInput, UnreadableContent } from "released/core/errors"
import { FileSystem } from "@effect/platform/FileSystem"
import { DecimalMark } from "released/text/parseNumber"
export interface RunOptions {
  readonly pid?: number | undefined
}
export interface EncodingOption {
  readonly encoding?: TextEncoding | undefined
}
import * as Effect from "effect/Effect"
export type Read<A> = Effect.Effect<A, FileError | InvalidInput | UnreadableContent, FileSystem>
export type FileReader<A> = (file: string, run?: RunOptions) => Read<A>
export type Content = string | Uint8Array
import * as Either from "effect/Either"
export type Parsed<A> = Either.Either<A, InvalidInput | UnreadableContent>
export interface NumberOptions extends EncodingOption {
  readonly decimal?: DecimalMark | undefined
}
export {}
}
declare module "released/text/outputs/json" {
import { EncodingOption, FileReader, Content, Parsed, Read } from "released/text/outputs/content"
export interface JsonOptions<Series extends boolean = boolean> extends EncodingOption {
  readonly series?: Series | undefined
}
export type JsonPath = string | ReadonlyArray<string | number>
type Result<Series extends boolean> = Series extends true ? Array<number> : number
export const jsonReader: <Series extends boolean = false>(path: JsonPath, options?: JsonOptions<Series>) => FileReader<Result<Series>>
export const parseJsonPath: <Series extends boolean = false>(content: Content, path: JsonPath, { encoding, series }?: JsonOptions<Series>) => Parsed<Result<Series>>
export const readJsonPath: <Series extends boolean = false>(file: string, path: JsonPath, options?: JsonOptions<Series>) => Read<Result<Series>>
export {}
}
declare module "released/text/outputs/label" {
import { Occurrence, OccurrenceOptions, Found } from "released/text/outputs/occurrence"
import { FileReader, Content, Parsed, Read } from "released/text/outputs/content"
export const labelReader: <O extends Occurrence = "only">(label: string, options?: OccurrenceOptions<O>) => FileReader<Found<O>>
export const parseLabel: <O extends Occurrence = "only">(content: Content, label: string, options?: OccurrenceOptions<O>) => Parsed<Found<O>>
export const readLabel: <O extends Occurrence = "only">(file: string, label: string, options?: OccurrenceOptions<O>) => Read<Found<O>>
export {}
}
declare module "released/text/outputs/occurrence" {
import { NumberOptions } from "released/text/outputs/content"
export type Occurrence = "only" | "first" | "last" | "all"
export interface OccurrenceOptions<O extends Occurrence = Occurrence> extends NumberOptions {
  readonly occurrence?: O | undefined
}
export type Found<O extends Occurrence> = O extends "all" ? Array<number> : number
export {}
}
declare module "released/text/outputs/pattern" {
import { Occurrence, OccurrenceOptions, Found } from "released/text/outputs/occurrence"
import { Content, Parsed, FileReader, Read } from "released/text/outputs/content"
export const parsePattern: <O extends Occurrence = "only">(content: Content, pattern: RegExp, options?: OccurrenceOptions<O>) => Parsed<Found<O>>
export const patternReader: <O extends Occurrence = "only">(pattern: RegExp, options?: OccurrenceOptions<O>) => FileReader<Found<O>>
export const readPattern: <O extends Occurrence = "only">(file: string, pattern: RegExp, options?: OccurrenceOptions<O>) => Read<Found<O>>
export {}
}
declare module "released/text/pest/followInstructions" {
import { NumberOptions } from "released/text/outputs/content"
export interface InstructionOptions extends NumberOptions {
  readonly separators?: string | undefined
}
export {}
}
declare module "released/text/pest/instructions" {
import { Files } from "released/text/template/fill"
import { InstructionOptions } from "released/text/pest/followInstructions"
import { RunOptions, Content, Parsed } from "released/text/outputs/content"
import { FileError, InvalidInput, LengthMismatch, UnreadableContent } from "released/core/errors"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
type Observed = Effect.Effect<Record<string, number>, FileError | InvalidInput | LengthMismatch | UnreadableContent, FileSystem>
export const instructionReader: (instructionFile: Files, options?: InstructionOptions) => (outputFile: Files, run?: RunOptions) => Observed
export const parseWithInstructions: (output: Content, instructions: Content, options?: InstructionOptions) => Parsed<Record<string, number>>
export const readWithInstructions: (outputFile: Files, instructionFile: Files, options?: InstructionOptions) => Observed
export {}
}
declare module "released/text/template/fill" {
import { EncodingOption, RunOptions } from "released/text/outputs/content"
import { InvalidInput, UnknownName, UnreadableContent, FileError, LengthMismatch } from "released/core/errors"
import { FileSystem } from "@effect/platform/FileSystem"
export type Files = string | ReadonlyArray<string>
export interface FillOptions extends EncodingOption {
  readonly allowUnmatched?: boolean | undefined
}
import * as Either from "effect/Either"
type FillError = InvalidInput | UnknownName | UnreadableContent
export type Filled<C> = Either.Either<C extends string ? string : Uint8Array, FillError>
import * as Effect from "effect/Effect"
export type Written = Effect.Effect<void, FillError | FileError | LengthMismatch, FileSystem>
export type Writer = (files: Files, x: ArrayLike<number>, run?: RunOptions) => Written
export {}
}
declare module "released/text/pest/pestTemplate" {
import { Content } from "released/text/outputs/content"
import { FillOptions, Filled, Files, Writer, Written } from "released/text/template/fill"
import { FitOptions } from "released/text/pest/fitNumber"
export interface PestTemplateOptions extends FillOptions, FitOptions {
}
export const fillPestTemplate: <C extends Content>(template: C, values: Readonly<Record<string, number>>, options?: PestTemplateOptions) => Filled<C>
export const pestTemplateWriter: (templateFile: Files, names: ReadonlyArray<string>, options?: PestTemplateOptions) => Writer
export const writeWithPestTemplate: (file: Files, templateFile: Files, values: Readonly<Record<string, number>>, options?: PestTemplateOptions) => Written
export {}
}
declare module "released/text/pest/fitNumber" {
export interface FitOptions {
  readonly decimalPoint?: boolean | undefined
  readonly exponent?: boolean | undefined
}
export {}
}
declare module "released/text/table/options" {
import { DecimalMark } from "released/text/parseNumber"
import { TextEncoding } from "released/text/encoding"
import { UnreadableContent, UnknownName, InvalidInput } from "released/core/errors"
export type Column = string | number
export interface ColumnOptions {
  readonly separator?: "," | ";" | "\t" | "|" | " " | undefined
  readonly decimal?: DecimalMark | undefined
  readonly thousands?: "," | "." | " " | "'" | undefined
  readonly header?: boolean | undefined
  readonly skipLines?: number | undefined
  readonly comment?: string | undefined
  readonly missing?: ReadonlyArray<number | string> | undefined
  readonly encoding?: TextEncoding | undefined
}
export interface Table {
  readonly names: ReadonlyArray<string> | undefined
  readonly columns: ReadonlyArray<Float64Array | ReadonlyArray<string>>
  readonly rowCount: number
  readonly lines?: ReadonlyArray<number>
}
export type TableError = UnreadableContent | UnknownName | InvalidInput
export interface TableOptions extends ColumnOptions {
  readonly columns?: ReadonlyArray<Column> | undefined
  readonly text?: ReadonlyArray<Column> | "all" | undefined
  readonly lineNumbers?: boolean | undefined
}
export {}
}
declare module "released/text/table/readTable" {
import { Column, ColumnOptions, TableError, TableOptions, Table } from "released/text/table/options"
import { FileError } from "released/core/errors"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
type Read<A> = Effect.Effect<A, TableError | FileError, FileSystem>
type Reader<A> = (file: string, run?: {
  readonly pid?: number | undefined
}) => Read<A>
export const columnReader: (column: Column, options?: ColumnOptions) => Reader<Array<number>>
import * as Either from "effect/Either"
export const parseTable: (content: string | Uint8Array, options?: TableOptions) => Either.Either<Table, TableError>
export const readColumn: (file: string, column: Column, options?: ColumnOptions) => Read<Array<number>>
export const readTable: (file: string, options?: TableOptions) => Read<Table>
export const tableReader: <const C extends Column>(columns: ReadonlyArray<C>, options?: ColumnOptions) => Reader<Record<C, Array<number>>>
export {}
}
declare module "released/text/template/formatSpec" {
export type PlaceholderFormat = string | ((value: number) => string)
export {}
}
declare module "released/text/template/template" {
import { Content } from "released/text/outputs/content"
import { ParameterValue } from "released/text/formatNumber"
import { FillOptions, Filled, Files, Writer, Written } from "released/text/template/fill"
import { PlaceholderFormat } from "released/text/template/formatSpec"
export interface TemplateOptions extends FillOptions {
  readonly formats?: Readonly<Record<string, PlaceholderFormat>> | undefined
  readonly format?: PlaceholderFormat | undefined
  readonly delimiters?: readonly [
    open: string,
    close: string
  ] | undefined
}
export const fillTemplate: <C extends Content>(template: C, values: Readonly<Record<string, ParameterValue>>, options?: TemplateOptions) => Filled<C>
export interface TemplateWriterOptions extends TemplateOptions {
  readonly templateFile?: Files | undefined
}
export const templateWriter: (names: ReadonlyArray<string>, options?: TemplateWriterOptions) => Writer
export const writeWithTemplate: (file: Files, templateFile: Files, values: Readonly<Record<string, ParameterValue>>, options?: TemplateOptions) => Written
export {}
}
declare module "released/numerics/parameters" {
import { Mask } from "released/core/mask"
export interface ParameterOptions {
  readonly lower: ArrayLike<number>
  readonly upper: ArrayLike<number>
  readonly names?: ReadonlyArray<string> | undefined
  readonly x0?: ArrayLike<number> | undefined
  readonly mask?: Mask | undefined
}
export {}
}
declare module "released/numerics/statistics" {
export type Interval = readonly [
  low: number,
  high: number
]
export {}
}
declare module "released/screening/designs" {
import { SpaceOptions } from "released/screening/space"
export interface DesignOptions extends SpaceOptions {
  readonly samples: number
  readonly seed?: number | undefined
}
export const latinHypercube: (options: DesignOptions) => Array<Array<number>>
export const sobolSequence: (options: DesignOptions) => Array<Array<number>>
export {}
}
declare module "released/screening/space" {
import { ParameterOptions } from "released/numerics/parameters"
export type Distribution = (fraction: number) => number
export interface SpaceOptions extends ParameterOptions {
  readonly dist?: ReadonlyArray<Distribution | null | undefined> | undefined
}
export {}
}
declare module "released/screening/distributions" {
import { Distribution } from "released/screening/space"
export const uniform: ({ max, min }: {
  readonly min: number
  readonly max: number
}) => Distribution
export const logUniform: ({ max, min }: {
  readonly min: number
  readonly max: number
}) => Distribution
export const normal: ({ mean, sd }: {
  readonly mean: number
  readonly sd: number
}) => Distribution
export const logNormal: ({ meanLog, sdLog }: {
  readonly meanLog: number
  readonly sdLog: number
}) => Distribution
export const truncatedNormal: (options: {
  readonly mean: number
  readonly sd: number
  readonly min?: number
  readonly max?: number
}) => Distribution
export const triangular: ({ max, min, mode }: {
  readonly min: number
  readonly mode: number
  readonly max: number
}) => Distribution
export const beta: (options: {
  readonly alpha: number
  readonly beta: number
  readonly min?: number
  readonly max?: number
}) => Distribution
export const gamma: ({ scale, shape }: {
  readonly shape: number
  readonly scale: number
}) => Distribution
export const exponential: ({ mean }: {
  readonly mean: number
}) => Distribution
export const weibull: ({ scale, shape }: {
  readonly shape: number
  readonly scale: number
}) => Distribution
export {}
}
declare module "released/screening/evaluate" {
export type ModelOutput = number | ArrayLike<number>
import * as Either from "effect/Either"
export type RunOutput = ModelOutput | null | undefined | Either.Either<ModelOutput | null | undefined, unknown>
export {}
}
declare module "released/screening/plots" {
import { PlotOptions } from "released/plot/options"
import { EeeResult } from "released/screening/eee/types"
import { MorrisResult } from "released/screening/morris/types"
import { SobolResult } from "released/screening/sobol/types"
export interface IndexPlotOptions extends PlotOptions {
  readonly output?: number | undefined
}
export const plotEee: (result: EeeResult, options?: PlotOptions) => string
export const plotMorris: (result: MorrisResult, options?: IndexPlotOptions) => string
export const plotSobol: (result: SobolResult, options?: IndexPlotOptions) => string
export {}
}
declare module "released/plot/options" {
export interface PlotOptions {
  readonly title?: string | undefined
  readonly width?: number | undefined
  readonly height?: number | undefined
}
export {}
}
declare module "released/screening/eee/types" {
import { FailedRun } from "released/batch/failures"
import { SpaceOptions } from "released/screening/space"
import { EngineOptions } from "released/batch/Engine"
export type EeeStatus = "informative" | "uninformative" | "undecided" | "held"
export interface LogisticFit {
  readonly height: number
  readonly steepness: number
  readonly midpoint: number
  readonly offset: number
  readonly scale: number
}
export interface EeeStep {
  readonly kind: "first" | "sequential" | "last"
  readonly muStar: ReadonlyArray<number>
  readonly runs: number
  readonly failed: number
}
export interface EeeResult {
  readonly mask: ReadonlyArray<boolean>
  readonly names: ReadonlyArray<string>
  readonly status: ReadonlyArray<EeeStatus>
  readonly muStar: ReadonlyArray<number>
  readonly threshold: number
  readonly thresholdRule: "curvature" | "smallest"
  readonly fit: LogisticFit | undefined
  readonly decidedAt: ReadonlyArray<number | undefined>
  readonly steps: ReadonlyArray<EeeStep>
  readonly effectsUsed: ReadonlyArray<number>
  readonly effectsLost: ReadonlyArray<number>
  readonly runs: number
  readonly failures: ReadonlyArray<FailedRun>
}
export interface EeeOptions extends SpaceOptions, EngineOptions {
  readonly ntFirst?: number | undefined
  readonly ntLast?: number | undefined
  readonly nSteps?: number | undefined
  readonly weight?: boolean | undefined
  readonly minEffects?: number | undefined
  readonly seed?: number | undefined
  readonly verbose?: boolean | undefined
}
export interface EeeFiles {
  readonly logFile?: string | undefined
  readonly plotFile?: string | undefined
}
export {}
}
declare module "released/screening/morris/types" {
import { FailedRun } from "released/batch/failures"
import { SpaceOptions } from "released/screening/space"
import { EngineOptions } from "released/batch/Engine"
export interface MorrisIndices {
  readonly muStar: ReadonlyArray<number>
  readonly mu: ReadonlyArray<number>
  readonly sigma: ReadonlyArray<number>
  readonly muStarInterval: ReadonlyArray<readonly [
    low: number,
    high: number
  ]>
  readonly muInterval: ReadonlyArray<readonly [
    low: number,
    high: number
  ]>
  readonly sigmaInterval: ReadonlyArray<readonly [
    low: number,
    high: number
  ]>
  readonly effectsUsed: ReadonlyArray<number>
  readonly effectsLost: ReadonlyArray<number>
  readonly undecided: ReadonlyArray<boolean>
}
export interface MorrisResult extends MorrisIndices {
  readonly names: ReadonlyArray<string>
  readonly outputs: ReadonlyArray<MorrisIndices>
  readonly runs: number
  readonly failures: ReadonlyArray<FailedRun>
}
export interface MorrisDesign {
  readonly points: ReadonlyArray<ReadonlyArray<number>>
  readonly lower: ArrayLike<number>
  readonly upper: ArrayLike<number>
  readonly names?: ReadonlyArray<string> | undefined
  readonly groups?: ReadonlyArray<string> | undefined
  readonly unitPoints?: ReadonlyArray<ReadonlyArray<number>> | undefined
}
export interface MorrisAnalysisOptions {
  readonly resamples?: number | undefined
  readonly confidence?: number | undefined
  readonly minEffects?: number | undefined
  readonly seed?: number | undefined
}
export interface MorrisDesignOptions extends SpaceOptions {
  readonly trajectories?: number | undefined
  readonly candidates?: number | undefined
  readonly nSteps?: number | undefined
  readonly groups?: ReadonlyArray<string> | undefined
  readonly seed?: number | undefined
}
export interface MorrisOptions extends MorrisDesignOptions, MorrisAnalysisOptions, EngineOptions {
}
export {}
}
declare module "released/screening/sobol/types" {
import { Interval } from "released/numerics/statistics"
import { FailedRun } from "released/batch/failures"
export interface SobolIndices {
  readonly first: ReadonlyArray<number>
  readonly total: ReadonlyArray<number>
  readonly firstInterval: ReadonlyArray<Interval>
  readonly totalInterval: ReadonlyArray<Interval>
  readonly variance: number
  readonly leftOut: ReadonlyArray<number>
  readonly undecided: ReadonlyArray<boolean>
}
export interface SobolResult extends SobolIndices {
  readonly names: ReadonlyArray<string>
  readonly varied: ReadonlyArray<boolean>
  readonly outputs: ReadonlyArray<SobolIndices>
  readonly confidence: number
  readonly samples: number
  readonly runs: number
  readonly failures: ReadonlyArray<FailedRun>
}
export {}
}
declare module "released/screening/eee/eee" {
import { Model } from "released/core/model"
import { ModelOutput } from "released/screening/evaluate"
import { EeeOptions, EeeFiles, EeeResult } from "released/screening/eee/types"
import { InvalidInput, LengthMismatch, FileError } from "released/core/errors"
import { AllRunsFailed } from "released/batch/failures"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
type EeeError = InvalidInput | LengthMismatch | AllRunsFailed
export function eee<E, R>(model: Model<ModelOutput, E, R>, options: EeeOptions & EeeFiles): Effect.Effect<EeeResult, E | EeeError | FileError, R | FileSystem>
export function eee<E, R>(model: Model<ModelOutput, E, R>, options: EeeOptions & {
  readonly logFile?: undefined
  readonly plotFile?: undefined
}): Effect.Effect<EeeResult, E | EeeError, R>
export const see: typeof eee
export {}
}
declare module "released/screening/morris/analyze" {
import { MorrisDesign, MorrisAnalysisOptions, MorrisResult } from "released/screening/morris/types"
import { RunOutput } from "released/screening/evaluate"
export const analyzeMorris: (design: MorrisDesign, outputs: ArrayLike<RunOutput>, options?: MorrisAnalysisOptions) => MorrisResult
export {}
}
declare module "released/screening/morris/morris" {
import { Model } from "released/core/model"
import { ModelOutput } from "released/screening/evaluate"
import { MorrisOptions, MorrisResult } from "released/screening/morris/types"
import { InvalidInput, LengthMismatch } from "released/core/errors"
import { AllRunsFailed } from "released/batch/failures"
import * as Effect from "effect/Effect"
export const morris: <E, R>(model: Model<ModelOutput, E, R>, options: MorrisOptions) => Effect.Effect<MorrisResult, E | InvalidInput | LengthMismatch | AllRunsFailed, R>
export {}
}
declare module "released/screening/morris/sample" {
import { MorrisDesignOptions, MorrisDesign } from "released/screening/morris/types"
export const sampleMorris: (options: MorrisDesignOptions) => MorrisDesign
export {}
}
declare module "released/screening/sobol/analyze" {
import { SobolDesign } from "released/screening/sobol/sample"
import { RunOutput } from "released/screening/evaluate"
import { SobolResult } from "released/screening/sobol/types"
export interface SobolAnalysisOptions {
  readonly confidence?: number | undefined
}
export const analyzeSobol: (design: SobolDesign, outputs: ArrayLike<RunOutput>, options?: SobolAnalysisOptions) => SobolResult
export {}
}
declare module "released/screening/sobol/sample" {
import { SpaceOptions } from "released/screening/space"
export interface SobolDesign {
  readonly points: ReadonlyArray<ReadonlyArray<number>>
  readonly names: ReadonlyArray<string>
  readonly varied: ReadonlyArray<boolean>
  readonly samples: number
}
export interface SobolDesignOptions extends SpaceOptions {
  readonly samples?: number | undefined
  readonly seed?: number | undefined
}
export const sampleSobol: (options: SobolDesignOptions) => SobolDesign
export {}
}
declare module "released/screening/sobol/sobol" {
import { Model } from "released/core/model"
import { ModelOutput } from "released/screening/evaluate"
import { SobolDesignOptions } from "released/screening/sobol/sample"
import { SobolAnalysisOptions } from "released/screening/sobol/analyze"
import { EngineOptions } from "released/batch/Engine"
import { SobolResult } from "released/screening/sobol/types"
import { InvalidInput, LengthMismatch } from "released/core/errors"
import { AllRunsFailed } from "released/batch/failures"
export interface SobolOptions extends SobolDesignOptions, SobolAnalysisOptions, EngineOptions {
}
import * as Effect from "effect/Effect"
export const sobol: <E, R>(model: Model<ModelOutput, E, R>, options: SobolOptions) => Effect.Effect<SobolResult, E | InvalidInput | LengthMismatch | AllRunsFailed, R>
export {}
}
declare module "released/calibration/minimize" {
import { Model } from "released/core/model"
import { SearchOptions, SearchResult, CalibrationError } from "released/calibration/types"
export type MinimizeMethod = "surrogate" | "bfgs" | "nelderMead" | "differentialEvolution" | "cmaEs"
export interface MinimizeOptions extends SearchOptions {
  readonly method?: MinimizeMethod | undefined
  readonly batchSize?: number | undefined
}
import * as Effect from "effect/Effect"
export const minimize: <E, R>(model: Model<number, E, R>, options: MinimizeOptions) => Effect.Effect<SearchResult, E | CalibrationError, R>
export {}
}
declare module "released/calibration/types" {
import { ScaledParameterOptions } from "released/calibration/scaling"
import { EngineOptions } from "released/batch/Engine"
import { Effect } from "effect/Effect"
import { FailedRun, AllRunsFailed } from "released/batch/failures"
import { InvalidInput, LengthMismatch } from "released/core/errors"
export interface Trial {
  readonly x: ReadonlyArray<number>
  readonly value: number
}
export interface Best extends Trial {
  readonly runs: number
}
export interface SearchOptions extends ScaledParameterOptions, EngineOptions {
  readonly seed?: number | undefined
  readonly maxRuns?: number | undefined
  readonly target?: number | undefined
  readonly tolerance?: number | undefined
  readonly onBest?: ((best: Best) => void | Effect<unknown>) | undefined
}
export type StopReason = "converged" | "stalled" | "target" | "maxRuns"
export interface SearchResult {
  readonly x: Array<number>
  readonly value: number
  readonly names: ReadonlyArray<string>
  readonly parameters: Readonly<Record<string, number>>
  readonly runs: number
  readonly failures: ReadonlyArray<FailedRun>
  readonly reason: StopReason
  readonly message: string
  readonly history: ReadonlyArray<Trial>
}
export type CalibrationError = InvalidInput | LengthMismatch | AllRunsFailed
export {}
}
declare module "released/calibration/scaling" {
import { ParameterOptions } from "released/numerics/parameters"
export interface ScaledParameterOptions extends ParameterOptions {
  readonly log?: ArrayLike<boolean> | undefined
}
export {}
}
declare module "released/calibration/plots" {
import { PlotOptions } from "released/plot/options"
import { SearchResult } from "released/calibration/types"
export interface ConvergencePlotOptions extends PlotOptions {
  readonly label?: string | undefined
  readonly scale?: "linear" | "log" | undefined
}
export interface FitPlotOptions extends PlotOptions {
  readonly dates?: ArrayLike<Date | string | number> | undefined
  readonly warmUp?: number | undefined
  readonly label?: string | undefined
  readonly scale?: "linear" | "log" | undefined
}
export const plotConvergence: ({ history }: Pick<SearchResult, "history">, options?: ConvergencePlotOptions) => string
export const plotFit: (simulated: ArrayLike<number>, observed: ArrayLike<number | null | undefined>, options?: FitPlotOptions) => string
export {}
}
declare module "released/calibration/scores" {
export type ScoredSeries = ArrayLike<number | null | undefined>
export interface ScoreOptions {
  readonly warmUp?: number | undefined
}
export const bias: (simulated: ScoredSeries, observed: ScoredSeries, options?: ScoreOptions) => number
export interface SigmaOptions extends ScoreOptions {
  readonly sigma: number | ScoredSeries
}
export const gaussianLogLikelihood: (simulated: ScoredSeries, observed: ScoredSeries, options: SigmaOptions) => number
export const kge: (simulated: ScoredSeries, observed: ScoredSeries, options?: ScoreOptions) => number
export const mae: (simulated: ScoredSeries, observed: ScoredSeries, options?: ScoreOptions) => number
export const nse: (simulated: ScoredSeries, observed: ScoredSeries, options?: ScoreOptions) => number
export const residuals: (simulated: ScoredSeries, observed: ScoredSeries, options?: ScoreOptions & {
  readonly sigma?: SigmaOptions["sigma"] | undefined
}) => Array<number>
export const rmse: (simulated: ScoredSeries, observed: ScoredSeries, options?: ScoreOptions) => number
export {}
}
declare module "released/calibration/leastSquares/leastSquares" {
import { Model } from "released/core/model"
import { SearchOptions, SearchResult, CalibrationError } from "released/calibration/types"
import { Estimates } from "released/calibration/leastSquares/estimates"
export interface LeastSquaresOptions extends SearchOptions {
  readonly weights?: ArrayLike<number> | undefined
  readonly absoluteWeights?: boolean | undefined
}
import * as Effect from "effect/Effect"
export interface LeastSquaresResult extends SearchResult, Estimates {
  readonly residuals: Array<number>
}
export const leastSquares: <E, R>(model: Model<ArrayLike<number>, E, R>, options: LeastSquaresOptions) => Effect.Effect<LeastSquaresResult, E | CalibrationError, R>
export {}
}
declare module "released/calibration/leastSquares/estimates" {
export interface Estimates {
  readonly standardErrors: Array<number>
  readonly covariance: Array<Array<number>>
  readonly correlations: Array<Array<number>>
  readonly degreesOfFreedom: number
  readonly notes: ReadonlyArray<string>
}
export {}
}
declare module "released/calibration/posterior/plotPosterior" {
import { PosteriorResult } from "released/calibration/posterior/types"
import { PlotOptions } from "released/plot/options"
export interface PosteriorPlotOptions extends PlotOptions {
  readonly parameters?: ReadonlyArray<string> | undefined
}
export const plotPosterior: (result: PosteriorResult, options?: PosteriorPlotOptions) => string
export {}
}
declare module "released/calibration/posterior/types" {
import { Best, SearchOptions } from "released/calibration/types"
import { FailedRun } from "released/batch/failures"
export interface PosteriorWarning {
  readonly kind: "shortChain" | "stuckWalkers" | "failedRuns"
  readonly message: string
}
export interface PosteriorResult {
  readonly names: ReadonlyArray<string>
  readonly varied: ReadonlyArray<boolean>
  readonly log: ReadonlyArray<boolean>
  readonly samples: ReadonlyArray<ReadonlyArray<number>>
  readonly logProbabilities: ReadonlyArray<number>
  readonly chain: ReadonlyArray<ReadonlyArray<ReadonlyArray<number>>>
  readonly chainLogProbabilities: ReadonlyArray<ReadonlyArray<number>>
  readonly mean: ReadonlyArray<number>
  readonly standardDeviation: ReadonlyArray<number>
  readonly covariance: ReadonlyArray<ReadonlyArray<number>>
  readonly quantiles: Readonly<Record<2.5 | 16 | 50 | 84 | 97.5, ReadonlyArray<number>>>
  readonly best: Best
  readonly acceptanceRate: number
  readonly autocorrelationTime: ReadonlyArray<number>
  readonly effectiveSampleSize: ReadonlyArray<number>
  readonly warnings: ReadonlyArray<PosteriorWarning>
  readonly walkers: number
  readonly steps: number
  readonly burnIn: number
  readonly thin: number
  readonly runs: number
  readonly failures: ReadonlyArray<FailedRun>
  readonly reason: "converged" | "stalled" | "steps" | "maxRuns"
  readonly message: string
}
export interface PosteriorOptions extends Omit<SearchOptions, "target" | "tolerance"> {
  readonly walkers?: number | undefined
  readonly steps?: number | undefined
  readonly burnIn?: number | undefined
  readonly thin?: number | undefined
  readonly spread?: number | undefined
}
export {}
}
declare module "released/calibration/posterior/samplePosterior" {
import { Model } from "released/core/model"
import { PosteriorOptions, PosteriorResult } from "released/calibration/posterior/types"
import { CalibrationError } from "released/calibration/types"
import * as Effect from "effect/Effect"
export const samplePosterior: <E, R>(logProbability: Model<number, E, R>, options: PosteriorOptions) => Effect.Effect<PosteriorResult, E | CalibrationError, R>
export {}
}
declare module "released/array/convert" {
export type Nested = number | bigint | boolean | string | null | undefined | ArrayLike<Nested>
export {}
}
declare module "released/array/dtype" {
export interface DataOf {
  readonly bool: Uint8Array
  readonly int8: Int8Array
  readonly uint8: Uint8Array
  readonly int16: Int16Array
  readonly uint16: Uint16Array
  readonly int32: Int32Array
  readonly uint32: Uint32Array
  readonly int64: BigInt64Array
  readonly uint64: BigUint64Array
  readonly float16: Float32Array
  readonly float32: Float32Array
  readonly float64: Float64Array
  readonly complex64: Float32Array
  readonly complex128: Float64Array
  readonly datetime64: BigInt64Array
  readonly timedelta64: BigInt64Array
  readonly char: Uint8Array
  readonly string: Array<string>
  readonly bytes: Array<string>
}
export type DType = keyof DataOf
export interface ArrayParts<D extends DType = DType> {
  readonly dtype: D
  readonly shape: ReadonlyArray<number>
  readonly data: DataOf[D]
  readonly missing?: Uint8Array | undefined
  readonly unit?: string | undefined
}
export type Scalar = number | bigint | boolean | string | readonly [
  number,
  number
] | null
export {}
}
declare module "released/array/indexing" {
export interface Range {
  readonly start?: number | undefined
  readonly stop?: number | undefined
  readonly step?: number | undefined
}
export type Index = number | Range | ArrayLike<number> | ArrayLike<boolean> | null | undefined
export {}
}
declare module "released/array/NdArray" {
import { DType, ArrayParts, DataOf, Scalar } from "released/array/dtype"
import { Nested } from "released/array/convert"
import { Index } from "released/array/indexing"
import { Reduction } from "released/array/reduce"
export type NestedScalars = Scalar | Array<NestedScalars>
export class NdArray<D extends DType = DType> implements ArrayParts<D> {
  readonly dtype: D
  readonly shape: ReadonlyArray<number>
  readonly data: DataOf[D]
  readonly missing: Uint8Array | undefined
  readonly unit: string | undefined
  constructor({ data, dtype, missing, shape, unit }: ArrayParts<D>)
  static from<D extends DType = DType>(values: Nested | NdArray, options?: {
    readonly dtype?: D | undefined
    readonly shape?: ReadonlyArray<number> | undefined
  }): NdArray<D>
  static full<D extends DType = DType>(shape: ReadonlyArray<number>, value: Scalar, dtype?: D): NdArray<D>
  static concatenate(arrays: ReadonlyArray<NdArray>, axis?: number): NdArray
  static stack(arrays: ReadonlyArray<NdArray>, axis?: number): NdArray
  get size(): number
  get(...indices: ReadonlyArray<number>): Scalar
  slice(...indices: ReadonlyArray<Index>): NdArray<D>
  transpose(axes?: ReadonlyArray<number>): NdArray<D>
  reshape(shape: ReadonlyArray<number>): NdArray<D>
  astype<To extends DType>(dtype: To): NdArray<To>
  reduce(method: Reduction, axes?: number | ReadonlyArray<number>): NdArray
  isMissing(): NdArray<"bool">
  toNumbers(): Array<number>
  toList(): NestedScalars
}
export {}
}
declare module "released/array/reduce" {
export type Reduction = "sum" | "mean" | "min" | "max" | "ptp" | "median" | "var" | "std" | "count"
export {}
}
declare module "released/npz/archive" {
import { LoadOptions } from "released/npz/decode"
import { DType } from "released/array/dtype"
export interface LoadzOptions<Name extends string = string> extends LoadOptions {
  readonly names?: ReadonlyArray<Name> | undefined
  readonly maxUnpackedBytes?: number | undefined
}
export type NpzEntry = {
  readonly name: string
  readonly bytes: number
  readonly compressed: boolean
} & ({
  readonly problem?: undefined
  readonly dtype: DType
  readonly shape: ReadonlyArray<number>
  readonly unit: string | undefined
} | {
  readonly problem: string
})
export {}
}
declare module "released/npz/decode" {
import { LongDouble } from "released/npz/floats"
export interface LoadOptions {
  readonly longDouble?: LongDouble | undefined
}
export {}
}
declare module "released/npz/floats" {
export type LongDouble = "x87" | "quad"
export {}
}
declare module "released/npz/bytes" {
import { ArrayInput, NamedArrays } from "released/npz/encode"
import { LoadOptions } from "released/npz/decode"
import { NdArray } from "released/array/NdArray"
import { UnreadableContent, UnknownName } from "released/core/errors"
import { LoadzOptions } from "released/npz/archive"
export const formatNpy: (array: ArrayInput) => Uint8Array
export const formatNpz: (arrays: NamedArrays, { compressed }?: {
  readonly compressed?: boolean | undefined
}) => Uint8Array
import * as Either from "effect/Either"
export const parseNpy: (bytes: Uint8Array, options?: LoadOptions) => Either.Either<NdArray, UnreadableContent>
export const parseNpz: <Name extends string = string>(bytes: Uint8Array, options?: LoadzOptions<Name>) => Either.Either<Record<Name, NdArray>, UnreadableContent | UnknownName>
export {}
}
declare module "released/npz/encode" {
import { NdArray } from "released/array/NdArray"
import { Nested } from "released/array/convert"
export type ArrayInput = NdArray | NonNullable<Nested>
export type NamedArrays = Readonly<Record<string, ArrayInput>> | ReadonlyMap<string, ArrayInput> | ReadonlyArray<ArrayInput>
export {}
}
declare module "released/npz/load" {
import { LoadOptions } from "released/npz/decode"
import { NpzEntry, LoadzOptions } from "released/npz/archive"
import { FileError, UnreadableContent, UnknownName } from "released/core/errors"
import { FileSystem } from "@effect/platform/FileSystem"
import { NdArray } from "released/array/NdArray"
import * as Effect from "effect/Effect"
export const listz: (file: string, options?: LoadOptions) => Effect.Effect<Array<NpzEntry>, FileError | UnreadableContent, FileSystem>
export const load: (file: string, options?: LoadOptions) => Effect.Effect<NdArray, FileError | UnreadableContent, FileSystem>
export const loadz: <Name extends string = string>(file: string, options?: LoadzOptions<Name>) => Effect.Effect<Record<Name, NdArray>, FileError | UnreadableContent | UnknownName, FileSystem>
export {}
}
declare module "released/npz/save" {
import { ArrayInput, NamedArrays } from "released/npz/encode"
import { FileError, InvalidInput, UnreadableContent, LengthMismatch } from "released/core/errors"
import { FileSystem } from "@effect/platform/FileSystem"
import { Either } from "effect/Either"
import { BatchExportOptions } from "released/core/batchColumns"
import * as Effect from "effect/Effect"
type Saving<E = never> = Effect.Effect<void, FileError | InvalidInput | E, FileSystem>
export const save: (file: string, array: ArrayInput) => Saving
export const savez: (file: string, arrays: NamedArrays) => Saving
export const savezCompressed: (file: string, arrays: NamedArrays) => Saving
export const updatez: (file: string, arrays: NamedArrays) => Saving<UnreadableContent>
export const updatezCompressed: (file: string, arrays: NamedArrays) => Saving<UnreadableContent>
export const writeBatchNpz: (file: string, xs: ReadonlyArray<ArrayLike<number>>, results: ReadonlyArray<Either<unknown, unknown>>, options?: BatchExportOptions) => Saving<LengthMismatch>
export {}
}
declare module "released/netcdf/assignment" {
import { Nested } from "released/array/convert"
import { NdArray } from "released/array/NdArray"
import { Select } from "released/netcdf/slabs"
export type Values = Nested | NdArray
export interface WriteOptions {
  readonly select?: Select | undefined
  readonly raw?: boolean | undefined
}
export {}
}
declare module "released/netcdf/slabs" {
import { Index } from "released/array/indexing"
export type Select = ReadonlyArray<Index> | Readonly<Record<string, Index>>
export {}
}
declare module "released/netcdf/batch" {
import { Either } from "effect/Either"
import { BatchExportOptions } from "released/core/batchColumns"
import { CreateOptions } from "released/netcdf/create"
import { NetcdfError } from "released/netcdf/errors"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
export const writeBatchNetcdf: (file: string, xs: ReadonlyArray<ArrayLike<number>>, results: ReadonlyArray<Either<unknown, unknown>>, options?: BatchExportOptions & CreateOptions) => Effect.Effect<void, NetcdfError, FileSystem>
export {}
}
declare module "released/netcdf/create" {
import { NetcdfFormat, Group, Dimension } from "released/netcdf/schema"
import { NetcdfError } from "released/netcdf/errors"
import { VariableOptions, AttributeValues } from "released/netcdf/Draft"
import { Values, WriteOptions } from "released/netcdf/assignment"
import { FileSystem } from "@effect/platform/FileSystem"
export interface CreateOptions {
  readonly format?: NetcdfFormat | undefined
}
import * as Effect from "effect/Effect"
type Step = Effect.Effect<void, NetcdfError>
export interface NetcdfOutput extends Group {
  readonly file: string
  readonly format: NetcdfFormat
  readonly defineGroup: (name: string) => Step
  readonly defineDimension: (name: string, size: number | "unlimited" | Dimension) => Step
  readonly defineVariable: (name: string, options: VariableOptions) => Step
  readonly setAttributes: (of: string, attributes: AttributeValues) => Step
  readonly write: (name: string, values: Values, options?: WriteOptions) => Step
  readonly commit: Step
  readonly discard: Effect.Effect<void>
}
import * as Scope from "effect/Scope"
export const createNetcdf: (file: string, options?: CreateOptions) => Effect.Effect<NetcdfOutput, NetcdfError, FileSystem | Scope.Scope>
export {}
}
declare module "released/netcdf/schema" {
import { NdArray } from "released/array/NdArray"
export type NetcdfFormat = "classic" | "64bit-offset" | "cdf5" | "netcdf4" | "netcdf4-classic"
export type Attribute = string | NdArray
export interface Dimension {
  readonly size: number
  readonly unlimited: boolean
}
export type NetcdfType = "int8" | "uint8" | "int16" | "uint16" | "int32" | "uint32" | "int64" | "uint64" | "float32" | "float64" | "char" | "string"
export type Attributes = Readonly<Record<string, Attribute>>
export interface Storage {
  readonly chunks?: ReadonlyArray<number> | undefined
  readonly deflate?: number | undefined
  readonly shuffle?: boolean | undefined
  readonly fletcher32?: boolean | undefined
  readonly bigEndian?: boolean | undefined
  readonly noFill?: boolean | undefined
}
export interface Variable {
  readonly dtype: NetcdfType
  readonly dimensions: ReadonlyArray<string>
  readonly shape: ReadonlyArray<number>
  readonly attributes: Attributes
  readonly storage: Storage
}
export interface Group {
  readonly dimensions: Readonly<Record<string, Dimension>>
  readonly variables: Readonly<Record<string, Variable>>
  readonly attributes: Attributes
  readonly groups: Readonly<Record<string, Group>>
  readonly unsupported: Readonly<Record<string, string>>
}
export {}
}
declare module "released/netcdf/errors" {
import { FileError, UnreadableContent, InvalidInput, LengthMismatch, UnknownName } from "released/core/errors"
export type NetcdfError = FileError | UnreadableContent | InvalidInput | LengthMismatch | UnknownName
export {}
}
declare module "released/netcdf/copyFile" {
import { NetcdfFormat } from "released/netcdf/schema"
import { Values } from "released/netcdf/assignment"
import { AttributeValues, AttributeValue } from "released/netcdf/Draft"
import { NetcdfError } from "released/netcdf/errors"
import { FileSystem } from "@effect/platform/FileSystem"
import { NetcdfOutput } from "released/netcdf/create"
export interface CopyFileOptions {
  readonly format?: NetcdfFormat | undefined
  readonly timeDim?: string | undefined
  readonly removeVar?: string | ReadonlyArray<string> | undefined
  readonly renameVar?: Readonly<Record<string, string>> | undefined
  readonly replaceVar?: Readonly<Record<string, Readonly<Record<string, Values>>>> | undefined
  readonly replaceAtt?: Readonly<Record<string, AttributeValues>> | undefined
  readonly addGlobalAtt?: Readonly<Record<string, AttributeValue>> | undefined
  readonly noClose?: boolean | undefined
}
import * as Effect from "effect/Effect"
export function copyFile(input: string, output: string, options?: CopyFileOptions & {
  readonly noClose?: false | undefined
}): Effect.Effect<void, NetcdfError, FileSystem>
import * as Scope from "effect/Scope"
export function copyFile(input: string, output: string, options: CopyFileOptions & {
  readonly noClose: true
}): Effect.Effect<NetcdfOutput, NetcdfError, FileSystem | Scope.Scope>
export {}
}
declare module "released/netcdf/Draft" {
import { Attribute, NetcdfType, Storage } from "released/netcdf/schema"
export type AttributeValue = Attribute | number | bigint | ArrayLike<number> | ArrayLike<bigint> | ReadonlyArray<string>
export type AttributeValues = Readonly<Record<string, AttributeValue | null | undefined>>
export interface VariableOptions {
  readonly dtype: NetcdfType
  readonly dimensions?: ReadonlyArray<string> | undefined
  readonly attributes?: AttributeValues | undefined
  readonly storage?: Storage | undefined
}
export {}
}
declare module "released/netcdf/copyParts" {
import { AttributeValue } from "released/netcdf/Draft"
import { NetcdfInput } from "released/netcdf/open"
import { NetcdfOutput } from "released/netcdf/create"
import { NetcdfError } from "released/netcdf/errors"
import { NewVariableOptions } from "released/netcdf/definitions"
type Names = string | ReadonlyArray<string>
export interface CopyAttributesOptions {
  readonly add?: Readonly<Record<string, AttributeValue>> | undefined
  readonly remove?: Names | undefined
}
type Renaming = Readonly<Record<string, string>>
type Sizes = Readonly<Record<string, number | "unlimited">>
export interface CopyDimensionsOptions {
  readonly removeDim?: Names | undefined
  readonly renameDim?: Renaming | undefined
  readonly changeDim?: Sizes | undefined
  readonly addDim?: Sizes | undefined
}
import * as Effect from "effect/Effect"
type Step = Effect.Effect<void, NetcdfError>
export const copyDimensions: (input: NetcdfInput, output: NetcdfOutput, options?: CopyDimensionsOptions) => Step
export const copyGlobalAttributes: (input: NetcdfInput, output: NetcdfOutput, { add, remove }?: CopyAttributesOptions) => Step
export interface CopyVariablesOptions {
  readonly time?: boolean | undefined
  readonly timeDim?: string | undefined
  readonly removeVar?: Names | undefined
  readonly renameVar?: Renaming | undefined
}
export const copyVariables: (input: NetcdfInput, output: NetcdfOutput, options?: CopyVariablesOptions) => Step
export interface CreateVariablesOptions extends CopyVariablesOptions, NewVariableOptions {
  readonly removeDim?: Names | undefined
  readonly renameDim?: Renaming | undefined
  readonly replaceDim?: Readonly<Record<string, Names>> | undefined
}
export const createVariables: (input: NetcdfInput, output: NetcdfOutput, options?: CreateVariablesOptions) => Step
export {}
}
declare module "released/netcdf/open" {
import { Group, NetcdfFormat } from "released/netcdf/schema"
import { Select } from "released/netcdf/slabs"
import { NdArray } from "released/array/NdArray"
import { NetcdfError } from "released/netcdf/errors"
import { FileSystem } from "@effect/platform/FileSystem"
import { Scope } from "effect/Scope"
export interface ReadOptions {
  readonly select?: Select | undefined
  readonly raw?: boolean | undefined
  readonly strings?: boolean | undefined
}
import * as Effect from "effect/Effect"
export interface NetcdfInput extends Group {
  readonly file: string
  readonly format: NetcdfFormat
  readonly read: (name: string, options?: ReadOptions) => Effect.Effect<NdArray, NetcdfError>
}
export const openNetcdf: (file: string) => Effect.Effect<NetcdfInput, NetcdfError, FileSystem | Scope>
export const readVariable: (file: string, name: string, options?: ReadOptions) => Effect.Effect<NdArray, NetcdfError, FileSystem>
export {}
}
declare module "released/netcdf/definitions" {
import { NetcdfType, Group } from "released/netcdf/schema"
import { AttributeValue } from "released/netcdf/Draft"
import { NetcdfOutput } from "released/netcdf/create"
import { Values, WriteOptions } from "released/netcdf/assignment"
import { NetcdfError } from "released/netcdf/errors"
import { defaultFillValues } from "released/netcdf/codec"
export interface NewVariableOptions {
  readonly izip?: boolean | undefined
  readonly fill?: boolean | number | bigint | undefined
  readonly chunkSizes?: boolean | undefined
}
export interface VariableDefinition {
  readonly name: string
  readonly dtype: NetcdfType
  readonly dimensions?: ReadonlyArray<string> | undefined
  readonly fillValue?: AttributeValue | undefined
  readonly chunkSizes?: ReadonlyArray<number> | undefined
  readonly zlib?: boolean | undefined
  readonly complevel?: number | undefined
  readonly shuffle?: boolean | undefined
  readonly fletcher32?: boolean | undefined
  readonly contiguous?: boolean | undefined
  readonly endian?: "native" | "little" | "big" | undefined
  readonly leastSignificantDigit?: number | undefined
  readonly chunkCache?: number | undefined
}
import * as Effect from "effect/Effect"
export interface NewVariable {
  readonly name: string
  readonly write: (values: Values, options?: WriteOptions) => Effect.Effect<void, NetcdfError>
}
export const createNewVariable: <Definition extends VariableDefinition>(definition: Definition, output: NetcdfOutput, options?: NewVariableOptions) => Effect.Effect<NewVariable, NetcdfError>
export const getFillValueForDtype: <T extends NetcdfType>(dtype: T) => (typeof defaultFillValues)[T]
export const getVariableDefinition: (file: Group & {
  readonly file?: string
}, name: string) => VariableDefinition
export const setOutputFilename: (file: string, ext: string) => string
export {}
}
declare module "released/netcdf/codec" {
export const defaultFillValues: {
  readonly int8: -127
  readonly uint8: 255
  readonly int16: -32767
  readonly uint16: 65535
  readonly int32: -2147483647
  readonly uint32: 4294967295
  readonly int64: -9223372036854775806n
  readonly uint64: 18446744073709551614n
  readonly float32: 9.969209968386869e+36
  readonly float64: 9.969209968386869e+36
  readonly char: "\0"
  readonly string: ""
}
export {}
}
declare module "released/netcdf/modelFiles" {
import { ReadOptions } from "released/netcdf/open"
import { NetcdfError } from "released/netcdf/errors"
import { FileSystem } from "@effect/platform/FileSystem"
import { Select } from "released/netcdf/slabs"
type Pid = {
  readonly pid?: number | undefined
}
import * as Effect from "effect/Effect"
type OnFile<A> = Effect.Effect<A, NetcdfError, FileSystem>
export const netcdfReader: (name: string, options?: Pick<ReadOptions, "select" | "raw">) => (file: string, run?: Pid) => OnFile<Array<number>>
export interface NetcdfTarget {
  readonly name: string
  readonly select?: Select | undefined
  readonly each?: boolean | undefined
  readonly mode?: "set" | "scale" | "add" | undefined
}
export interface NetcdfWriterOptions {
  readonly templateFile?: string | undefined
}
export const netcdfWriter: (targets: ReadonlyArray<string | NetcdfTarget>, options?: NetcdfWriterOptions) => (file: string, x: ArrayLike<number>, run?: Pid) => OnFile<void>
export {}
}
declare module "released/dataset/attributes" {
import { Dataset, AttributeValue, Attributes } from "released/dataset/Dataset"
import { Outcome } from "released/dataset/operation"
export interface VarOption {
  readonly var?: string | undefined
}
export const attr: {
  (name: string, options?: VarOption): (dataset: Dataset) => Outcome<AttributeValue | undefined>
  (name: string, value: AttributeValue, options?: VarOption): (dataset: Dataset) => Outcome<Dataset>
  (dataset: Dataset, name: string, options?: VarOption): Outcome<AttributeValue | undefined>
  (dataset: Dataset, name: string, value: AttributeValue, options?: VarOption): Outcome<Dataset>
}
export const attrs: {
  (dataset: Dataset, variable?: string): Outcome<Attributes>
  (dataset: Dataset, variable: string | undefined, values: Attributes): Outcome<Dataset>
  (variable?: string): (dataset: Dataset) => Outcome<Attributes>
  (variable: string | undefined, values: Attributes): (dataset: Dataset) => Outcome<Dataset>
}
export const rmAttr: {
  (name: string, options?: VarOption): (dataset: Dataset) => Outcome<Dataset>
  (dataset: Dataset, name: string, options?: VarOption): Outcome<Dataset>
}
export {}
}
declare module "released/dataset/Dataset" {
import { Pipeable } from "effect/Pipeable"
import { DType } from "released/array/dtype"
import { NdArray } from "released/array/NdArray"
export type AttributeValue = string | number | bigint | boolean | ReadonlyArray<string | number | bigint | boolean> | NdArray
export type Attributes = Readonly<Record<string, AttributeValue>>
export interface Variable {
  readonly dims: ReadonlyArray<string>
  readonly shape: ReadonlyArray<number>
  readonly dtype: DType
  readonly data: NdArray | undefined
  readonly attributes: Attributes
}
export interface Dataset extends Pipeable {
  readonly variables: Readonly<Record<string, Variable>>
  readonly attributes: Attributes
}
export const isDataset: (value: unknown) => value is Dataset
export {}
}
declare module "released/dataset/operation" {
import { InvalidInput, LengthMismatch, UnknownName } from "released/core/errors"
import * as Effect from "effect/Effect"
export type DatasetError = InvalidInput | LengthMismatch | UnknownName
export type Outcome<A> = Effect.Effect<A, DatasetError>
export {}
}
declare module "released/dataset/dimensions" {
import { FullOption } from "released/dataset/variables"
import { Dataset } from "released/dataset/Dataset"
import { Outcome } from "released/dataset/operation"
export const dim: {
  (name: string, options?: FullOption): (dataset: Dataset) => Outcome<number>
  (dataset: Dataset, name: string, options?: FullOption): Outcome<number>
}
type AsSizes = FullOption & {
  readonly size: true
}
type Sizes = Readonly<Record<string, number>>
type AsNames = FullOption & {
  readonly size?: false | undefined
}
type Names = ReadonlyArray<string>
export const dims: {
  (dataset: Dataset, options: AsSizes): Outcome<Sizes>
  (dataset: Dataset, options?: AsNames): Outcome<Names>
  (dataset: Dataset, variable: string, names: Names | null): Outcome<Dataset>
  (dataset: Dataset, variable: string, options: AsSizes): Outcome<Sizes>
  (dataset: Dataset, variable: string, options?: AsNames): Outcome<Names>
  (options: AsSizes): (dataset: Dataset) => Outcome<Sizes>
  (options?: AsNames): (dataset: Dataset) => Outcome<Names>
  (variable: string, names: Names | null): (dataset: Dataset) => Outcome<Dataset>
  (variable: string, options: AsSizes): (dataset: Dataset) => Outcome<Sizes>
  (variable: string, options?: AsNames): (dataset: Dataset) => Outcome<Names>
}
export {}
}
declare module "released/dataset/variables" {
import { Dataset } from "released/dataset/Dataset"
import { Outcome } from "released/dataset/operation"
import { DType } from "released/array/dtype"
import { NdArray } from "released/array/NdArray"
import { Values, VariableInput } from "released/dataset/make"
export interface FullOption {
  readonly full?: boolean | undefined
}
export const rm: {
  (name: string): (dataset: Dataset) => Outcome<Dataset>
  (dataset: Dataset, name: string): Outcome<Dataset>
}
export const size: {
  (name: string): (dataset: Dataset) => Outcome<ReadonlyArray<number> | undefined>
  (dataset: Dataset, name: string): Outcome<ReadonlyArray<number> | undefined>
}
export const type: {
  (name: string): (dataset: Dataset) => Outcome<DType | undefined>
  (name: string, dtype: DType): (dataset: Dataset) => Outcome<Dataset>
  (dataset: Dataset, name: string): Outcome<DType | undefined>
  (dataset: Dataset, name: string, dtype: DType): Outcome<Dataset>
}
export const variable: {
  (name: string): (dataset: Dataset) => Outcome<NdArray | undefined>
  (name: string, value: Values | VariableInput): (dataset: Dataset) => Outcome<Dataset>
  (dataset: Dataset, name: string): Outcome<NdArray | undefined>
  (dataset: Dataset, name: string, value: Values | VariableInput): Outcome<Dataset>
}
export const vars: {
  (dataset: Dataset, options?: FullOption): Array<string>
  (options?: FullOption): (dataset: Dataset) => Array<string>
}
export {}
}
declare module "released/dataset/find" {
import { VarOption } from "released/dataset/attributes"
import { Dataset } from "released/dataset/Dataset"
import { Outcome } from "released/dataset/operation"
import { FullOption } from "released/dataset/variables"
export type Item = "var" | "dim" | "attr"
export const find: {
  (what: Item, pattern: string, options?: VarOption): (dataset: Dataset) => Outcome<string>
  (dataset: Dataset, what: Item, pattern: string, options?: VarOption): Outcome<string>
}
export const findall: {
  (what: Item, pattern: string, options?: VarOption): (dataset: Dataset) => Outcome<Array<string>>
  (dataset: Dataset, what: Item, pattern: string, options?: VarOption): Outcome<Array<string>>
}
export const requireItem: {
  (what: Item, name: string, options?: VarOption & FullOption): (dataset: Dataset) => Outcome<boolean>
  (dataset: Dataset, what: Item, name: string, options?: VarOption & FullOption): Outcome<boolean>
}
export {}
}
declare module "released/dataset/groupBy" {
import { Labels } from "released/dataset/groups"
import { Reducer } from "released/dataset/reduceGroups"
import { Dataset } from "released/dataset/Dataset"
import { Outcome } from "released/dataset/operation"
export const groupBy: {
  (dim: string, groups: Labels | string, reducer: Reducer): (dataset: Dataset) => Outcome<Dataset>
  (dataset: Dataset, dim: string, groups: Labels | string, reducer: Reducer): Outcome<Dataset>
}
export {}
}
declare module "released/dataset/groups" {
import { NdArray } from "released/array/NdArray"
type Label = number | bigint | boolean | string
export type Labels = NdArray | ArrayLike<Label | null | undefined>
export {}
}
declare module "released/dataset/reduceGroups" {
import { Reduction } from "released/array/reduce"
export type Reducer = Reduction | ((values: Float64Array) => number)
export {}
}
declare module "released/dataset/make" {
import { NdArray } from "released/array/NdArray"
import { Nested } from "released/array/convert"
import { DType } from "released/array/dtype"
import { Attributes, Dataset } from "released/dataset/Dataset"
export type Values = NdArray | Nested
export interface VariableInput {
  readonly data: Values
  readonly dims?: ReadonlyArray<string> | undefined
  readonly dtype?: DType | undefined
  readonly shape?: ReadonlyArray<number> | undefined
  readonly attributes?: Attributes | undefined
}
export interface DatasetInput {
  readonly variables?: Readonly<Record<string, VariableInput | Values>> | undefined
  readonly attributes?: Attributes | undefined
}
export const make: (input?: DatasetInput) => Dataset
export {}
}
declare module "released/dataset/merge" {
import { Dataset } from "released/dataset/Dataset"
import { Outcome } from "released/dataset/operation"
export interface MergeOptions {
  readonly new?: string | undefined
  readonly variables?: ReadonlyArray<string> | undefined
}
export const merge: {
  (dim: string, options?: MergeOptions): (datasets: ReadonlyArray<Dataset>) => Outcome<Dataset>
  (datasets: ReadonlyArray<Dataset>, dim: string, options?: MergeOptions): Outcome<Dataset>
}
export {}
}
declare module "released/dataset/meta" {
import { DType } from "released/array/dtype"
import { AttributeValue, Dataset } from "released/dataset/Dataset"
import { Outcome } from "released/dataset/operation"
export interface VariableMeta {
  readonly ".dims"?: ReadonlyArray<string> | undefined
  readonly ".size"?: ReadonlyArray<number> | undefined
  readonly ".type"?: DType | undefined
  readonly [attribute: string]: AttributeValue | undefined
}
export type Meta = Readonly<Record<string, VariableMeta>>
export const meta: {
  (dataset: Dataset): Outcome<Meta>
  (dataset: Dataset, variable: string): Outcome<VariableMeta>
  (dataset: Dataset, variable: string, value: VariableMeta): Outcome<Dataset>
  (dataset: Dataset, variable: undefined, value: Meta): Outcome<Dataset>
  (): (dataset: Dataset) => Outcome<Meta>
  (variable: string): (dataset: Dataset) => Outcome<VariableMeta>
  (variable: string, value: VariableMeta): (dataset: Dataset) => Outcome<Dataset>
  (variable: undefined, value: Meta): (dataset: Dataset) => Outcome<Dataset>
}
export {}
}
declare module "released/dataset/mode" {
import { InvalidInput } from "released/core/errors"
export type Mode = "strict" | "moderate" | "soft"
import * as Effect from "effect/Effect"
export const mode: Effect.Effect<Mode, InvalidInput>
export const withMode: {
  (mode: Mode): <A, E, R>(effect: Effect.Effect<A, E, R>) => Effect.Effect<A, E | InvalidInput, R>
  <A, E, R>(effect: Effect.Effect<A, E, R>, mode: Mode): Effect.Effect<A, E | InvalidInput, R>
}
export {}
}
declare module "released/dataset/rename" {
import { Dataset } from "released/dataset/Dataset"
import { Outcome } from "released/dataset/operation"
import { VarOption } from "released/dataset/attributes"
export const rename: {
  (from: string, to: string): (dataset: Dataset) => Outcome<Dataset>
  (dataset: Dataset, from: string, to: string): Outcome<Dataset>
}
export const renameAttr: {
  (from: string, to: string, options?: VarOption): (dataset: Dataset) => Outcome<Dataset>
  (dataset: Dataset, from: string, to: string, options?: VarOption): Outcome<Dataset>
}
export const renameDim: {
  (from: string, to: string): (dataset: Dataset) => Outcome<Dataset>
  (dataset: Dataset, from: string, to: string): Outcome<Dataset>
}
export {}
}
declare module "released/dataset/select" {
import { Index } from "released/array/indexing"
import { NdArray } from "released/array/NdArray"
import { Dataset } from "released/dataset/Dataset"
import { Outcome } from "released/dataset/operation"
export type Selector = Readonly<Record<string, Index | NdArray>>
export const select: {
  (selector: Selector): (dataset: Dataset) => Outcome<Dataset>
  (dataset: Dataset, selector: Selector): Outcome<Dataset>
}
export {}
}
declare module "released/time/timeUnits" {
import { Calendar } from "released/time/calendars"
import { Instant } from "released/time/dates"
export const JD_CALENDAR = "proleptic_gregorian"
export const JD_UNITS = "days since -4713-11-24 12:00 UTC"
export interface TimeUnits {
  readonly units: string
  readonly calendar: Calendar
  readonly step: number
  readonly origin: Instant
}
export const parseTimeUnits: (units: string, calendar?: string) => TimeUnits | undefined
export {}
}
declare module "released/dataset/io/Format" {
import { ColumnOptions, TableOptions } from "released/text/table/options"
import { DatasetError } from "released/dataset/operation"
import { FileError, UnreadableContent } from "released/core/errors"
export type CsvOptions = ColumnOptions & Pick<TableOptions, "text">
export type DatasetFileError = DatasetError | FileError | UnreadableContent
export {}
}
declare module "released/dataset/io/read" {
import { Selector } from "released/dataset/select"
import { CsvOptions, DatasetFileError } from "released/dataset/io/Format"
import { Dataset } from "released/dataset/Dataset"
import { FileSystem } from "@effect/platform/FileSystem"
export interface ReadOptions {
  readonly variables?: string | ReadonlyArray<string> | undefined
  readonly select?: Selector | undefined
  readonly full?: boolean | undefined
  readonly jd?: boolean | undefined
  readonly csv?: CsvOptions | undefined
}
import * as Effect from "effect/Effect"
export const read: (file: string, options?: ReadOptions) => Effect.Effect<Dataset, DatasetFileError, FileSystem>
export {}
}
declare module "released/dataset/io/readdir" {
import { Dataset } from "released/dataset/Dataset"
import { DatasetFileError } from "released/dataset/io/Format"
import { ReadOptions } from "released/dataset/io/read"
import { FileSystem } from "@effect/platform/FileSystem"
export interface FolderContent {
  readonly files: ReadonlyArray<string>
  readonly datasets: ReadonlyArray<Dataset>
  readonly failures: ReadonlyArray<{
    readonly file: string
    readonly error: DatasetFileError
  }>
}
export interface MergedFolder extends Omit<FolderContent, "datasets"> {
  readonly dataset: Dataset
}
export interface ReaddirOptions extends ReadOptions {
  readonly merge?: string | undefined
}
import * as Effect from "effect/Effect"
type Reading<A> = Effect.Effect<A, DatasetFileError, FileSystem>
export function readdir(folder: string, options: ReaddirOptions): Reading<FolderContent | MergedFolder>
export function readdir(folder: string, options?: ReadOptions & {
  readonly merge?: undefined
}): Reading<FolderContent>
export function readdir(folder: string, options: ReaddirOptions & {
  readonly merge: string
}): Reading<MergedFolder>
export {}
}
declare module "released/dataset/io/write" {
import { Dataset } from "released/dataset/Dataset"
import { DatasetFileError } from "released/dataset/io/Format"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
type Writing = Effect.Effect<void, DatasetFileError, FileSystem>
export function write(file: string): (dataset: Dataset) => Writing
export function write(file: string, dataset: Dataset): Writing
export {}
}
declare module "released/cf/attributes" {
export type Datum = string | number | bigint | boolean
export type PlainAttribute = Datum | ReadonlyArray<Datum>
export {}
}
declare module "released/cf/comparisons" {
import { DateInput } from "released/time/dates"
type Operator = "lt" | "le" | "gt" | "ge" | "eq" | "ne" | "inside" | "outside" | "nearest"
export type Operand = number | bigint | string | DateInput
export class Comparison {
  readonly operator: Operator
  readonly operands: ReadonlyArray<Operand>
  constructor(operator: Operator, operands: ReadonlyArray<Operand>)
}
export type Condition = Operand | Comparison | ArrayLike<Operand> | ReadonlyArray<Operand | Comparison> | ArrayLike<boolean>
export const eq: (value: Operand) => Comparison
export const ge: (value: Operand) => Comparison
export const gt: (value: Operand) => Comparison
export const inside: (from: Operand, to: Operand) => Comparison
export const le: (value: Operand) => Comparison
export const lt: (value: Operand) => Comparison
export const ne: (value: Operand) => Comparison
export const nearest: (value: Operand) => Comparison
export const outside: (from: Operand, to: Operand) => Comparison
export {}
}
declare module "released/time/dates" {
export interface CalendarDate {
  readonly year: number
  readonly month: number
  readonly day: number
  readonly hour: number
  readonly minute: number
  readonly second: number
}
export type DateInput = (Pick<CalendarDate, "year" | "month" | "day"> & Partial<CalendarDate>) | string | Date
export interface Instant {
  readonly day: number
  readonly microsecond: number
}
export const formatDate: ({ day, hour, minute, month, second, year }: CalendarDate) => string
export {}
}
declare module "released/cf/Coordinate" {
import { Variable } from "released/cf/Variable"
import { NdArray } from "released/array/NdArray"
import { Scalar } from "released/array/dtype"
import { CalendarDate } from "released/time/dates"
import { Condition } from "released/cf/comparisons"
import { EqualsOptions } from "released/cf/equality"
import { Part } from "released/cf/Part"
import { Nested } from "released/array/convert"
import { Attributes } from "released/dataset/Dataset"
import { Criteria } from "released/cf/matching"
export abstract class LoadedVariable extends Variable {
  get array(): NdArray
  get varray(): NdArray
  get mask(): NdArray<"bool">
  get firstDatum(): Scalar
  get lastDatum(): Scalar
  dates(): Array<CalendarDate>
  test(condition: Condition): Array<boolean>
  differences(other: unknown, options?: EqualsOptions): Array<string>
  equals(other: unknown, options?: EqualsOptions): boolean
}
export interface CoordinateOptions {
  readonly ncvar: string
  readonly values: NdArray | Nested
  readonly dims?: ReadonlyArray<string> | undefined
  readonly attributes?: Attributes | undefined
  readonly bounds?: NdArray | Nested | undefined
  readonly climatology?: boolean | undefined
}
export class CoordinateBounds extends LoadedVariable {
  readonly _tag = "CoordinateBounds"
  protected around(part: Part): this
  extract(criteria?: Criteria, options?: {
    readonly exact?: boolean | undefined
  }): boolean
}
export class Coordinate extends LoadedVariable {
  readonly _tag = "Coordinate"
  readonly transform: string | undefined
  constructor(part: Part, transform?: string)
  static make({ attributes, bounds, climatology, dims, ncvar, values }: CoordinateOptions): Coordinate
  protected around(part: Part): this
  get bounds(): CoordinateBounds | undefined
  get climatology(): boolean
  withBounds(bounds: CoordinateBounds | NdArray | Nested | undefined, { climatology }?: {
    readonly climatology?: boolean | undefined
  }): this
  expandDims(axis: number, dim: string, direction?: boolean): this
  extract(criteria?: Criteria, options?: {
    readonly exact?: boolean | undefined
  }): this
}
export {}
}
declare module "released/cf/Variable" {
import { Described } from "released/cf/Described"
import { DType } from "released/array/dtype"
import { NdArray } from "released/array/NdArray"
import { Nested } from "released/array/convert"
import { Select } from "released/netcdf/slabs"
import { Criteria } from "released/cf/matching"
import { DumpOptions } from "released/cf/describe"
import { Index } from "released/array/indexing"
import { Choices } from "released/cf/Part"
export type Axis = number | string
import * as Inspectable from "effect/Inspectable"
export abstract class Variable extends Described {
  abstract readonly _tag: string
  get dims(): ReadonlyArray<string>
  get shape(): ReadonlyArray<number>
  get ndim(): number
  get size(): number
  get isScalar(): boolean
  get dtype(): DType
  get type(): "memory" | "file"
  get canRepoint(): boolean
  repoint(): this
  withArray(values: NdArray | Nested): this
  map(change: (value: number) => number): this
  unmask(fill: number): this
  binaryMask(): this
  toUnits(units: string): this
  overrideUnits(units: string): this
  subset(select: Select): this
  reverseDims(axes?: Axis | ReadonlyArray<Axis>): this
  transpose(axes?: ReadonlyArray<Axis>): this
  squeeze(axes?: Axis | ReadonlyArray<Axis>): this
  expandDims(axis: number, dim: string): this
  chunk(size: number, axis?: Axis): Array<this>
  match(criteria?: Criteria, options?: {
    readonly exact?: boolean | undefined
  }): boolean
  dump(options?: DumpOptions): string
  toString(): string
  [Inspectable.NodeInspectSymbol](): string
  protected dimOf(name: string): string
  protected byDim(select: Readonly<Record<string, Index>>): Record<string, Index>
  protected take(choices: Choices): this
  private axesOf
  private choose
}
export {}
}
declare module "released/cf/Described" {
import { Part } from "released/cf/Part"
import { Attributes, AttributeValue } from "released/dataset/Dataset"
import { PlainAttribute } from "released/cf/attributes"
import * as Pipeable from "effect/Pipeable"
const Described_base: Pipeable.PipeableConstructor
export interface NameOptions {
  readonly longName?: boolean | undefined
  readonly ncvar?: boolean | undefined
  readonly default?: string | undefined
}
export abstract class Described extends Described_base {
  readonly part: Part
  constructor(part: Part)
  protected abstract around(part: Part): this
  get ncvar(): string | undefined
  get attributes(): Attributes
  name(options?: NameOptions): string | undefined
  hasattr(name: string): boolean
  getattr<A = never>(name: string, ...fallback: [
  ] | [
    A
  ]): PlainAttribute | A
  setattr(name: string, value: AttributeValue): this
  delattr(name: string): this
  copy({ omit }?: {
    readonly omit?: ReadonlyArray<string> | undefined
  }): this
  ncatts(): Set<string>
  properties({ nc }?: {
    readonly nc?: boolean | undefined
  }): Set<string>
  get standardName(): string | undefined
  get longName(): string | undefined
  get units(): string | undefined
  get calendar(): string | undefined
  get axis(): string | undefined
  get positive(): string | undefined
  get comment(): string | undefined
  get history(): string | undefined
  get addOffset(): number | undefined
  get scaleFactor(): number | undefined
  get fillValue(): number | undefined
  get missingValue(): number | undefined
  get validMin(): number | undefined
  get validMax(): number | undefined
  get validRange(): ReadonlyArray<number> | undefined
  get leapYear(): number | undefined
  get leapMonth(): number | undefined
  get monthLengths(): ReadonlyArray<number> | undefined
}
export {}
}
declare module "released/cf/Part" {
import { Data } from "released/cf/data"
import { Attributes } from "released/dataset/Dataset"
export interface Part {
  readonly ncvar: string | undefined
  readonly dims: ReadonlyArray<string>
  readonly data: Data
  readonly pointer?: Data | undefined
  readonly isChanged?: boolean | undefined
  readonly attributes: Attributes
  readonly bounds?: Part | undefined
  readonly climatology?: boolean | undefined
}
export interface Choice {
  readonly positions: ReadonlyArray<number>
  readonly reverses?: boolean | undefined
}
export type Choices = ReadonlyMap<string, Choice>
export {}
}
declare module "released/cf/data" {
import { NdArray } from "released/array/NdArray"
import { DType } from "released/array/dtype"
import { FieldError } from "released/cf/errors"
import { FileSystem } from "@effect/platform/FileSystem"
export type Picks = ReadonlyArray<ReadonlyArray<number> | undefined>
import * as Effect from "effect/Effect"
export type Reading<A> = Effect.Effect<A, FieldError, FileSystem>
export interface FilePointer {
  readonly shape: ReadonlyArray<number>
  readonly dtype: DType
  readonly read: (picks: Picks) => Reading<NdArray>
}
export type Data = NdArray | FilePointer
export {}
}
declare module "released/cf/matching" {
import { Condition, Comparison } from "released/cf/comparisons"
export type Criteria = Readonly<Record<string, Condition | RegExp | ReadonlyArray<string | number | RegExp | Comparison>>>
export {}
}
declare module "released/cf/describe" {
export interface DumpOptions {
  readonly id?: string | undefined
  readonly nc?: boolean | undefined
  readonly omit?: ReadonlyArray<string> | undefined
}
export {}
}
declare module "released/cf/equality" {
export interface EqualsOptions {
  readonly atol?: number | undefined
  readonly rtol?: number | undefined
  readonly override?: boolean | undefined
  readonly ignore?: ReadonlyArray<string> | undefined
}
export {}
}
declare module "released/cf/fieldReader" {
import { Conditions } from "released/cf/slicing"
import { NetcdfError } from "released/netcdf/errors"
import { FileSystem } from "@effect/platform/FileSystem"
export interface FieldReaderOptions {
  readonly slice?: Conditions | undefined
  readonly units?: string | undefined
  readonly overrideUnits?: string | undefined
  readonly length?: number | undefined
}
import * as Effect from "effect/Effect"
export const fieldReader: (name: string, options?: FieldReaderOptions) => (file: string, run?: {
  readonly pid?: number | undefined
}) => Effect.Effect<Array<number>, NetcdfError, FileSystem>
export {}
}
declare module "released/cf/slicing" {
import { Condition } from "released/cf/comparisons"
export type Conditions = Readonly<Record<string, Condition>>
export interface SliceOptions {
  readonly exact?: boolean | undefined
  readonly strict?: boolean | undefined
}
export {}
}
declare module "released/cf/fromDataset" {
import { Dataset } from "released/dataset/Dataset"
import { Space } from "released/cf/Space"
export const fromDataset: (dataset: Dataset) => Array<Space>
export {}
}
declare module "released/cf/Space" {
import { Variable, Axis } from "released/cf/Variable"
import { GridParts, CoordOptions } from "released/cf/Grid"
import { Part, Choices } from "released/cf/Part"
import { Index } from "released/array/indexing"
import { Reading } from "released/cf/data"
import { NdArray } from "released/array/NdArray"
import { Scalar } from "released/array/dtype"
import { Attributes } from "released/dataset/Dataset"
import { CoordinateBounds, Coordinate } from "released/cf/Coordinate"
import { CellMethod } from "released/cf/links"
import { Conditions, SliceOptions } from "released/cf/slicing"
import { Criteria } from "released/cf/matching"
import { EqualsOptions } from "released/cf/equality"
import { DumpOptions } from "released/cf/describe"
export interface Transform {
  readonly name: string | undefined
  readonly parameters: Attributes
  readonly terms: Readonly<Record<string, Space | Coordinate>>
}
export interface Grid {
  readonly dimensions: Readonly<Record<string, number>>
  readonly coordinates: Readonly<Record<string, Coordinate>>
  readonly cellMeasures: Readonly<Record<string, Space>>
  readonly transforms: Readonly<Record<string, Transform>>
}
export class Space extends Variable {
  readonly _tag = "Space"
  readonly gridParts: GridParts
  constructor(part: Part, gridParts: GridParts)
  protected around(part: Part, gridParts?: GridParts): this
  protected take(choices: Choices): this
  protected dimOf(name: string): string
  protected byDim(select: Readonly<Record<string, Index>>): Record<string, Index>
  get array(): Reading<NdArray>
  get varray(): Reading<NdArray>
  get mask(): Reading<NdArray<"bool">>
  get firstDatum(): Reading<Scalar>
  get lastDatum(): Reading<Scalar>
  get load(): Reading<Space>
  repoint(): this
  get globalAttributes(): Attributes
  get bounds(): CoordinateBounds | undefined
  get cellMethods(): Array<CellMethod>
  get ancillaryVariables(): Array<Space>
  get grid(): Grid
  get transform(): string | undefined
  coord(name: string, options?: CoordOptions & {
    readonly key?: false | undefined
  }): Coordinate | undefined
  coord(name: string, options: CoordOptions & {
    readonly key: true
  }): string | undefined
  updateCoord(name: string, change: (coordinate: Coordinate) => Coordinate): this
  slice(conditions?: Conditions, options?: SliceOptions): this
  squeeze(axes?: Axis | ReadonlyArray<Axis>): this
  expandDims(axis: number, name: string): this
  match(criteria?: Criteria, options?: {
    readonly exact?: boolean | undefined
  }): boolean
  extract(criteria?: Criteria, options?: {
    readonly exact?: boolean | undefined
  }): boolean
  differences(other: unknown, options?: EqualsOptions): Reading<Array<string>>
  equals(other: unknown, options?: EqualsOptions): Reading<boolean>
  summary(): string
  dump(options?: DumpOptions): string
  private datum
  private coordinateOf
  private relatedField
  private transforms
}
export {}
}
declare module "released/cf/Grid" {
import { Part } from "released/cf/Part"
import { Attributes } from "released/dataset/Dataset"
export interface GridParts {
  readonly dimensions: ReadonlyMap<string, number>
  readonly coordinates: ReadonlyArray<Part>
  readonly related: ReadonlyArray<Part>
  readonly globalAttributes: Attributes
}
export interface CoordOptions {
  readonly exact?: boolean | undefined
  readonly role?: "dim" | "aux" | undefined
}
export {}
}
declare module "released/cf/links" {
export interface CellMethod {
  readonly names: ReadonlyArray<string>
  readonly method: string
  readonly where?: string
  readonly within?: string
  readonly over?: string
  readonly intervals: ReadonlyArray<string>
  readonly comment?: string
}
export {}
}
declare module "released/cf/operations" {
import { CoordOptions } from "released/cf/Grid"
import { Space } from "released/cf/Space"
import { SelectionError } from "released/cf/errors"
import { Coordinate } from "released/cf/Coordinate"
import { Conditions, SliceOptions } from "released/cf/slicing"
import { Select } from "released/netcdf/slabs"
import { Variable } from "released/cf/Variable"
import * as Effect from "effect/Effect"
type Selecting<A> = Effect.Effect<A, SelectionError>
export const coord: {
  (name: string, options?: CoordOptions): (field: Space) => Selecting<Coordinate>
  (field: Space, name: string, options?: CoordOptions): Selecting<Coordinate>
}
export const slice: {
  (conditions: Conditions, options?: SliceOptions): (field: Space) => Selecting<Space>
  (field: Space, conditions: Conditions, options?: SliceOptions): Selecting<Space>
}
export const subset: {
  (select: Select): <V extends Variable>(variable: V) => Selecting<V>
  <V extends Variable>(variable: V, select: Select): Selecting<V>
}
export const toUnits: {
  (units: string): <V extends Variable>(variable: V) => Selecting<V>
  <V extends Variable>(variable: V, units: string): Selecting<V>
}
export {}
}
declare module "released/cf/read" {
import { Reading } from "released/cf/data"
import { Space } from "released/cf/Space"
export const read: (file: string) => Reading<Array<Space>>
export const read1: (file: string, name?: string) => Reading<Space>
export {}
}
declare module "released/cf/write" {
import { Space } from "released/cf/Space"
import { Reading } from "released/cf/data"
import { Dataset } from "released/dataset/Dataset"
type Fields = Space | ReadonlyArray<Space>
export const toDataset: (fields: Fields) => Reading<Dataset>
export function write(file: string): (fields: Fields) => Reading<void>
export function write(file: string, fields: Fields): Reading<void>
export {}
}
declare module "released/time/calendars" {
export type Calendar = "standard" | "proleptic_gregorian" | "julian" | "noleap" | "all_leap" | "360_day"
export {}
}
declare module "released/time/convert" {
import { TimeUnits } from "released/time/timeUnits"
import { DateInput, CalendarDate } from "released/time/dates"
export const convertTimes: (values: ArrayLike<number>, from: TimeUnits, to: TimeUnits) => Float64Array
export const fromDate: (date: DateInput, timeUnits: TimeUnits) => number
export const toDate: (value: number, timeUnits: TimeUnits) => CalendarDate
export {}
}
declare module "released/units/convert" {
export interface Converter {
  readonly scale: number
  readonly offset: number
}
export const converterOf: (from: string, to: string) => Converter
export {}
}
declare module "released/view/cyclic" {
import { ViewValues } from "released/view/values"
import { NdArray } from "released/array/NdArray"
export interface CyclicOptions {
  readonly axis?: number | undefined
  readonly cyclic?: number | undefined
  readonly precision?: number | undefined
}
export interface AddCyclicOptions extends CyclicOptions {
  readonly x?: ViewValues
  readonly y?: ViewValues
}
type Given<Options, Key extends string> = Options extends Record<Key, NonNullable<ViewValues>> ? NdArray : NdArray | undefined
export const addCyclic: <Options extends AddCyclicOptions = AddCyclicOptions>(data: ViewValues, options?: Options) => {
  readonly data: NdArray
  readonly x: Given<Options, "x">
  readonly y: Given<Options, "y">
}
export interface AddCyclicPointOptions {
  readonly coord?: ViewValues
  readonly rowcoord?: ViewValues
  readonly axis?: number | undefined
}
export const addCyclicPoint: <Options extends AddCyclicPointOptions = AddCyclicPointOptions>(data: ViewValues, options?: Options) => {
  readonly data: NdArray
  readonly coord: Given<Options, "coord">
  readonly rowcoord: Given<Options, "rowcoord">
}
export const hasCyclic: (x: ViewValues, { axis, cyclic, precision }?: CyclicOptions) => boolean
export {}
}
declare module "released/view/values" {
import { NdArray } from "released/array/NdArray"
import { Nested } from "released/array/convert"
import { Variable } from "released/dataset/Dataset"
export type ViewValues = NdArray | Nested | Pick<Variable, "data">
export {}
}
declare module "released/view/labels" {
import { Variable } from "released/dataset/Dataset"
import { Variable as NetcdfVariable } from "released/netcdf/schema"
export const listIntersection: <A>(first: Iterable<A>, second: Iterable<A>) => Array<A>
export const SEPCHAR = "\u0006"
export const setAxisLabel: (variable: Pick<Variable, "attributes"> & {
  readonly name?: string | undefined
}, name?: string) => string
export const vardim2var: (vardim: string, groups?: ReadonlyArray<string>) => {
  readonly group: number
  readonly name: string
}
export const zipDimNameLength: (variable: Pick<Variable, "dims" | "shape"> | Pick<NetcdfVariable, "dimensions" | "shape">) => Array<string>
export {}
}
declare module "released/view/missing" {
import { NdArray } from "released/array/NdArray"
import { ViewValues } from "released/view/values"
type Marker = number | bigint | boolean | string | null | undefined
export type MissingValues = Marker | NdArray | Iterable<Marker | NdArray>
export const setMiss: (miss: MissingValues, x: ViewValues) => NdArray
export {}
}
declare module "released/view/readouts" {
import { TimeUnits } from "released/time/timeUnits"
import { ViewValues } from "released/view/values"
export interface CursorAxis {
  readonly limits: readonly [
    bottom: number,
    top: number
  ]
  readonly log?: boolean | undefined
  readonly time?: TimeUnits | undefined
}
export interface CursorGrid {
  readonly xx: ViewValues
  readonly yy: ViewValues
  readonly zz: ViewValues
  readonly xTime?: TimeUnits | undefined
  readonly yTime?: TimeUnits | undefined
  readonly zTime?: TimeUnits | undefined
}
export const formatCoordContour: (x: number, y: number, grid: CursorGrid) => string
export const formatCoordMap: (lon: number, lat: number, grid: Omit<CursorGrid, "xTime" | "yTime">) => string
export interface ScatterAxes {
  readonly left: CursorAxis
  readonly right: CursorAxis
  readonly xTime?: TimeUnits | undefined
}
export const formatCoordScatter: (x: number, y: number, { left, right, xTime }: ScatterAxes) => string
export {}
}
declare module "released/view/slices" {
import { ViewValues } from "released/view/values"
import { MissingValues } from "released/view/missing"
import { NdArray } from "released/array/NdArray"
import { SelectedVariable } from "released/view/sources"
import { NetcdfError } from "released/netcdf/errors"
export const DIMMETHODS: readonly [
  "mean",
  "std",
  "min",
  "max",
  "ptp",
  "sum",
  "median",
  "var"
]
export type DimMethod = typeof DIMMETHODS[number]
export type DimChoice = number | "all" | DimMethod | (string & {})
export interface SliceOptions {
  readonly miss?: MissingValues
}
export const getSlice: (choices: ReadonlyArray<DimChoice>, y: ViewValues, options?: SliceOptions) => NdArray
import * as Effect from "effect/Effect"
export const readSlice: (choices: ReadonlyArray<DimChoice>, variable: SelectedVariable, options?: SliceOptions) => Effect.Effect<NdArray, NetcdfError>
export const spinboxValues: (length: number) => Array<number | "all" | DimMethod>
export {}
}
declare module "released/view/sources" {
import { Variable, Dataset } from "released/dataset/Dataset"
import { Index } from "released/array/indexing"
import { NdArray } from "released/array/NdArray"
import { NetcdfError } from "released/netcdf/errors"
import { NetcdfInput } from "released/netcdf/open"
import { TimeUnits } from "released/time/timeUnits"
import * as Effect from "effect/Effect"
export interface SelectedVariable extends Variable {
  readonly name: string
  readonly read: (indices?: ReadonlyArray<Index>) => Effect.Effect<NdArray, NetcdfError>
}
export type ViewSource = Dataset | NetcdfInput
export const listVariables: (sources: ViewSource | ReadonlyArray<ViewSource>) => Array<string>
export const selvar: (sources: ViewSource | ReadonlyArray<ViewSource>, name: string) => SelectedVariable
export const timeUnitsOf: ({ attributes }: Pick<Variable, "attributes">) => TimeUnits | undefined
export {}
}
