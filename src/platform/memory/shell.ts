import * as Effect from "effect/Effect"
import { concatenate, toBytes } from "./inode.ts"
import { OpenFile, readFile } from "./openFile.ts"
import { type Ending, findProgram, type Machine, runProgram, type Stdio } from "./runProgram.ts"
import { expand, type Step } from "./shellSyntax.ts"
import { type Volume, within } from "./volume.ts"

interface Shell {
  cwd: string
  env: Readonly<Record<string, string>>
  status: Ending
  exited: boolean
}

const signalNumbers: Readonly<Record<string, number>> = {
  SIGHUP: 1,
  SIGINT: 2,
  SIGQUIT: 3,
  SIGILL: 4,
  SIGABRT: 6,
  SIGBUS: 7,
  SIGFPE: 8,
  SIGKILL: 9,
  SIGSEGV: 11,
  SIGPIPE: 13,
  SIGALRM: 14,
  SIGTERM: 15,
  SIGXCPU: 24,
  SIGXFSZ: 25
}

const redirect = (volume: Volume, shell: Shell, step: Step, initial: Stdio): Stdio =>
  step.redirections.reduce((stdio, { operator, target }): Stdio => {
    if (operator === "2>&1") return { ...stdio, stderr: stdio.stdout }
    if (operator === ">&2") return { ...stdio, stdout: stdio.stderr }
    const path = within(shell.cwd, expand(target, shell.env, false).join(""))
    const isNull = path === "/dev/null"
    if (operator === "<") return { ...stdio, stdin: Effect.succeed(isNull ? new Uint8Array() : readFile(volume, path)) }
    const file = isNull ? undefined : new OpenFile(volume, path, "a")
    if (!operator.endsWith(">>")) file?.truncate(0)
    return { ...stdio, [operator[0] === "2" ? "stderr" : "stdout"]: (bytes: Uint8Array) => file?.write(bytes) }
  }, initial)

const complain = (stdio: Stdio, message: string, status: number): Effect.Effect<Ending> =>
  Effect.sync(() => (stdio.stderr(toBytes(`sh: ${message}\n`)), status))

const runStep = (machine: Machine, shell: Shell, step: Step, inherited: Stdio): Effect.Effect<Ending> => {
  const stdio = redirect(machine.volume, shell, step, inherited)
  const env = { ...shell.env }
  const words = [...step.words]
  while (/^[A-Za-z_]\w*=/.test(words[0] ?? "")) {
    const [name, ...value] = words.shift()!.split("=")
    env[name] = expand(value.join("="), env, false).join("")
  }
  const fields = words.flatMap((word) => expand(word, shell.env, true))
  shell.exited = fields[0] === "exec" || fields[0] === "exit"
  const [command, ...args] = fields[0] === "exec" ? fields.slice(1) : fields
  const program = command === undefined ? undefined : findProgram(machine, command)
  if (program) return runProgram(machine, program, { command, args, cwd: shell.cwd, env }, stdio)

  if (command === "exit") return Effect.succeed(args.length > 0 ? Number(args[0]) & 255 : shell.status)
  if (command === undefined) shell.env = env
  else if (command === "echo") stdio.stdout(toBytes(`${args.join(" ")}\n`))
  else if (command === "cd") shell.cwd = machine.volume.find(`${within(shell.cwd, args[0] ?? ".")}/`).path
  else return complain(stdio, `${command}: not found`, 127)
  return Effect.succeed(0)
}

/** Runs the steps in turn. A stage of a pipe ends before the next one starts. */
export const runShell = (
  machine: Machine,
  steps: ReadonlyArray<Step>,
  start: Pick<Shell, "cwd" | "env">,
  stdio: Stdio
): Effect.Effect<Ending> =>
  Effect.gen(function*() {
    const shell: Shell = { cwd: start.cwd, env: start.env, status: 0, exited: false }
    let piped: Array<Uint8Array> = []
    let skips = false
    for (const [index, step] of steps.entries()) {
      if (step.after !== "|") skips = step.after === (shell.status === 0 ? "||" : "&&")
      if (skips) continue
      const stdin = step.after === "|" ? Effect.succeed(concatenate(piped)) : stdio.stdin
      const output: Array<Uint8Array> = piped = []
      const stdout = steps[index + 1]?.after === "|" ? (bytes: Uint8Array) => void output.push(bytes) : stdio.stdout
      machine.volume.now = yield* Effect.clockWith((clock) => clock.currentTimeMillis)
      const ending = yield* Effect.suspend(() => runStep(machine, shell, step, { ...stdio, stdin, stdout })).pipe(
        Effect.catchAllDefect((error) => complain(stdio, String(error), 2))
      )
      // A shell hands its process over to a lone command, so only a longer line turns a signal into a code.
      if (shell.exited || steps.length === 1) return ending
      shell.status = typeof ending === "number" ? ending : 128 + (signalNumbers[ending] ?? 0)
    }
    return shell.status
  })
