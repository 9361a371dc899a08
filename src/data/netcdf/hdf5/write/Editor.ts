// Changes the values of an HDF5 file where it lies, in memory that does not grow with it. Each step leaves a sound file:
// 1. Chunks, strings and new nodes of indexes go to free room.
// 2. The superblock takes that room in.
// 3. The indexes get the chunks, from the top down. What lies past a variable's shape does not show.
// 4. The headers get the new shapes.
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Scope from "effect/Scope"
import { type FileError, fileError, refuse } from "../../../../core/errors/errors.ts"
import { type OpenedFile, openForSmallCalls, resize, stagedFile } from "../../../../core/files/handles.ts"
import { deflater } from "../../../../core/hooks/deflater.ts"
import { Platform } from "../../../../core/hooks/Hook.ts"
import type { NdArray } from "../../../array/NdArray.ts"
import type { CodecError, Slab, VariablePath } from "../../codec.ts"
import type { Place } from "../read/chunkIndex.ts"
import { Hdf5File, type Reading } from "../read/Hdf5File.ts"
import { readHeader } from "../read/header.ts"
import { type DatasetNode, type GroupNode, readObjects } from "../read/objects.ts"
import { variableNodesOf } from "../read/open.ts"
import { readSuperblock } from "../read/superblock.ts"
import { HeaderEditor } from "./HeaderEditor.ts"
import { type Change, type Logbook, makePatcher, type Patcher } from "./Patcher.ts"
import { Space } from "./Space.ts"
import { openSuperblock, type Superblock } from "./Superblock.ts"
import { VariableWriter } from "./VariableWriter.ts"
import { Workshop } from "./Workshop.ts"

/** Indexes are saved and forgotten when they hold more memory than this. */
const MOST_INDEX_BYTES = 1 << 24
/** Looking at their size takes time for each variable, so it is done after so many writes or cells. */
const [WRITES_PER_LOOK, CELLS_PER_LOOK] = [1 << 10, 1 << 16]

/** An HDF5 file that is open for writing. Calls must not overlap, and after a failure none may follow. */
export class Editor {
  private readonly nodes: ReadonlyMap<string, DatasetNode>
  // By the address of the header, as a dataset may have two names.
  private readonly headers = new Map<number, HeaderEditor>()
  private readonly writers = new Map<number, VariableWriter>()
  private workSinceLook = 0
  /** The file's structures may refer to what lies before this. */
  private savedEnd: number

  constructor(
    readonly workshop: Workshop,
    readonly root: GroupNode,
    private readonly superblock: Superblock,
    private readonly patch: Patcher,
    private readonly resizeTo: (end: number) => Effect.Effect<void, FileError>
  ) {
    this.nodes = new Map(variableNodesOf(root))
    this.savedEnd = workshop.space.end
  }

  *writerOf(path: VariablePath): Reading<VariableWriter> {
    const name = path.join("/")
    const { address, content } = this.nodes.get(name) ?? refuse(`There is no variable ${name} that can be written.`)
    if (!this.writers.has(address)) {
      const header = yield* this.headerAt(address)
      this.writers.set(address, yield* VariableWriter.open(this.workshop, name, content!, header))
    }
    return this.writers.get(address)!
  }

  *write(path: VariablePath, slab: Slab, values: NdArray): Reading<void> {
    yield* (yield* this.writerOf(path)).write(slab, values)
    this.workSinceLook += 1 / WRITES_PER_LOOK + values.size / CELLS_PER_LOOK
    if (this.workshop.isLive || this.workSinceLook < 1) return
    this.workSinceLook = 0
    const held = [...this.writers.values()].reduce((sum, { pieces }) => sum + (pieces?.store.tree?.bytesHeld ?? 0), 0)
    if (held > MOST_INDEX_BYTES) yield* this.save()
  }

  /** A dataset's shape, with what has been written. */
  shapeOf({ address, space }: DatasetNode): ReadonlyArray<number> {
    return this.writers.get(address)?.shape ?? space.shape
  }

