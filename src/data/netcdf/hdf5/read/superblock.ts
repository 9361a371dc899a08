import { UnreadableContent } from "../../../../core/errors/errors.ts"
import { damaged, unsupported } from "./Cursor.ts"
import type { Hdf5File, Reading } from "./Hdf5File.ts"

const SIGNATURE = "\x89HDF\r\n\x1a\n"

/** The superblock comes first, or after a user block of 512 bytes times a power of two. */
function* findSuperblock(file: Hdf5File): Reading<number> {
  for (let at = 0; at + SIGNATURE.length <= file.size; at = Math.max(512, 2 * at)) {
    if (String.fromCharCode(...yield* file.bytes(at, SIGNATURE.length)) === SIGNATURE) return at
  }
  throw new UnreadableContent({ reason: "This is neither a netCDF nor an HDF5 file." })
}

/** Tells `file` its base and widths, and gives the address of the root group. */
export function* readSuperblock(file: Hdf5File): Reading<number> {
  file.base = yield* findSuperblock(file)
  const start = (yield* file.peek(0, 128)).skip(SIGNATURE.length)
  const version = start.uint(1)
  if (version > 3) unsupported(`an HDF5 superblock of version ${version}`)
  if (version < 2) start.skip(4)
  file.widths = { address: start.uint(1), length: start.uint(1) }
  if (!Object.values(file.widths).every((width) => [2, 4, 8].includes(width))) damaged("its superblock makes no sense")
  const fields = file.over(start.skip([9, 13, 1, 1][version]).take(start.left))
  const [base, , end] = [fields.address(), fields.address(), fields.address()]
  if (version >= 2) yield* file.checked(0, 12 + 4 * file.widths.address, SIGNATURE)
  else fields.skip(file.widths.address + file.widths.length)
  const expected = end - base + file.base
  if (expected > file.size) {
    const reason = `The file is cut short: it has ${file.size} of ${expected} bytes. Copy or make it again.`
    throw new UnreadableContent({ reason })
  }
  return fields.address()
}
