import { InvalidInput } from "../../core/errors/errors.ts"
import { isAbsolute, segmentsOf } from "../../core/files/paths.ts"
import type { IsolatePlan, Plan } from "../plan.ts"

/** An entry of `copy` or `link`, or something inside one. `path` is absolute or relative to `cwd`. */
export interface IsolateEntry {
  readonly how: "copy" | "link"
  readonly path: string
}

/** A place in the run's folder that the options name, or that lies on the way to one. */
export interface Place {
  /** Relative to the run's folder, which is itself ".". */
  readonly path: string
  readonly children: Map<string, Place>
  source?: IsolateEntry
  role?: "parameter" | "output"
}

export const MOST_LEVELS = 64

export const staysInside = (path: string): boolean => !isAbsolute(path) && !segmentsOf(path).includes("..")

export const childPath = (folder: string, name: string): string => folder === "." ? name : `${folder}/${name}`

export const describeSource = ({ how, path }: IsolateEntry): string => `isolate.${how} "${path}"`

export const collision = (first: IsolateEntry, second: IsolateEntry, place: string): InvalidInput =>
  new InvalidInput({
    message: `${describeSource(first)} and ${describeSource(second)} would both be "${place}" in the run's folder. `
      + "Leave one out, or rename it."
  })

export const tooDeep = (path: string): InvalidInput =>
  new InvalidInput({ message: `${path} lies more than ${MOST_LEVELS} folders deep. Link a folder above it instead.` })

const placeAt = (top: Place, names: ReadonlyArray<string>): Place => {
  if (names.length > MOST_LEVELS) throw tooDeep(names.join("/"))
  return names.reduce((place, name) => {
    if (!place.children.has(name)) place.children.set(name, { path: childPath(place.path, name), children: new Map() })
    return place.children.get(name)!
  }, top)
}

const addSource = (top: Place, how: IsolateEntry["how"], path: string): void => {
  const inside = staysInside(path)
  const names = inside ? segmentsOf(path) : segmentsOf(path).slice(-1)
  if (path === "" || !inside && (names[0] ?? "..") === "..") {
    throw new InvalidInput({ message: `${describeSource({ how, path })} must end in the name of a file or folder.` })
  }
  const place = placeAt(top, names)
  const source = { how, path: inside ? place.path : path }
  if (place.source !== undefined && (place.source.how !== how || place.source.path !== source.path)) {
    throw collision(place.source, source, place.path)
  }
  place.source = source
}

/** What the options ask of a run's folder, as a tree. Throws `InvalidInput`. */
export const layoutOf = (plan: Plan, isolate: IsolatePlan): Place => {
  const top: Place = { path: ".", children: new Map() }
  for (const name of plan.outputFiles) placeAt(top, segmentsOf(name)).role = "output"
  for (const name of plan.parameterFiles) placeAt(top, segmentsOf(name)).role = "parameter"
  for (const how of ["copy", "link"] as const) for (const path of isolate[how]) addSource(top, how, path)
  return top
}

/** Whether `path` means something in the run's folder: a run file, or a thing that is copied or linked. */
export const isProvided = (top: Place, path: string): boolean => {
  if (!staysInside(path)) return false
  let place: Place | undefined = top
  for (const name of segmentsOf(path)) {
    if (place.source !== undefined || place.role !== undefined) return true
    place = place.children.get(name)
    if (place === undefined) return false
  }
  return true
}
