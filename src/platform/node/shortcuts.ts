import * as Fs from "node:fs"
import type { Shortcuts } from "../../core/hooks/shortcuts.ts"
import { IF_THERE, SMALL_BYTES } from "./fileSystemCalls.ts"
import { loadLibc } from "./process/libc.ts"

const orGiveUp =
  <Args extends Array<string | number>, A, B>(call: (...args: Args) => A, givenUp: B) => (...args: Args): A | B => {
    try {
      return call(...args)
    } catch {
      return givenUp
    }
  }

const create = (path: string, text: string): true => {
  const fd = Fs.openSync(path, "wx")
  try {
    Fs.writeFileSync(fd, text)
    return true
  } catch (error) {
    Fs.unlinkSync(path)
    throw error
  } finally {
    Fs.closeSync(fd)
  }
}

const append = (path: string, text: string): true => {
  const fd = Fs.openSync(path, Fs.constants.O_WRONLY | Fs.constants.O_APPEND)
  try {
    Fs.writeFileSync(fd, text)
    return true
  } finally {
    Fs.closeSync(fd)
  }
}

const KEEP_SIZE = 1
const LONG_WRITE_BYTES = 1 << 24

const reserve = (path: string, position: number, length: number): void => {
  const libc = length < LONG_WRITE_BYTES ? undefined : loadLibc()
  if (libc === undefined) return
  const fd = Fs.openSync(path, "r+")
  libc.fallocate(fd, KEEP_SIZE, position, length)
  Fs.closeSync(fd)
}

/** The shortcuts as synchronous calls of Node. */
export const nodeShortcuts: Shortcuts = {
  reserve: orGiveUp(reserve, undefined),
  isAbsent: orGiveUp((path: string) => Fs.lstatSync(path, IF_THERE) === undefined, false),
  realPath: orGiveUp((path: string) => Fs.realpathSync.native(path), undefined),
  create: orGiveUp(create, false),
  append: orGiveUp(append, false),
  read: orGiveUp((path: string) => Fs.readFileSync(path, "utf8"), undefined),
  // Freeing a big file's blocks takes long enough to belong in the thread pool.
  unlink: orGiveUp((path: string) => Fs.lstatSync(path).size <= SMALL_BYTES && (Fs.unlinkSync(path), true), false)
}
