import { refuse } from "../../core/errors/errors.ts"
import { isIndex } from "./designator.ts"
import type { Document } from "./document.ts"
import { boundsFor, type Target } from "./lookup.ts"
import { placer, subscriptsOf } from "./placement.ts"
import { faultAt } from "./syntax.ts"
import type { Namelist, NamelistGroup } from "./types.ts"
import { finalSlot, makeResolver, type NamelistText, spend, type Variable } from "./variables.ts"

type Container = Record<string | number, unknown>

const store = (group: Container, { bounds, elements, names, unclear }: Variable, source: NamelistText): void => {
  if (unclear !== undefined) throw unclear()
  // A name, or the first index of a dimension.
  const route = names.flatMap((name, at) => [name, ...bounds[at]])
  for (const element of elements.values()) {
    const { assignment, item } = finalSlot(element)
    let dimension = 0
    const steps = route.map((step) => typeof step === "string" ? step : element.indices[dimension++] - step)
    let container = group
    steps.forEach((step, at) => {
      if (Array.isArray(container) && typeof step === "number") {
        if (step < 0) throw faultAt(source.text, assignment.start, "the section runs below the array's first index")
        spend(source, Math.max(0, step - container.length), assignment.start)
        while (container.length < step) container.push(null)
      }
      if (at === steps.length - 1) container[step] = item.literal?.value ?? null
      else {
        if (!Object.hasOwn(container, step) || container[step] === null) {
          container[step] = typeof steps[at + 1] === "number" ? [] : {}
        }
        container = container[step] as Container
      }
    })
  }
}

/** The file as plain data. Fortran names start with a letter, so none is `__proto__`. */
export const valuesOf = ({ groups, source }: Document): Namelist =>
  Object.fromEntries(groups.map(({ assignments, label }) => {
    const group: Container = {}
    const { paths, resolve } = makeResolver(assignments, source)
    for (const path of paths) store(group, resolve(path), source)
    return [label, group as NamelistGroup]
  }))

/** The numbers that a name stands for, first index fastest. A gap is an error, so that none shifts. */
export const numbersAt = (name: string, target: Target, text: string): Array<number> => {
  const { parts, variable } = target
  const bounds = boundsFor(name, target, false)
  const starts = bounds.flat()
  const asked = subscriptsOf(parts, bounds)
  const isOpenEnded = asked.some((subscript) => !isIndex(subscript) && subscript.to === undefined)
  if (variable.unclear !== undefined && isOpenEnded) throw variable.unclear()
  const pad = (indices: ReadonlyArray<number>): Array<number> => starts.map((first, at) => indices[at] ?? first)
  const elements = new Map([...variable.elements.values()].map((element) => [pad(element.indices).join(), element]))
  const last = [...elements.values()].reduce(
    (most, { indices }) => pad(indices).map((index, at) => Math.max(index, most[at])),
    starts
  )
  const subscripts = asked.map((subscript, at) =>
    isIndex(subscript)
      ? { from: subscript, to: subscript, step: 1 }
      : { from: starts[at], to: last[at], ...subscript }
  )
  const length = subscripts.reduce((size, { from, step, to }) => size * (Math.floor((to - from) / step) + 1), 1)
  const place = placer(subscripts, starts, length)
  if (typeof place === "string") return refuse(`"${name}" is an empty section.`)
  const numbers: Array<number> = []
  for (let offset = 0; offset < length; offset++) {
    const key = place(offset).join()
    const slot = elements.has(key) ? finalSlot(elements.get(key)!) : undefined
    const value = slot?.item.literal?.value
    if (value === undefined && variable.unclear !== undefined) throw variable.unclear()
    if (typeof value !== "number") {
      const what = key === "" ? name : `element (${key}) of ${name}`
      const problem = value === undefined ? "has no value" : "is not a number that a double holds"
      throw faultAt(text, (slot?.assignment ?? variable.assignments[0]).start, `${what} ${problem}`)
    }
    numbers.push(value)
  }
  return numbers
}
