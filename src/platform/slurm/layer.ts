import { CommandExecutor, makeExecutor } from "@effect/platform/CommandExecutor"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Config from "effect/Config"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput } from "../../core/errors/errors.ts"
import { cluster } from "../../wrap/cluster.ts"
import { cancelByName } from "./batch.ts"
import { makeCancel } from "./cancel.ts"
import { readVariables, sortVariables } from "./environment.ts"
import { makeNotices } from "./notices.ts"
import { settingsOf, type SlurmOptions } from "./options.ts"
import { makePoller } from "./poller.ts"
import { makePersist } from "./setbacks.ts"
import type { Site } from "./site.ts"
import { start } from "./start.ts"

/**
 * Runs each command on a Slurm cluster: as a step inside an allocation, and as a batch job outside one. Slurm's own
 * commands go through the executor below: `layer(options).pipe(Layer.provideMerge(NodePlatform.layer))`.
 */
export const layer = (
  options: SlurmOptions = {}
): Layer.Layer<CommandExecutor, InvalidInput, CommandExecutor | FileSystem> =>
  Layer.scoped(
    CommandExecutor,
    Effect.gen(function*() {
      const detected = yield* Effect.orElseSucceed(Config.string("SLURM_JOB_ID"), () => undefined)
      const settings = yield* attempt(() => settingsOf(options, detected), InvalidInput)
      const local = yield* CommandExecutor
      const notices = makeNotices()
      const site: Site = {
        local,
        fs: yield* FileSystem,
        settings,
        inherited: sortVariables(yield* readVariables, settings.allocation),
        notices,
        persist: makePersist(notices, settings.pollMillis),
        watch: yield* makePoller(local, notices, settings.pollMillis),
        // With a line of its own, since a job to be cancelled may be what the submissions wait for.
        cancel: yield* makeCancel(local, makePersist(notices, settings.pollMillis)),
        firstStep: { turn: yield* Effect.makeSemaphore(1), hasStarted: false }
      }
      const executor: CommandExecutor = makeExecutor((command) => start(site, executor, command))
      const cancel = (spool: string): Effect.Effect<boolean> => cancelByName(site, spool)
      return cluster.offer(executor, { latencyMillis: settings.latencyMillis, local, cancel })
    })
  )
