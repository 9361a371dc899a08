// Adds the arrays <prefix>0, <prefix>1 and so on to a file, one update each, once a line comes on the standard input.
import { Effect } from "effect"
import { once } from "node:events"
import { layer } from "../../../src/node.ts"
import { updatez } from "../../../src/npz.ts"

const [file, prefix, count] = process.argv.slice(2)
console.log("ready")
await once(process.stdin, "data")
for (let at = 0; at < Number(count); at++) {
  await Effect.runPromise(Effect.provide(updatez(file, { [`${prefix}${at}`]: at }), layer))
}
