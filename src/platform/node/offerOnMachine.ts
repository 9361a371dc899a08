import type { FileSystem } from "@effect/platform/FileSystem"
import { lockKeeper } from "../../core/hooks/lockKeeper.ts"
import { directProcessTable } from "../../wrap/process/processTable.ts"
import { nodeLockKeeper } from "./lockKeeper.ts"
import { nodeProcessTable } from "./process/processTable.ts"

/** Attaches what each of our file systems offers, blocking or not, because it is this machine's. */
export const offerOnMachine = (fs: FileSystem): FileSystem =>
  lockKeeper.offer(directProcessTable.offer(fs, nodeProcessTable), nodeLockKeeper)