  /** Makes the file show the chunks that were stored so far, and gives these datasets new shapes. */
  *save(shapes: ReadonlyMap<number, ReadonlyArray<number>> = new Map()): Reading<void> {
    const { space, strings } = this.workshop
    const nodes: Array<Array<Change>> = []
    for (const { pieces } of this.writers.values()) {
      for (const change of pieces === undefined ? [] : yield* pieces.store.save()) nodes.push([change])
    }
    const layouts = this.takeHeaderChanges()
    for (const [address, shape] of shapes) (yield* this.headerAt(address)).setShape(shape)
    const lengths = this.takeHeaderChanges()
    yield* strings.flush()
    yield* space.flush()
    yield this.resizeTo(space.end)
    this.savedEnd = space.end
    yield this.patch([this.superblock.endAt(space.end), ...nodes, layouts, lengths])
  }

  /** Stores all that waits, and completes the file. `longer` has shapes for datasets whose new cells need nothing. */
  *finish(longer: ReadonlyMap<number, ReadonlyArray<number>> = new Map()): Reading<void> {
    const { space } = this.workshop
    // Chunks that the next append will replace come last, where their room can be used again.
    yield* this.closePieces((writer, place) => !writer.willMove(place))
    yield* this.closePieces(() => true)
    for (const { pieces } of this.writers.values()) if (pieces !== undefined) yield* pieces.fillLacking()
    const grown = [...this.writers].filter(([, { dataset, shape }]) => shape !== dataset.shape)
    yield* this.save(new Map([...grown.map(([address, { shape }]) => [address, shape] as const), ...longer]))

    this.workshop.releaseRetired()
    if (space.end === this.savedEnd) return
    // The values are in the file by now, so this is no reason to fail.
    yield Effect.ignore(Effect.zipRight(this.patch([this.superblock.endAt(space.end)]), this.resizeTo(space.end)))
  }

  /** After a failure, gives back the room of what was not saved. */
  abandon(): Effect.Effect<void> {
    return Effect.ignore(this.resizeTo(this.savedEnd))
  }

  private *closePieces(which: (writer: VariableWriter, place: Place) => boolean): Reading<void> {
    for (const writer of this.writers.values()) {
      if (writer.pieces !== undefined) yield* writer.pieces.closeAll((place) => which(writer, place))
    }
    yield* this.workshop.finishPacking()
  }

  private *headerAt(address: number): Reading<HeaderEditor> {
    const { file } = this.workshop
    if (!this.headers.has(address)) {
      this.headers.set(address, new HeaderEditor(yield* readHeader(file, address), file.widths))
    }
    return this.headers.get(address)!
  }

  private takeHeaderChanges(): Array<Change> {
    return [...this.headers.values()].flatMap((header) => header.takeChanges())
  }
}

const openScratch = Effect.fnUntraced(function*(beside: string) {
  const { temporary } = yield* stagedFile(beside)
  const { handle } = yield* Effect.mapError(
    openForSmallCalls(temporary, "r+"),
    ({ cause }) => fileError("write", beside)(cause)
  )
  return new Space(handle, beside, 0)
})

/** With a `logbook` the file is the user's own. Without one it is a temporary file, which a kill may damage. */
export const openEditor: (
  name: string,
  opened: OpenedFile,
  logbook?: Logbook
) => Effect.Effect<Editor, CodecError, FileSystem | Scope.Scope> = Effect.fnUntraced(
  function*(name, { handle, size }, logbook) {
    const [fs, scope, platform] = [yield* FileSystem, yield* Effect.scope, yield* Platform]
    const file = new Hdf5File(handle, name, size)
    const [root, superblock] = yield* file.run(function*() {
      return [yield* readObjects(file, yield* readSuperblock(file)), yield* openSuperblock(file)] as const
    })
    // An address of all ones means none.
    const lastAddress = Math.min(256 ** file.widths.address - 2, Number.MAX_SAFE_INTEGER)
    const workshop = new Workshop({
      file,
      space: new Space(handle, name, size, file.base, lastAddress),
      nodeCapacity: superblock.nodeCapacity,
      isLive: logbook !== undefined,
      deflate: deflater.of(platform),
      openScratch: Scope.extend(Effect.provideService(openScratch(name), FileSystem, fs), scope)
    })
    const patch = makePatcher(handle, name, file.base, logbook)
    return new Editor(workshop, root, superblock, patch, (end) => resize(handle, name, file.base + end))
  }
)
