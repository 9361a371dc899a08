import { CommandExecutor, makeExecutor } from "@effect/platform/CommandExecutor"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Config from "effect/Config"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput } from "../../core/errors/errors.ts"
import { cluster } from "../../wrap/cluster.ts"
import { settingsOf, type SlurmOptions } from "./options.ts"
import { makePoller } from "./poller.ts"
import { start } from "./start.ts"
import { cancelByName } from "./submit.ts"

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
      const site = { local, settings, fs: yield* FileSystem, watch: yield* makePoller(local, settings.pollMillis) }
      const executor: CommandExecutor = makeExecutor((command) => start(site, executor, command))
      const cancel = (spool: string): Effect.Effect<void> => cancelByName(site, spool)
      return cluster.offer(executor, { latencyMillis: settings.latencyMillis, local, cancel })
    })
  )
