import type { StandardCommand } from "@effect/platform/Command"
import * as HashMap from "effect/HashMap"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { openSync } from "node:fs"
import process from "node:process"
import { Environment } from "./Environment.ts"
import { type Libc, O_CLOEXEC } from "./libc.ts"

/** A started process and our ends of its pipes. */
export interface Spawned {
  readonly pid: number
  readonly pipes: readonly [stdin: number | undefined, stdout: number | undefined, stderr: number | undefined]
}

const SET_DEFAULT_SIGNALS = 0x04
const SET_SIGNAL_MASK = 0x08
const NEW_SESSION = 0x80
/** More than any C library's attribute, action or signal set structure. */
const OPAQUE_BYTES = 1024

const argvOf = ({ args, command, shell }: StandardCommand): Array<string> =>
  shell ? [shell === true ? "/bin/sh" : shell, "-c", [command, ...args].join(" ")] : [command, ...args]

/** Starts processes with `posix_spawn`, which unlike Node's `fork` does not copy this process's page tables. */
export class Spawner {
  private readonly attributes = new Uint8Array(new ArrayBuffer(OPAQUE_BYTES))
  private readonly actions = new Uint8Array(new ArrayBuffer(OPAQUE_BYTES))
  private readonly result = new Int32Array(new ArrayBuffer(8))
  private readonly emptyInput = openSync("/dev/null", "r")
  private readonly environment: Environment

  constructor(private readonly libc: Libc) {
    this.environment = new Environment(libc)
    // As Node starts them: in a session of their own, and with SIGPIPE, which Node ignores, back at its default.
    const signals = new Uint8Array(OPAQUE_BYTES)
    libc.initAttributes(this.attributes)
    libc.setSignalMask(this.attributes, signals)
    signals.fill(0xff)
    libc.setDefaultSignals(this.attributes, signals)
    if (libc.setFlags(this.attributes, SET_DEFAULT_SIGNALS | SET_SIGNAL_MASK | NEW_SESSION) !== 0) {
      throw new Error("posix_spawn cannot start a session")
    }
  }

  /** `undefined` if nothing was started, for whatever reason. The stock executor then tries, and reports the error. */
  spawn(command: StandardCommand): Spawned | undefined {
    const { actions, libc, result } = this
    const argv = argvOf(command)
    const cwd = Option.getOrUndefined(command.cwd)
    const environment = this.environmentOf(command, argv[0])
    if (environment === undefined || cwd?.includes("\0") || argv.some((word) => word.includes("\0"))) return undefined

    const ours: Array<number | undefined> = [undefined, undefined, undefined]
    const theirs: Array<number> = []
    const connect = (stream: unknown, fd: number): boolean => {
      if (stream === "inherit") return true
      if (stream === Stream.empty) return libc.addDup2(actions, this.emptyInput, fd) === 0
      if (libc.pipe(result, O_CLOEXEC) < 0) return false
      const theirEnd = fd === 0 ? 0 : 1
      ours[fd] = result[1 - theirEnd]
      theirs.push(result[theirEnd])
      return libc.addDup2(actions, result[theirEnd], fd) === 0
    }
    libc.initActions(actions)
    const started = [command.stdin, command.stdout, command.stderr].every(connect) &&
      (cwd === undefined || libc.addChdir(actions, cwd) === 0) &&
      libc.spawn(result, argv[0], actions, this.attributes, [...argv, null], environment) === 0
    libc.destroyActions(actions)
    for (const fd of started ? theirs : [...theirs, ...ours]) if (fd !== undefined) libc.close(fd)
    return started ? { pid: result[0], pipes: [ours[0], ours[1], ours[2]] } : undefined
  }

  private environmentOf({ env, extendEnv }: StandardCommand, program: string): BigUint64Array | undefined {
    // posix_spawnp searches the C environment's PATH, and the command's own must count.
    const ownPath = HashMap.get(env, "PATH")
    const keepsPath = Option.isSome(ownPath) ? ownPath.value === process.env.PATH : extendEnv
    return program.includes("/") || keepsPath ? this.environment.build(env, extendEnv) : undefined
  }
}
