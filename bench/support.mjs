import { spawn } from "node:child_process"
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { createInterface } from "node:readline"

/** The Python of the baselines. */
export const python = process.env.PYTHON ?? "/usr/bin/python3"

export const median = (values) => {
  const sorted = [...values].sort((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

/** A temporary folder that goes when the process exits. */
export const scratchFolder = () => {
  const folder = mkdtempSync(join(tmpdir(), "partialwrap-bench-"))
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** The milliseconds that `work` takes. */
export const timed = async (work) => {
  const start = performance.now()
  await work()
  return performance.now() - start
}

/** A long-lived process that answers each line with a number, so that its start-up is not measured. */
export const contestant = (command, args, options = {}) => {
  const child = spawn(command, args, { stdio: ["pipe", "pipe", "inherit"], ...options })
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]()
  const ask = async (line) => {
    child.stdin.write(`${line}\n`)
    const { done, value } = await lines.next()
    if (done) throw new Error(`${command} ${args.join(" ")} ended without an answer`)
    return Number(value)
  }
  return { ask, end: () => child.stdin.end() }
}

/** Takes each measurement once a round, in rotating order, so that a noisy machine treats all alike. */
export const interleave = async (measures, { rounds, warmUp = 1 }) => {
  const names = Object.keys(measures)
  const samples = Object.fromEntries(names.map((name) => [name, []]))
  for (let round = 0; round < warmUp + rounds; round++) {
    for (let turn = 0; turn < names.length; turn++) {
      const name = names[(turn + round) % names.length]
      const sample = await measures[name]()
      if (round >= warmUp) samples[name].push(sample)
    }
  }
  return samples
}

/** The median of the rounds' own ratios. */
export const ratio = (samples, baseline) => median(samples.map((sample, round) => sample / baseline[round]))

export const printMedians = (samples, unit) => {
  for (const [name, values] of Object.entries(samples)) {
    console.log(`${name.padEnd(56)} ${median(values).toFixed(2).padStart(10)} ${unit}`)
  }
}

/** Prints a figure beside its target. A miss fails the benchmark. */
export const target = (name, value, { atLeast = -Infinity, atMost = Infinity }) => {
  const holds = value >= atLeast && value <= atMost
  const bound = atMost < Infinity ? `at most ${atMost}` : `at least ${atLeast}`
  console.log(`${name.padEnd(56)} ${value.toFixed(2).padStart(10)}  ${bound}: ${holds ? "holds" : "MISSED"}`)
  if (!holds) process.exitCode = 1
}
