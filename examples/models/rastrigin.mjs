// The Rastrigin function: 10 n + sum(x^2 - 10 cos(2 pi x)).
// Reads params.txt, one number a line, and writes out.txt. Given an argument, both names end in .<argument>.
import { existsSync, readFileSync, writeFileSync } from "node:fs"

const fail = (message) => {
  console.error(`rastrigin: ${message}`)
  process.exit(1)
}

const suffix = process.argv[2] === undefined ? "" : `.${process.argv[2]}`
if (!existsSync(`params.txt${suffix}`)) fail(`cannot open params.txt${suffix}`)
const lines = readFileSync(`params.txt${suffix}`, "utf8").split("\n").filter((line) => line.trim() !== "")
if (lines.length === 0) fail(`no parameters in params.txt${suffix}`)

let total = 0
for (const line of lines) {
  const x = Number(line)
  if (!Number.isFinite(x)) fail(`not a number: ${line}`)
  total += 10 + x ** 2 - 10 * Math.cos(2 * Math.PI * x)
}
writeFileSync(`out.txt${suffix}`, `${total}\n`)
