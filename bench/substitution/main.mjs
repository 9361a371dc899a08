// Sets every name of a namelist, for two sizes of it.
import { Effect } from "effect"
import { subParamsNames } from "effect-partialwrap"
import * as NodePlatform from "effect-partialwrap/node"
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { interleave, printMedians, ratio, scratchFolder, target, timed } from "../support.mjs"

const file = join(scratchFolder(), "model.nml")
const substitute = (length) => () => {
  const names = Array.from({ length }, (_, index) => `parameter_${index}`)
  const values = names.map((_, index) => index / 7)
  writeFileSync(file, `&model\n${names.map((name) => `  ${name} = 1.0 ! a comment\n`).join("")}/\n`)
  return timed(() => subParamsNames(file, values, names).pipe(Effect.provide(NodePlatform.layer), Effect.runPromise))
}

const samples = await interleave(
  { "5,000 names": substitute(5000), "50,000 names": substitute(50_000) },
  { rounds: 11 }
)
printMedians(samples, "ms")
target("50,000 names : 5,000 names", ratio(samples["50,000 names"], samples["5,000 names"]), { atMost: 15 })
