import { spawnSync } from "node:child_process"
import { existsSync } from "node:fs"
import { resolve } from "node:path"
import { fileURLToPath } from "node:url"

export const projectRoot = fileURLToPath(new URL("../..", import.meta.url))

/** A file of the reference data, which is not part of the repository. */
export const sharedFile = (name: string) => {
  const file = resolve(projectRoot, process.env.PARTIALWRAP_DATA ?? "../shared", name)
  if (!existsSync(file)) throw new Error(`Missing reference data: ${file}. Set PARTIALWRAP_DATA to its folder.`)
  return file
}

/** The full path of a program on PATH. */
export const requireProgram = (name: string, debianPackage = name) => {
  const found = spawnSync("sh", ["-c", 'PATH="$PATH:/usr/sbin"; command -v "$1"', "sh", name], { encoding: "utf8" })
  if (found.status !== 0) throw new Error(`Missing program: ${name}. On Debian: apt-get install ${debianPackage}`)
  return found.stdout.trim()
}
