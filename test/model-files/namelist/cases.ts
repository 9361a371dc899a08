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
