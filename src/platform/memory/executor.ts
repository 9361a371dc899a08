import * as Command from "@effect/platform/Command"
import * as CommandExecutor from "@effect/platform/CommandExecutor"
import type { PlatformError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type { Scope } from "effect/Scope"
import * as Stream from "effect/Stream"
import { Errno, toPlatformError } from "./errno.ts"
import { startProcess } from "./process.ts"
import type { Call } from "./program.ts"
import { type Ending, findProgram, type Machine, runProgram, type Stdio } from "./runProgram.ts"
import { runShell } from "./shell.ts"
import { parseShell } from "./shellSyntax.ts"

type Started = Effect.Effect<CommandExecutor.Process, PlatformError, Scope>

const resolveMain = (machine: Machine, call: Call, shell: boolean): (stdio: Stdio) => Effect.Effect<Ending> => {
  if (!shell) {
    const program = findProgram(machine, call.command)
    if (program) return (stdio) => runProgram(machine, program, call, stdio)
    const callsShell = /(^|\/)(ba)?sh$/.test(call.command) && call.args.length === 2 && call.args[0] === "-c"
    if (!callsShell) throw new Errno("ENOENT", call.command)
  }
  const line = shell ? [call.command, ...call.args].join(" ") : call.args[1]
  const wholeLine = machine.programs.get(line)
  if (wholeLine) return (stdio) => runProgram(machine, wholeLine, { ...call, command: line, args: [] }, stdio)
  const steps = parseShell(line)
  return (stdio) => runShell(machine, steps, call, stdio)
}

const through = (
  stream: Stream.Stream<Uint8Array, PlatformError>,
  output: Command.CommandOutput
): Stream.Stream<Uint8Array, PlatformError> => typeof output === "string" ? stream : Stream.transduce(stream, output)

export const makeExecutor = (machine: Machine): CommandExecutor.CommandExecutor => {
  let lastPid = 1000

  const startOne = (command: Command.StandardCommand): Started =>
    Effect.gen(function*() {
      const line = [command.command, ...command.args].join(" ")
      const cwd = yield* machine.fs.realPath(`${Option.getOrUndefined(command.cwd) || "."}/`)
      const variables = [...command.env].filter(([, value]) => value !== undefined)
      const call = { command: command.command, args: command.args, cwd, env: Object.fromEntries(variables) }
      const main = yield* Effect.try({
        try: () => resolveMain(machine, call, Boolean(command.shell)),
        catch: toPlatformError("Command", "spawn", line)
      })
      const started = yield* startProcess(++lastPid, line, main)
      if (command.stdin !== "pipe") {
        const input = command.stdin === "inherit" ? Stream.empty : command.stdin
        yield* Effect.forkScoped(Effect.interruptible(Effect.ignore(Stream.run(input, started.stdin))))
      }
      return {
        ...started,
        stdout: through(started.stdout, command.stdout),
        stderr: through(started.stderr, command.stderr)
      }
    })

  return CommandExecutor.makeExecutor((command) => {
    const [first, ...rest] = Command.flatten(command)
    return rest.reduce(
      (previous, next) =>
        Effect.flatMap(previous, ({ stdout }) => startOne(Command.stdin(next, stdout) as Command.StandardCommand)),
      startOne(first)
    )
  })
}
