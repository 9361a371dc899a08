// A user's project in a temporary folder, in which `effect-partialwrap` is one built checkout.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { gunzipSync, gzipSync } from "node:zlib"
import { prepareProject } from "../user-project.mjs"
import { writeExampleModules } from "./examples.mjs"

export const releasesFolder = fileURLToPath(new URL("../../test/release", import.meta.url))

const PACKED = ".gz.base64"
const TEXT_FILE = /\.(jsonl?|csv)$/

/** Copies stored files into the repository, the binary ones as text. */
export const packStored = (from, to) => {
  rmSync(to, { recursive: true, force: true })
  mkdirSync(to)
  for (const name of readdirSync(from)) {
    const bytes = readFileSync(join(from, name))
    if (TEXT_FILE.test(name)) writeFileSync(join(to, name), bytes)
    else writeFileSync(join(to, name + PACKED), `${gzipSync(bytes).toString("base64")}\n`)
  }
}

const unpackStored = (folder) => {
  for (const name of readdirSync(folder).filter((name) => name.endsWith(PACKED))) {
    const bytes = gunzipSync(Buffer.from(readFileSync(join(folder, name), "utf8"), "base64"))
    writeFileSync(join(folder, name.slice(0, -PACKED.length)), bytes)
    rmSync(join(folder, name))
  }
}

/** Calls `use` with a project that holds a copy of the release's folder, and removes it afterwards. */
export const withProject = async (release, checkout, use) => {
  const project = mkdtempSync(join(tmpdir(), "partialwrap-release-"))
  try {
    cpSync(join(releasesFolder, release), project, { recursive: true })
    mkdirSync(join(project, "stored"), { recursive: true })
    unpackStored(join(project, "stored"))
    writeExampleModules(project)
    symlinkSync(checkout, prepareProject(project, checkout))
    return await use(project)
  } finally {
    rmSync(project, { recursive: true, force: true })
  }
}
