import type { Command, StandardCommand } from "@effect/platform/Command"
import { type CommandExecutor, makeExecutor, type Process } from "@effect/platform/CommandExecutor"
import type { PlatformError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import { loadLibc } from "./libc.ts"
import { NativeChild } from "./NativeChild.ts"
import { endOf, NativeProcess } from "./nativeProcess.ts"
import { Poller } from "./Poller.ts"
import { Spawner } from "./Spawner.ts"
import { ensureWatchdog, findRunId, forgetRun, watchRun } from "./watchdog.ts"

type Start = Effect.Effect<Process, PlatformError, Scope.Scope>
type Launch = (command: StandardCommand) => NativeChild | undefined

/** One for the whole process, made on first use. */
let launch: Launch | undefined

const never: Launch = () => undefined

const makeLaunch = (): Launch => {
  const libc = loadLibc()
  if (libc === undefined) return never
  const spawner = new Spawner(libc)
  const poller = Poller.open(libc)
  if (poller === undefined) return never
  return (command) => {
    const spawned = spawner.spawn(command)
    if (spawned === undefined) return undefined
    watchRun(spawned.pid, findRunId(command))
    return new NativeChild(libc, poller, spawned)
  }
}

/** As on the stock executor: a process that still runs, or has failed, gets SIGTERM for its group. */
const release = (child: NativeChild): Effect.Effect<void> => {
  const close = (): void => {
    child.closePipes()
    forgetRun(child.pid)
  }
  if (child.ending !== 0) child.signalGroup("SIGTERM")
  return child.ending === undefined ? Effect.map(endOf(child), close) : Effect.sync(close)
}

const adopt = (child: NativeChild, command: StandardCommand, scope: Scope.Scope): Start => {
  const process = new NativeProcess(child, command)
  const adopted = Effect.as(Scope.addFinalizerExit(scope, () => release(child)), process)
  const { stdin } = command
  return typeof stdin === "string" || stdin === Stream.empty
    ? adopted
    : Effect.tap(
      adopted,
      () => Effect.forkIn(Effect.interruptible(Effect.ignore(Stream.run(stdin, process.stdin))), scope)
    )
}

const startWithStock = (stock: CommandExecutor, command: Command, scope: Scope.Scope): Start =>
  Effect.suspend(() => {
    const id = command._tag === "StandardCommand" ? findRunId(command) : ""
    const keys: Array<number | string> = []
    const watch = (key: number | string): void => {
      keys.push(key)
      watchRun(key, id)
    }
    // The pid is told a turn of the event loop after the start, and a worker can be terminated in between.
    if (id !== "") watch(id)
    // Added first so that it runs last, once the stock executor has waited for the process.
    return Scope.addFinalizer(scope, Effect.sync(() => keys.forEach(forgetRun))).pipe(
      Effect.andThen(stock.start(command)),
      Effect.tap(({ pid }) => watch(pid))
    )
  })

/** Starts processes with `posix_spawn` where it can, and otherwise through `stock`. Either way they die with us. */
export const makeTunedExecutor = (stock: CommandExecutor): CommandExecutor => {
  const start = (command: Command): Start =>
    Effect.uninterruptible(Effect.scopeWith((scope) => {
      launch ??= Either.getOrElse(Either.try(makeLaunch), () => never)
      ensureWatchdog()
      const child = command._tag === "StandardCommand" ? launch(command) : undefined
      return child === undefined
        ? startWithStock(stock, command, scope)
        : adopt(child, command as StandardCommand, scope)
    }))
  return makeExecutor(start)
}
