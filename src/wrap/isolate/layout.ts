import type { FileSystem } from "@effect/platform/FileSystem"
import { InvalidInput } from "../../core/errors/errors.ts"
import { folderOf, isAbsolute, segmentsOf } from "../../core/files/paths.ts"
import { isWindows } from "../../core/hooks/windows.ts"
import type { Plan } from "../plan.ts"
import { spellNames } from "../windows/fileNames.ts"

/** An entry of `copy` or `link`, or something inside one. `path` is absolute or relative to `cwd`. */
export interface IsolateEntry {
  readonly how: "copy" | "link"
  readonly path: string
}

/** A place in the run's folder that the options name, or that lies on the way to one. */
export interface Place {
  readonly name: string
  /** Relative to the run's folder, which is itself ".". */
  readonly path: string
  readonly children: Map<string, Place>
  /** Whether names that differ in letter case are one child, which keeps its first spelling. */
  readonly ignoresCase: boolean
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

const findChild = ({ children, ignoresCase }: Place, name: string): Place | undefined =>
  children.get(ignoresCase ? name.toUpperCase() : name)

const addChild = ({ children, ignoresCase, path }: Place, name: string): Place => {
  const child: Place = { name, path: childPath(path, name), children: new Map(), ignoresCase }
  children.set(ignoresCase ? name.toUpperCase() : name, child)
  return child
}

const placeAt = (top: Place, names: ReadonlyArray<string>): Place => {
  if (names.length > MOST_LEVELS) throw tooDeep(names.join("/"))
  return names.reduce((place, name) => findChild(place, name) ?? addChild(place, name), top)
}

const addSource = (top: Place, how: IsolateEntry["how"], path: string): void => {
  const inside = staysInside(path)
  const names = inside ? segmentsOf(path) : segmentsOf(path).slice(-1)
  if (path === "" || !inside && ((names[0] ?? "..") === ".." || folderOf(path) === path)) {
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
export const layoutOf = (fs: FileSystem, given: Plan): Place => {
  const plan = spellNames(fs, given)
  const top: Place = { name: ".", path: ".", children: new Map(), ignoresCase: isWindows(fs) }
  for (const name of plan.outputFiles) placeAt(top, segmentsOf(name)).role = "output"
  for (const name of plan.parameterFiles) placeAt(top, segmentsOf(name)).role = "parameter"
  for (const how of ["copy", "link"] as const) for (const path of plan.isolate?.[how] ?? []) addSource(top, how, path)
  return top
}

/** Whether `path` means something in the run's folder: a run file, or a thing that is copied or linked. */
export const isProvided = (top: Place, path: string): boolean => {
  if (!staysInside(path)) return false
  let place: Place | undefined = top
  for (const name of segmentsOf(path)) {
    if (place.source !== undefined || place.role !== undefined) return true
    place = findChild(place, name)
    if (place === undefined) return false
  }
  return true
}
