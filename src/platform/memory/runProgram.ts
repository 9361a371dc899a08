import type { Signal } from "@effect/platform/CommandExecutor"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Cause from "effect/Cause"
import type { Clock } from "effect/Clock"
import * as Effect from "effect/Effect"
import { isPromiseLike } from "effect/Predicate"
import { segmentsOf } from "../../core/files/paths.ts"
import { toBytes, toText } from "./inode.ts"
import { readFile, writeFile } from "./openFile.ts"
import type { Call, Program, ProgramContext, ProgramResult } from "./program.ts"
import { makeDirectory, parentOf, remove } from "./tree.ts"
import { type Volume, within } from "./volume.ts"

export interface Machine {
  readonly volume: Volume
  readonly fs: FileSystem
  readonly programs: ReadonlyMap<string, Program>
  readonly calls: Array<Call>
}

/** A program's ties to its process. */
export interface Stdio {
  readonly stdin: Effect.Effect<Uint8Array>
  readonly stdout: (bytes: Uint8Array) => void
  readonly stderr: (bytes: Uint8Array) => void
  readonly ignoredSignals: Set<Signal>
}

/** An exit code, or the signal that killed the process. */
export type Ending = number | Signal

/** The program of exactly that name, or else the one whose name is the longest end of the command's path. */
export const findProgram = ({ programs }: Machine, command: string): Program | undefined => {
  // A test may spell its command as on Windows: `.\model`.
  const names = segmentsOf(/^\.\.?\\/.test(command) ? command.replaceAll("\\", "/") : command)
  const endings = names.map((_, start) => names.slice(start).join("/"))
  const spellings = [command, ...endings.flatMap((ending) => [ending, `./${ending}`])]
  return spellings.map((name) => programs.get(name)).find((program) => program !== undefined)
}

const makeContext = (volume: Volume, call: Call, stdio: Stdio, clock: Clock, isOver: () => boolean): ProgramContext => {
  const at = (path: string): string => {
    volume.now = clock.unsafeCurrentTimeMillis()
    return within(call.cwd, path)
  }
  // A Promise cannot be stopped, so a killed program runs on, but it must leave no trace.
  const whileAlive = <Args extends Array<unknown>>(act: (...args: Args) => void) => (...args: Args): void => {
    if (!isOver()) act(...args)
  }
  const writer = (flag: "w" | "a"): ProgramContext["write"] =>
    whileAlive((path, content) => {
      makeDirectory(volume, parentOf(at(path)), { recursive: true })
      writeFile(volume, at(path), toBytes(content), flag)
    })
  return {
    ...call,
    read: (path) => toText(readFile(volume, at(path))),
    readBytes: (path) => readFile(volume, at(path)),
    write: writer("w"),
    append: writer("a"),
    exists: (path) => volume.lookUp(at(path)) !== undefined,
    remove: whileAlive((path) => remove(volume, at(path), { recursive: true })),
    stdin: Effect.map(stdio.stdin, toText),
    stdout: whileAlive((content) => stdio.stdout(Uint8Array.from(toBytes(content)))),
    stderr: whileAlive((content) => stdio.stderr(Uint8Array.from(toBytes(content)))),
    ignoreSignal: whileAlive((signal) => void stdio.ignoredSignals.add(signal))
  }
}

const toEffect = (result: ReturnType<Program>): Effect.Effect<ProgramResult, unknown, FileSystem> => {
  if (Effect.isEffect(result)) return result as Effect.Effect<ProgramResult, unknown, FileSystem>
  return isPromiseLike(result)
    ? Effect.promise(() => result as PromiseLike<ProgramResult>)
    : Effect.succeed(result as ProgramResult)
}

const finish = (context: ProgramContext, result: ProgramResult): Ending => {
  const { exitCode = 0, signal, stderr, stdout } = typeof result === "number" ? { exitCode: result } : result || {}
  if (stdout !== undefined) context.stdout(stdout)
  if (stderr !== undefined) context.stderr(stderr)
  if (!Number.isInteger(exitCode)) throw new TypeError(`The program returned ${exitCode}, which is not an exit code`)
  return signal ?? exitCode & 255
}

export const runProgram = (machine: Machine, program: Program, call: Call, stdio: Stdio): Effect.Effect<Ending> =>
  Effect.clockWith((clock) => {
    let over = false
    const context = makeContext(machine.volume, call, stdio, clock, () => over)
    machine.calls.push(call)
    return Effect.suspend(() => toEffect(program(context))).pipe(
      Effect.map((result) => finish(context, result)),
      Effect.provideService(FileSystem, machine.fs),
      Effect.catchAllCause((cause) =>
        Effect.sync(() => finish(context, { exitCode: 1, stderr: `${Cause.pretty(cause)}\n` }))
      ),
      Effect.ensuring(Effect.sync(() => over = true))
    )
  })
