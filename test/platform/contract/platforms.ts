import { type Command, type CommandExecutor, type Error, FileSystem } from "@effect/platform"
import { NodeContext } from "@effect/platform-node"
import { Effect, type Layer, type Scope } from "effect"
import * as InMemory from "../../../src/memory.ts"
import * as NodePlatform from "../../../src/node.ts"

export type Services = FileSystem.FileSystem | CommandExecutor.CommandExecutor

/** Each program of the contract, once as a shell script and once as a function. */
export const programs = {
  args: [`for a in "$@"; do printf '%s\\0' "$a"; done`, ({ args }) => ({ stdout: args.map((a) => `${a}\0`).join("") })],
  value: [`printf %s "\${VALUE-unset}"`, ({ env }) => ({ stdout: env.VALUE ?? "unset" })],
  where: ["pwd -P", ({ cwd }) => ({ stdout: `${cwd}\n` })],
  quit: [`exit "$1"`, ({ args }) => Number(args[0])],
  die: [`kill -s "$1" $$`, ({ args }) => ({ signal: `SIG${args[0]}` as CommandExecutor.Signal })],
  both: ["printf out; printf err >&2; exit 3", () => ({ stdout: "out", stderr: "err", exitCode: 3 })],
  binary: ["printf '\\000\\377\\r\\n\\200'", () => ({ stdout: Uint8Array.of(0, 255, 13, 10, 128) })],
  pass: ["exec cat", ({ stdin }) => Effect.map(stdin, (stdout) => ({ stdout }))],
  upper: ["exec tr a-z A-Z", ({ stdin }) => Effect.map(stdin, (text) => ({ stdout: text.toUpperCase() }))],
  duplicate: [`cat "$1" > "$2"`, ({ args, readBytes, write }) => write(args[1], readBytes(args[0]))],
  flood: [
    `head -c "$1" /dev/zero >&2; head -c "$1" /dev/zero`,
    ({ args }) => ({ stdout: new Uint8Array(Number(args[0])), stderr: new Uint8Array(Number(args[0])) })
  ],
  wait: ["printf ready; exec sleep 100", ({ stdout }) => (stdout("ready"), Effect.never)],
  stubborn: [
    "trap '' TERM; printf ready; exec sleep 100",
    ({ ignoreSignal, stdout }) => (ignoreSignal("SIGTERM"), stdout("ready"), Effect.never)
  ]
} satisfies Record<string, [script: string, program: InMemory.Program]>

export const memory = InMemory.layer({
  programs: Object.fromEntries(Object.entries(programs).map(([name, [, program]]) => [name, program]))
})

export const platforms: ReadonlyArray<{ name: string; layer: Layer.Layer<Services> }> = [
  { name: "memory", layer: memory },
  { name: "node", layer: NodePlatform.layer },
  { name: "stock", layer: NodeContext.layer }
]

export interface Sandbox {
  readonly fs: FileSystem.FileSystem
  readonly folder: string
  readonly at: (name: string) => string
}

/** Runs a test in a temporary folder of the platform. */
export const inSandbox = <A>(
  layer: Layer.Layer<Services>,
  test: (sandbox: Sandbox) => Effect.Effect<A, unknown, Services | Scope.Scope>
) =>
  Effect.gen(function*() {
    const fs = yield* FileSystem.FileSystem
    const folder = yield* fs.realPath(yield* fs.makeTempDirectoryScoped())
    return yield* test({ fs, folder, at: (name) => `${folder}/${name}` })
  }).pipe(Effect.scoped, Effect.provide(layer))

export type Make = (name: keyof typeof programs, ...args: Array<string>) => Command.Command

/** An error as "reason code", such as "NotFound ENOENT". */
export const describeError = (error: Error.PlatformError) =>
  error._tag === "SystemError" ? `${error.reason} ${(error.cause as { code?: string } | undefined)?.code}` : error._tag

export const failure = <A, R>(effect: Effect.Effect<A, Error.PlatformError, R>) =>
  Effect.match(effect, { onFailure: describeError, onSuccess: () => "succeeded" })

export const bytes = (text: string) => new TextEncoder().encode(text)
export const text = (data: Uint8Array) => new TextDecoder().decode(data)
