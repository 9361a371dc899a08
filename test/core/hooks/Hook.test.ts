import { FileSystem } from "@effect/platform"
import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import * as InMemory from "effect-partialwrap/memory"
import * as NodePlatform from "effect-partialwrap/node"
import { privateIdentity } from "../../../src/core/hooks/privateFileSystem.ts"
import { shortcuts } from "../../../src/core/hooks/shortcuts.ts"

const derivedFrom = (fs: FileSystem.FileSystem) => [{ ...fs }, Object.create(fs), new Proxy(fs, {})]

it.effect("takes no shortcut past a file system that is derived from ours", () =>
  Effect.map(FileSystem.FileSystem, (fs) => {
    expect(shortcuts.of(fs).realPath(".")).toBeDefined()
    for (const derived of derivedFrom(fs)) expect(shortcuts.of(derived).realPath(".")).toBeUndefined()
  }).pipe(Effect.provide(NodePlatform.layer)))

it.effect("knows a file system that is derived from a private one to be the same", () =>
  Effect.map(FileSystem.FileSystem, (fs) => {
    expect(privateIdentity.of(fs)).toBeDefined()
    for (const derived of derivedFrom(fs)) expect(privateIdentity.of(derived)).toBe(privateIdentity.of(fs))
  }).pipe(Effect.provide(InMemory.layer())))
