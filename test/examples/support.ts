import { spawnSync } from "node:child_process"
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { onTestFinished } from "vitest"

/** A folder with the given files, removed when the test ends. */
export const folderWith = (files: Record<string, string> = {}) => {
  const folder = mkdtempSync(join(tmpdir(), "partialwrap test "))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
  return folder
}

export const run = ([program, ...args]: ReadonlyArray<string>, cwd: string, env: NodeJS.ProcessEnv = {}) =>
  spawnSync(program, args, { cwd, encoding: "utf8", env: { ...process.env, ...env } })
