import type { StandardCommand } from "@effect/platform/Command"
import * as Option from "effect/Option"
import type { SpawnOptions } from "node:child_process"
import process from "node:process"

/** Windows ignores the letter case of names. Of `Path` and `PATH`, Node would keep the first in the alphabet. */
const mergeVariables = ({ env, extendEnv }: StandardCommand): NodeJS.ProcessEnv => {
  const entries = [...extendEnv ? Object.entries(process.env) : [], ...env]
  const byName = new Map(entries.map((entry) => [entry[0].toUpperCase(), entry]))
  return Object.fromEntries(byName.values())
}

/** How Node's `spawn` is to start a command on Windows. */
export const windowsSpawnOptions = (command: StandardCommand): SpawnOptions => ({
  cwd: Option.getOrUndefined(command.cwd),
  env: mergeVariables(command),
  shell: command.shell,
  // With a console of its own, a model does not get the user's Ctrl-C, which would pass for its failure.
  windowsHide: true,
  stdio: [command.stdin, command.stdout, command.stderr].map((end) => end === "inherit" ? end : "pipe")
})
