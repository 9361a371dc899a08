import { CommandExecutor } from "@effect/platform/CommandExecutor"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import type { RuntimeFiber } from "effect/Fiber"
import type { Scope } from "effect/Scope"
import { attempt } from "../core/errors/attempt.ts"
import { InvalidInput, UnknownName } from "../core/errors/errors.ts"
import { describeUnknownOptions } from "../core/errors/unknownOptions.ts"
import type { FileNames } from "../core/files/types.ts"
import { Platform } from "../core/hooks/Hook.ts"
import { announceFiles, type Declaration, declareFiles } from "../core/model/decisiveFiles.ts"
import { identified } from "../core/model/identity.ts"
import {
  callAsEffect,
  type CallError,
  type CallRequirements,
  type CallResult,
  type Model
} from "../core/model/model.ts"
import { ModelFolder } from "../core/model/ModelFolder.ts"
import type { MaskOptions } from "../parameters/mask.ts"
import { makeModel, type ModelFor } from "../parameters/named.ts"
import { FunctionFailed, isRunFailure, type RunError, type SetupError } from "./errors.ts"
import { declareExeFiles } from "./exeFiles.ts"
import { decisiveOptions } from "./exeIdentity.ts"
import type { WriterNames } from "./exeNames.ts"
import { prepareWorkplace } from "./files/workplace.ts"
import { logsDebug, observe } from "./observe.ts"
import { EXE_OPTION_NAMES, ISOLATE_OPTION_NAMES } from "./optionNames.ts"
import type { ExeOptions, OutputReader, ParameterWriter } from "./options.ts"
import { type Plan, planOf, type UntypedOptions } from "./plan.ts"
import { execute } from "./process/execute.ts"
import { Tail } from "./process/Tail.ts"
import { readersOwnError, readOutput } from "./readOutput.ts"
import { Displaced, type Run } from "./run.ts"
import { runGuard } from "./runGuard.ts"
import { withMask } from "./withMask.ts"
import { writeParameters } from "./writeParameters.ts"

type UntypedRun = Effect.Effect<unknown, unknown, FileSystem | CommandExecutor>

const DISPLACED = "A run's files were disturbed, so it is repeated. Another process took over while this one was "
  + "suspended, or something changed a parameter file or deleted the locks. The option isolate rules this out."

/** Write, run, read. */
const stages = Effect.fnUntraced(function*(run: Run): Effect.fn.Return<unknown, unknown> {
  yield* writeParameters(run)
  yield* run.written
  yield* execute(run)
  return yield* readOutput(run)
})

/** Closing the scope cleans up. */
const runInWorkplace = Effect.fnUntraced(
  function*(
    plan: Plan,
    x: ReadonlyArray<number>,
    fiber: RuntimeFiber<unknown, unknown>,
    isRepeat: boolean
  ): Effect.fn.Return<unknown, unknown, Scope> {
    const fs = Context.unsafeGet(fiber.currentContext, FileSystem)
    const executor = Context.unsafeGet(fiber.currentContext, CommandExecutor)
    const workplace = yield* prepareWorkplace(plan, fs, executor, isRepeat)
    const [stdout, stderr, logs] = [new Tail(), new Tail(), logsDebug(fiber)]
    const run: Run = { ...workplace, plan, fs, executor, x, stdout, stderr, logs }
    // A failure may be another run's doing just as a result may.
    const outcome = yield* Effect.exit(stages(run))
    yield* run.confirm
    return yield* outcome
  }
)

const runUntilUndisturbed = (
  plan: Plan,
  x: ReadonlyArray<number>,
  fiber: RuntimeFiber<unknown, unknown>,
  isRepeat: boolean = false
): UntypedRun =>
  Effect.catchIf(
    Effect.scoped(runInWorkplace(plan, x, fiber, isRepeat)),
    (error) => error instanceof Displaced,
    () => Effect.zipRight(Effect.logWarning(DISPLACED), runUntilUndisturbed(plan, x, fiber, true))
  )

const runOnce = (plan: Plan, x: ReadonlyArray<number>): UntypedRun =>
  Effect.withFiberRuntime((fiber) => {
    const { cwd } = plan.options
    const guard = runGuard.of(Context.unsafeGet(fiber.currentContext, Platform))
    const run = runUntilUndisturbed(plan, x, fiber)
    const inFolder = cwd === Context.unsafeGet(fiber.currentContext, ModelFolder)
      ? run
      : Effect.provideService(run, ModelFolder, cwd)
    return observe(guard(inFolder), fiber, { command: plan.words, x })
  })

