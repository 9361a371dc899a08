import { UnreadableContent } from "../../../../core/errors/errors.ts"
import { NONE, type Widths } from "../read/Cursor.ts"
import type { Hdf5File, Reading } from "../read/Hdf5File.ts"
import { bodyOf, type Header, readHeader } from "../read/header.ts"
import { putUint, withChecksum } from "./fields.ts"
import { HeaderEditor } from "./HeaderEditor.ts"
import type { Change } from "./Patcher.ts"

const VERSION_AT = 8
/** By version: where the addresses start. They are the base, one that differs by version, and the end of the file. */
const ADDRESSES_AT = [24, 28, 12, 12]
/** In version 3, whether a program has the file open for writing. */
const STATUS_AT = 11
/** Half of the entries in a node of a chunk tree, and where version 1 says so. */
const [USUAL_HALF, HALF_AT] = [32, 24]
/** The messages of the superblock's extension that matter here. */
const [TREE_SIZES, FILE_SPACE] = [19, 23]
/** In version 1 of that message, whether the file keeps lists of its free room. */
const KEEPS_LISTS_AT = 2

/** What a writer needs of the superblock (section II.A of the HDF5 specification). */
export interface Superblock {
  /** The entries in a node of a chunk tree. */
  readonly nodeCapacity: number
  /** What has to change for the file to end at this address. */
  readonly endAt: (end: number) => Array<Change>
}

/** HDF5 takes it that such lists lie at the end of the file, so it has to forget them once something follows. */
const dropFreeLists = (extension: Header, editor: HeaderEditor, widths: Widths): void => {
  const stored = extension.find(({ kind }) => kind === FILE_SPACE)?.body
  if (stored?.[0] !== 1 || stored[KEEPS_LISTS_AT] === 0) return
  const body = editor.edit(FILE_SPACE)
  body[KEEPS_LISTS_AT] = 0
  // After three settings comes where the file ended without the lists, which HDF5 would cut it back to.
  putUint(body, KEEPS_LISTS_AT + 3 + 2 * widths.length, widths.address, NONE)
}

/** `readSuperblock` must have checked it. */
export function* openSuperblock(file: Hdf5File): Reading<Superblock> {
  const width = file.widths.address
  const [version] = yield* file.bytes(VERSION_AT, 1)
  const start = ADDRESSES_AT[version]
  let saved = (yield* file.bytes(0, start + 4 * width)).slice()
  if (version === 3 && saved[STATUS_AT] !== 0) {
    const reason = "Another program is writing to it. If that has ended, clear its mark with `h5clear -s`."
    throw new UnreadableContent({ reason })
  }
  const addresses = file.over(saved).skip(start)
  const [base, extensionAddress] = [addresses.address(), addresses.address()]
  const extension = version < 2 || extensionAddress === NONE ? [] : yield* readHeader(file, extensionAddress)
  const half = version === 1 ? file.over(saved).skip(HALF_AT) : (yield* bodyOf(file, extension, TREE_SIZES))?.skip(1)
  const editor = new HeaderEditor(extension, file.widths)
  dropFreeLists(extension, editor, file.widths)

  const asStored = (bytes: Uint8Array): Uint8Array => version < 2 ? bytes : withChecksum(bytes)
  const endAt = (end: number): Array<Change> => {
    const before = asStored(saved)
    saved = saved.slice()
    putUint(saved, start + 2 * width, width, base + end)
    return [...editor.takeChanges(), { address: 0, before, after: asStored(saved) }]
  }
  return { nodeCapacity: 2 * (half?.uint(2) ?? USUAL_HALF), endAt }
}
