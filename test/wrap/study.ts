import { readdirSync, statSync } from "node:fs"
import { join } from "node:path"
import { bundled } from "../support/bundle.ts"
import { startProgram, textOf } from "../support/machine.ts"

const script = new URL("study.script.ts", import.meta.url)

export const template = "#JA0000#\n"

export const shellScript = (body: string) => `#!/bin/sh\n${body}\n`

/** Starts `study.script.ts`, under the command `launcher` if there is one. */
export const startStudy = (settings: object, launcher: Array<string> = []) => {
  const [program, ...args] = [...launcher, process.execPath, bundled(script), JSON.stringify(settings)]
  return startProgram(program, ...args)
}

/** The text of each file in a folder, and "/" for each folder. */
export const contentOf = (folder: string) =>
  Object.fromEntries(
    readdirSync(folder).map((name) => [name, statSync(join(folder, name)).isFile() ? textOf(folder, name) : "/"])
  )
