import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { InvalidInput } from "../../core/errors/errors.ts"
import { exists } from "../../core/files/entries.ts"
import { folderOf, pathKey, resolveIn, withPid } from "../../core/files/paths.ts"
import { withIntactTemplate } from "../files/inPlace.ts"
import { copyTree, makeCopy, makeFolder, realPathOf, type Step, typeOf, usersEntries } from "./copyTree.ts"
import { childPath, collision, describeSource, type IsolateEntry, type Place } from "./layout.ts"
import { makeLink } from "./link.ts"

/** The two ends of the work. Both paths are absolute. */
export interface Site {
  readonly fs: FileSystem
  readonly cwd: string
  readonly folder: string
  readonly pid: number | undefined
}

const inside = ({ how, path }: IsolateEntry, name: string): IsolateEntry => ({ how, path: childPath(path, name) })

const unusable = (site: Site, source: IsolateEntry, fault: string): InvalidInput =>
  new InvalidInput({ message: `${describeSource(source)} ${fault} (cwd is ${site.cwd}). Correct it, or leave it out.` })

const realRoot = ({ folder, fs }: Site): Step<string> => realPathOf(fs, folderOf(folder))

const copyTemplate = (site: Site, place: Place, source: IsolateEntry | undefined): Step => {
  const { cwd, folder, fs } = site
  const copyOr = (path: string, otherwise: () => Step): Step => {
    const from = resolveIn(cwd, path)
    const copy = (found: boolean): Step => found ? makeCopy(fs, from, resolveIn(folder, place.path)) : otherwise()
    return withIntactTemplate(fs, from, Effect.flatMap(exists(fs, from), copy))
  }
  const fromCwd = (): Step => copyOr(place.path, () => Effect.void)
  if (source === undefined || source.path === place.path) return fromCwd()
  return copyOr(source.path, source === place.source ? () => unusable(site, source, "does not exist") : fromCwd)
}

/** Provides the entries of a folder that the options do not name. */
const provideOthers = (site: Site, place: Place, source: IsolateEntry): Step =>
  Effect.gen(function*() {
    const { fs } = site
    const from = resolveIn(site.cwd, source.path)
    const names = new Set(yield* usersEntries(fs, from))
    const taken = new Set<string>()
    const takenInAnyCase = new Set<string>()
    for (const child of place.children.values()) {
      const { name } = child
      const own = inside(source, name)
      if (child.source !== undefined && child.source.path !== own.path && names.has(name)) {
        return yield* collision(own, child.source, child.path)
      }
      taken.add(name).add(withPid(name, site.pid))
      // Found but not listed: the file system ignores case, and the listing spells it another way.
      if (!names.has(name) && (yield* exists(fs, resolveIn(from, name)))) takenInAnyCase.add(name.toLowerCase())
    }
    const root = yield* realRoot(site)
    const real = yield* realPathOf(fs, from)
    for (const name of names) {
      if (
        taken.has(name) || takenInAnyCase.has(name.toLowerCase()) || pathKey(resolveIn(real, name)) === pathKey(root)
      ) continue
      const [original, to] = [resolveIn(real, name), resolveIn(site.folder, childPath(place.path, name))]
      yield* source.how === "link"
        ? makeLink(fs, original, to, realRoot(site))
        : copyTree(fs, original, to, root, [real])
    }
  })

const provideChildren = (site: Site, place: Place, source: IsolateEntry | undefined): Step =>
  Effect.forEach(place.children.values(), (child) => furnish(site, child, source && inside(source, child.name)), {
    discard: true
  })

const provideFolder = (site: Site, place: Place, source: IsolateEntry | undefined): Step => {
  const children = provideChildren(site, place, source)
  const content = source === undefined ? children : Effect.zipRight(provideOthers(site, place, source), children)
  return place.path === "."
    ? content
    : Effect.zipRight(makeFolder(site.fs, resolveIn(site.folder, place.path)), content)
}

const provideSource = (site: Site, place: Place, source: IsolateEntry): Step =>
  Effect.flatMap(typeOf(site.fs, resolveIn(site.cwd, source.path)), (type) => {
    if (type === undefined) {
      return source === place.source ? unusable(site, source, "does not exist") : provideFolder(site, place, undefined)
    }
    // Never a link, or what is written below it would land among the originals.
    if (place.children.size > 0 || place.path === ".") {
      return type === "Directory"
        ? provideFolder(site, place, source)
        : unusable(site, source, `is no folder, but other files of the run lie in "${place.path}"`)
    }
    const [from, to] = [resolveIn(site.cwd, source.path), resolveIn(site.folder, place.path)]
    if (source.how === "link") return makeLink(site.fs, from, to, realRoot(site))
    if (type === "File") return makeCopy(site.fs, from, to)
    return type === "Directory"
      ? Effect.flatMap(realRoot(site), (root) => copyTree(site.fs, from, to, root))
      : unusable(site, source, `is a ${type}, which cannot be copied`)
  })

/** Fills `place` in the run's folder. `inherited` is its counterpart in a copied or linked folder above it. */
export const furnish = (site: Site, place: Place, inherited?: IsolateEntry): Step => {
  const source = place.source ?? inherited
  if (place.role === "parameter") return copyTemplate(site, place, source)
  if (place.role === "output" || source === undefined) {
    return place.children.size === 0 ? Effect.void : provideFolder(site, place, undefined)
  }
  return provideSource(site, place, source)
}
