import * as Effect from "effect/Effect"
import type { FileError } from "../../../../core/errors/errors.ts"
import type { Deflate } from "../../../../core/hooks/deflater.ts"
import type { Filter } from "../read/dataset.ts"
import type { Hdf5File, Reading } from "../read/Hdf5File.ts"
import { applyFilters } from "./filters.ts"
import type { Extent, Space } from "./Space.ts"
import { StringHeap } from "./StringHeap.ts"

/** The memory for pieces that are partly written, in all variables together. Further ones wait on disk. */
const CACHE_BYTES = 1 << 26
/** Chunks are packed side by side, which a platform may do on other threads. */
const MOST_PACKING = 4
const MOST_PACKING_BYTES = 1 << 25

/** A chunk on its way through the filters. */
interface Packing {
  readonly size: number
  readonly result: Promise<Uint8Array>
  readonly store: (bytes: Uint8Array) => Reading<void>
}

/** What a `Workshop` is made of. */
export interface Equipment {
  /** The file as it was on opening. */
  readonly file: Hdf5File
  readonly space: Space
  readonly nodeCapacity: number
  /** Whether it is the user's own file, which has to be sound at every moment, and not a temporary one. */
  readonly isLive: boolean
  readonly deflate: Deflate
  /** Makes a temporary file. */
  readonly openScratch: Effect.Effect<Space, FileError>
}

/** What the writers of a file's variables share. */
export class Workshop {
  readonly file: Hdf5File
  readonly space: Space
  readonly nodeCapacity: number
  readonly isLive: boolean
  readonly strings: StringHeap
  /** The bytes that the cache has left. */
  cacheRoom = CACHE_BYTES
  private scratchSpace: Space | undefined
  private readonly packing: Array<Packing> = []
  private readonly retired: Array<Extent> = []

  constructor(private readonly equipment: Equipment) {
    this.file = equipment.file
    this.space = equipment.space
    this.nodeCapacity = equipment.nodeCapacity
    this.isLive = equipment.isLive
    this.strings = new StringHeap(this.space, this.file.widths)
  }

  /** Room on disk for the chunks that the cache cannot hold. */
  *scratch(): Reading<Space> {
    if (this.scratchSpace === undefined) {
      yield Effect.map(this.equipment.openScratch, (space) => void (this.scratchSpace = space))
    }
    return this.scratchSpace!
  }

  /** Starts the filters on a chunk. `store` gets the result later, in the order of these calls. */
  *pack(chunk: Uint8Array, filters: ReadonlyArray<Filter>, store: Packing["store"]): Reading<void> {
    const result = applyFilters(chunk, filters, this.equipment.deflate)
    // After a failure or an interruption, nobody waits for it.
    result.catch(() => {})
    this.packing.push({ size: chunk.length, result, store })
    const bytesPacking = (): number => this.packing.reduce((bytes, { size }) => bytes + size, 0)
    while (this.packing.length > MOST_PACKING || bytesPacking() > MOST_PACKING_BYTES) yield* this.storeOldest()
  }

  /** Stores all that is being packed. */
  *finishPacking(): Reading<void> {
    while (this.packing.length > 0) yield* this.storeOldest()
  }

  /** Gives up the room of a chunk that is being replaced. A live file needs it until its index has changed. */
  retire(extent: Extent): void {
    if (this.isLive) this.retired.push(extent)
    else this.space.release(extent)
  }

  /** To be called once the file's indexes refer to no retired chunk. */
  releaseRetired(): void {
    for (const extent of this.retired.splice(0).sort((a, b) => a.address - b.address)) this.space.release(extent)
  }

  private *storeOldest(): Reading<void> {
    const { result, store } = this.packing.shift()!
    let bytes: Uint8Array | undefined
    yield Effect.promise(async () => void (bytes = await result))
    yield* store(bytes!)
  }
}
