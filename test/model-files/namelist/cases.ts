import * as FastCheck from "effect/FastCheck"

type Changes = Record<string, number | null | Array<number | null>>

/** The length of `x` in the random namelists. */
export const SIZE = 12

const value = FastCheck.integer({ min: 0, max: 99 })
const run = FastCheck.tuple(FastCheck.integer({ min: 1, max: 2 }), FastCheck.option(value, { freq: 4 }))
const assignment = FastCheck.record({
  form: FastCheck.constantFrom("x", "X", "x(i)", "x(i:)", "x( i:12)", "x(i:12:2)"),
  from: FastCheck.integer({ min: 1, max: 2 }),
  runs: FastCheck.array(run, { minLength: 1, maxLength: 3 }),
  separator: FastCheck.constantFrom(",", ", ", " ", ",\n  ", "\n", " ! a, 'b' /\n  ", ",\n ! c\n  ", "\t", ",\r\n"),
  after: FastCheck.constantFrom("\n", ",\n", " ", ", ", " ! x = 5\n", ", k = 7\n")
})
const change = FastCheck.oneof(
  FastCheck.array(FastCheck.option(value), { maxLength: SIZE }),
  FastCheck.record({ index: FastCheck.integer({ min: 1, max: SIZE }), value: FastCheck.option(value) })
)

/** A group that sets `x` in overlapping ways, a change to it, and the elements before and after, -1 where unset. */
export const patchCase = FastCheck.tuple(FastCheck.array(assignment, { minLength: 1, maxLength: 4 }), change).map(
  ([assignments, change]) => {
    const before = Array<number>(SIZE).fill(-1)
    const body = assignments.map(({ after, form, from, runs, separator }) => {
      const [first, step] = [form.includes("i") ? from : 1, form.endsWith(":2)") ? 2 : 1]
      runs.flatMap(([count, value]) => Array<number | null>(count).fill(value)).forEach((value, at) => {
        if (value !== null) before[first - 1 + at * step] = value
      })
      const texts = runs.map(([count, value]) => count === 1 && value !== null ? value : `${count}*${value ?? ""}`)
      return `${form.replace("i", String(from))} = ${texts.join(separator)}${after}`
    })
    return {
      text: `&g k = 7\n${body.join("")} z = 8 /\n`,
      changes: (Array.isArray(change) ? { x: change } : { [`x(${change.index})`]: change.value }) as Changes,
      before,
      after: before.map((old, at) =>
        Array.isArray(change) ? change[at] ?? -1 : at + 1 === change.index ? change.value ?? -1 : old
      )
    }
  }
)

const fraction = FastCheck.integer({ min: 0, max: 40 }).map((quarters) => quarters / 4)
const index = (max: number) => FastCheck.integer({ min: 1, max })
const step = FastCheck.oneof(
  FastCheck.record({ kind: FastCheck.constant("k" as const), value }),
  FastCheck.record({ kind: FastCheck.constant("r" as const), value: fraction }),
  FastCheck.record({ kind: FastCheck.constant("m" as const), i: index(2), j: index(2), value }),
  FastCheck.record({ kind: FastCheck.constant("record" as const), i: index(3), value: fraction }),
  FastCheck.record({ kind: FastCheck.constant("field" as const), i: index(3), value: fraction })
)
const layout = FastCheck.record({
  holds: FastCheck.shuffledSubarray(["k = 7", "m = 3*5, 4", "f(2) = 'b', 2., T"]),
  after: FastCheck.constantFrom(" ", ", ", "\n ", ",\n ", ", ! r = 3\n ", ",\n# k = 9, &h\n ", "\n#\n\n   "),
  closing: FastCheck.constantFrom("/", "\n/\n", "\n &\n", "&end\n", "\n &\n &h", "\n/\n! the end"),
  hasGroup: FastCheck.boolean(),
  lineEnd: FastCheck.constantFrom("\n", "\r\n")
})

/** A file in one of many layouts, patches that may add to it, and what a program reads after them, -1 where unset. */
export const historyCase = FastCheck.tuple(layout, FastCheck.array(step, { minLength: 1, maxLength: 6 })).map(
  ([{ after, closing, hasGroup, holds, lineEnd }, steps]) => {
    const has = (name: string) => hasGroup && holds.some((assignment) => assignment[0] === name)
    const unset = () => ["-", -1, false]
    const expected = {
      k: has("k") ? 7 : -1,
      r: -1,
      m: has("m") ? [5, 5, 5, 4] : [-1, -1, -1, -1],
      f: [unset(), has("f") ? ["b", 2, true] : unset(), unset()]
    }
    let hasRecords = has("f")
    const patches = steps.map((step): Record<string, number | Array<string | number | boolean>> => {
      if (step.kind === "k" || step.kind === "r") {
        expected[step.kind] = step.value
        return { [`g.${step.kind}`]: step.value }
      }
      if (step.kind === "m") {
        expected.m[step.i - 1 + 2 * (step.j - 1)] = step.value
        return { [`g.m(${step.i},${step.j})`]: step.value }
      }
      if (step.kind === "field" && hasRecords) {
        expected.f[step.i - 1][1] = step.value
        return { [`g.f(${step.i},2)`]: step.value }
      }
      hasRecords = true
      expected.f[step.i - 1] = ["new", step.value, true]
      return { [`g.f(${step.i})`]: ["new", step.value, true] }
    })
    const body = holds.map((assignment) => assignment + after).join("")
    const text = `# &g k = 1 /\n &${hasGroup ? "G" : "other"}${after}${body}${closing}`.replaceAll("\n", lineEnd)
    return { text, patches, expected }
  }
)
