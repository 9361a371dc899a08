// The launcher of /node in a plain loop: what is left when Effect, the locks and all checks are taken away.
import { Command } from "@effect/platform"
import { Stream } from "effect"
import assert from "node:assert"
import { readFileSync, unlinkSync, writeFileSync } from "node:fs"
import { createInterface } from "node:readline"
import { loadLibc } from "../../dist/platform/node/process/libc.js"
import { NativeChild } from "../../dist/platform/node/process/NativeChild.js"
import { Poller } from "../../dist/platform/node/process/Poller.js"
import { Spawner } from "../../dist/platform/node/process/Spawner.js"
import { timed } from "../support.mjs"

const libc = loadLibc()
const [spawner, poller] = [new Spawner(libc), Poller.open(libc)]
const command = Command.stdin(Command.make("./model"), Stream.empty)

const run = async (value) => {
  writeFileSync("params.txt", [value, 1, 2].map((number) => `${number.toExponential(14)}\n`).join(""))
  const child = new NativeChild(libc, poller, spawner.spawn(command))
  await new Promise((resolve) => child.onEnd(resolve))
  child.closePipes()
  assert.equal(Number(readFileSync("out.txt", "utf8")), value * value + 5)
  unlinkSync("params.txt")
  unlinkSync("out.txt")
}

for await (const line of createInterface({ input: process.stdin })) {
  const elapsed = await timed(async () => {
    for (let value = 0; value < Number(line); value++) await run(value)
  })
  console.log(elapsed / Number(line))
}