const withRetries = (run: UntypedRun, { retry }: UntypedOptions): UntypedRun => {
  if (retry === undefined) return run
  if (typeof retry === "number") return Effect.retry(run, { times: retry, while: isRunFailure })
  // Kept out of the error channel, so that the user's schedule never sees another error.
  const onlyFailures = Effect.catchAll(
    Effect.map(run, Effect.succeed),
    (error) => isRunFailure(error) ? Effect.fail(error) : Effect.succeed(Effect.fail(error))
  )
  return Effect.flatMap(Effect.retry(onlyFailures, retry), (outcome): UntypedRun => outcome)
}

const withFallback = (run: UntypedRun, { onError }: UntypedOptions, x: ReadonlyArray<number>): UntypedRun => {
  if (onError === undefined) return Effect.mapError(run, readersOwnError)
  const onThrow = (cause: unknown): Effect.Effect<never, FunctionFailed> =>
    Effect.fail(new FunctionFailed({ x, cause }))
  return Effect.catchIf(run, isRunFailure, (failure) => callAsEffect(() => onError(failure), onThrow))
}

/** Logs the warnings before the first run, since making a model has no logger. */
const makeWarner = (options: UntypedOptions): (run: UntypedRun) => UntypedRun => {
  const warnings = [
    ...describeUnknownOptions(options, EXE_OPTION_NAMES),
    ...describeUnknownOptions(typeof options.isolate === "object" && options.isolate || {}, ISOLATE_OPTION_NAMES)
  ]
  const warn = Effect.suspend(() => Effect.forEach(warnings.splice(0), (warning) => Effect.logWarning(warning)))
  return (run) => warnings.length === 0 ? run : Effect.zipRight(warn, run)
}

const modelOf = (given: UntypedOptions): Model<unknown, unknown, FileSystem | CommandExecutor> => {
  const options = { ...given }
  const warnFirst = makeWarner(options)
  const plan = attempt(() => planOf(options), InvalidInput, UnknownName)
  const files: Declaration = plan._tag === "Right" ? declareExeFiles(plan.right) : Effect.succeed([])
  const announce = announceFiles(files)
  const run = (x: ReadonlyArray<number>): UntypedRun =>
    plan._tag === "Left"
      ? Effect.fail(plan.left)
      : Effect.zipRight(announce, withFallback(withRetries(runOnce(plan.right, x), options), options, x))
  const signature = plan._tag === "Right" ? plan.right.signature : undefined
  const model = identified(makeModel(signature, (x) => warnFirst(run(x))), decisiveOptions(options))
  return declareFiles(model, files)
}

/** @unexported */
type Returned<F> = F extends (...args: never) => infer T ? T : never

/** @unexported */
interface NoFallback {
  readonly "no onError was given": true
}

/**
 * The model of an executable. With `onError`, failures of the run and the reader's errors leave the error type.
 * @unexported
 */
type ExeModel<Written, Read, Fallback, Name extends string = never> = ModelFor<
  Name,
  CallResult<Read> | CallResult<Exclude<Fallback, NoFallback>>,
  | CallError<Written>
  | ([NoFallback] extends [Fallback] ? RunError | CallError<Read> : SetupError)
  | CallError<Fallback>,
  FileSystem | CommandExecutor | CallRequirements<Written> | CallRequirements<Read> | CallRequirements<Fallback>
>

/** The type of `exeWrapper` and `exeMaskWrapper`. `Extra` is what the options hold besides. */
export type ExeWrapper<Extra> = <
  const ParameterFiles extends FileNames,
  const OutputFiles extends FileNames,
  Writer extends ParameterWriter<ParameterFiles, WriterArgs, WriterOptions>,
  Reader extends OutputReader<OutputFiles, ReaderArgs, ReaderOptions>,
  const WriterArgs extends ReadonlyArray<unknown> = [],
  const ReaderArgs extends ReadonlyArray<unknown> = [],
  const WriterOptions = unknown,
  const ReaderOptions = unknown,
  Fallback = NoFallback,
  const Name extends string = never
>(
  options:
    & ExeOptions<
      ParameterFiles,
      Writer,
      WriterArgs,
      WriterOptions,
      OutputFiles,
      Reader,
      ReaderArgs,
      ReaderOptions,
      Fallback,
      Name
    >
    & Extra
) => ExeModel<Returned<Writer>, Returned<Reader>, Fallback, WriterNames<Writer, WriterArgs, Name>>

/**
 * Turns a program into a model. Each call writes the parameter files, runs the program, reads its output and cleans
 * up. The result, errors and requirements follow from the writer, the reader and `onError`. With a writer that
 * knows the parameters' names, or with the option `parameters`, it is a `NamedModel`.
 */
export const exeWrapper = modelOf as unknown as ExeWrapper<unknown>

/** `exeWrapper` of only the parameters that `mask` includes. The others are held at `x0`. */
export const exeMaskWrapper =
  ((options: UntypedOptions & MaskOptions) => withMask(modelOf(options), options)) as unknown as ExeWrapper<MaskOptions>
