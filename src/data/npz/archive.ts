import { UnknownName, unreadable, UnreadableContent } from "../../core/errors/errors.ts"
import { unknownName } from "../../core/errors/nearestName.ts"
import type { DType } from "../array/dtype.ts"
import type { NdArray } from "../array/NdArray.ts"
import { checkReadable, type LoadOptions, readArray } from "./decode.ts"
import type { Encoded } from "./encode.ts"
import { readHeader } from "./header.ts"
import type { Steps } from "./steps.ts"
import { type Member, readDirectory, STORED } from "./zipDirectory.ts"
import { openMember } from "./zipRead.ts"
import { type NewMember, writeZip } from "./zipWrite.ts"

/** Options of `loadz` and `parseNpz`. */
export interface LoadzOptions<Name extends string = string> extends LoadOptions {
  /** The arrays to read. By default all. */
  readonly names?: ReadonlyArray<Name> | undefined
  /** The most bytes that the compressed arrays among them may unpack to, in all. By default 4 GiB. */
  readonly maxUnpackedBytes?: number | undefined
}

/** An entry of an npz file: an array's type and shape, or the reason why it cannot be read. */
export type NpzEntry =
  & {
    readonly name: string
    /** Unpacked, with the header. */
    readonly bytes: number
    readonly compressed: boolean
  }
  & (
    | {
      readonly problem?: undefined
      readonly dtype: DType
      readonly shape: ReadonlyArray<number>
      readonly unit: string | undefined
    }
    | { readonly problem: string }
  )

const DEFAULT_UNPACKED_BYTES = 2 ** 32

const stemOf = (path: string): string => {
  let end = path.length
  while (path.endsWith(".npy", end)) end -= ".npy".length
  return path.slice(0, end)
}

/** Names lose ".npy", unless another entry has the bare name. Folders hold nothing, and are left out. */
const named = (members: ReadonlyArray<Member>): Array<readonly [string, Member]> => {
  const paths = new Set(members.map(({ path }) => path))
  return members
    .filter(({ path, size }) => size > 0 || !path.endsWith("/"))
    .map((member) => [paths.has(stemOf(member.path)) ? member.path : member.path.replace(/\.npy$/, ""), member])
}

function* reasonOr<A>(steps: Steps<A>): Steps<A | string> {
  try {
    return yield* steps
  } catch (error) {
    if (error instanceof UnreadableContent) return error.message
    throw error
  }
}

function* describe(member: Member, options: LoadOptions): Steps<Pick<NdArray, "dtype" | "shape" | "unit">> {
  const header = yield* readHeader(yield* openMember(member))
  checkReadable(header, options)
  return { dtype: header.dtype, shape: header.shape, unit: header.unit }
}

export function* listEntries(size: number, options: LoadOptions): Steps<Array<NpzEntry>> {
  const all = named((yield* readDirectory(size)).members)
  const latest = new Map(all)
  const entries: Array<NpzEntry> = []
  for (const [name, member] of all) {
    const found = latest.get(name) === member
      ? yield* reasonOr(describe(member, options))
      : "A later entry of the same name takes its place."
    const entry = { name, bytes: member.size, compressed: member.method !== STORED }
    entries.push({ ...entry, ...typeof found === "string" ? { problem: found } : found })
  }
  return entries
}

function* readMember(member: Member, options: LoadOptions): Steps<NdArray> {
  return yield* readArray(yield* openMember(member), options)
}

/** `where` names the archive in an `UnknownName`. */
export function* readArrays<Name extends string>(
  size: number,
  where: string,
  options: LoadzOptions<Name>
): Steps<Record<Name, NdArray> | UnknownName> {
  const members = new Map(named((yield* readDirectory(size)).members))
  const { maxUnpackedBytes = DEFAULT_UNPACKED_BYTES } = options
  const names = new Set<string>(options.names ?? members.keys())
  let unpacked = 0
  for (const name of names) {
    const member = members.get(name)
    if (!member) return unknownName(name, members.keys(), where)
    if (member.method !== STORED) unpacked += member.size
  }
  if (!(unpacked <= maxUnpackedBytes)) {
    unreadable(
      `The arrays unpack to ${unpacked} bytes; the limit is ${maxUnpackedBytes}. Choose fewer with the option names, ` +
        "or raise maxUnpackedBytes."
    )
  }
  const arrays: Array<readonly [string, NdArray]> = []
  for (const name of names) {
    const array = yield* reasonOr(readMember(members.get(name)!, options))
    if (typeof array !== "string") arrays.push([name, array])
    else {
      const others = names.size > 1 ? " To read the other entries, choose them with the option names." : ""
      unreadable(`The entry "${name}" cannot be read. ${array}${others}`)
    }
  }
  return Object.fromEntries(arrays) as Record<Name, NdArray>
}

/** Writes the arrays, and the other entries of an input of `oldSize` bytes. A replaced array keeps its place. */
export function* writeArrays(arrays: ReadonlyMap<string, Encoded>, isCompressed: boolean, oldSize = 0): Steps<void> {
  const old = oldSize === 0 ? undefined : yield* readDirectory(oldSize)
  const added = new Map<string, NewMember>()
  for (const [name, parts] of arrays) added.set(`${name}.npy`, { path: `${name}.npy`, parts, isCompressed })
  const kept = (old?.members ?? []).map((member) => {
    if (!member.path.endsWith(".npy") && arrays.has(member.path)) {
      unreadable(`Its entry "${member.path}", without ".npy", would hide the new array. Choose another name.`)
    }
    return added.get(member.path) ?? member
  })
  yield* writeZip(new Set([...kept, ...added.values()]), old?.comment)
}
