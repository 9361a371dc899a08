import * as Either from "effect/Either"
import { createRequire } from "node:module"
import process from "node:process"
import { isMainThread } from "node:worker_threads"

type Call = (...args: Array<unknown>) => number

/** The little of koffi that is used. Declared here, because the package is optional. */
interface Koffi {
  load(library: string | null): { func(prototype: string): Call; symbol(name: string, type: string): unknown }
  decode(pointer: unknown, offset: number, type: string): unknown
  readonly node: {
    poll(fd: number, events: { readable: boolean }, callback: () => void): { ref(): void; unref(): void }
  }
}

const prototypes = {
  spawn: "int posix_spawnp(void *, const char *, void *, void *, const char **, void *)",
  initAttributes: "int posix_spawnattr_init(void *)",
  setFlags: "int posix_spawnattr_setflags(void *, short)",
  setDefaultSignals: "int posix_spawnattr_setsigdefault(void *, void *)",
  setSignalMask: "int posix_spawnattr_setsigmask(void *, void *)",
  initActions: "int posix_spawn_file_actions_init(void *)",
  destroyActions: "int posix_spawn_file_actions_destroy(void *)",
  addDup2: "int posix_spawn_file_actions_adddup2(void *, int, int)",
  addChdir: "int posix_spawn_file_actions_addchdir_np(void *, const char *)",
  pipe: "int pipe2(void *, int)",
  read: "long read(int, void *, size_t)",
  close: "int close(int)",
  setStatusFlags: "int fcntl(int, int, int)",
  kill: "int kill(int, int)",
  getSession: "int getsid(int)",
  waitpid: "int waitpid(int, void *, int)",
  syscall: "long syscall(long, long, long)",
  addressOf: "uintptr_t memmove(void *, void *, size_t)",
  compare: "int memcmp(void *, void *, size_t)",
  madvise: "int madvise(uintptr_t, size_t, int)",
  fallocate: "int fallocate(int, int, long, long)",
  epollCreate: "int epoll_create1(int)",
  epollControl: "int epoll_ctl(int, int, int, void *)",
  epollWait: "int epoll_wait(int, void *, int, int)"
} as const

/** Functions of the C library. They return -1 on failure, except `spawn`, which returns the error number. */
export type Libc = Record<keyof typeof prototypes, Call> & {
  readonly poll: Koffi["node"]["poll"]
  readonly decode: Koffi["decode"]
  /** The address of the C environment. */
  readonly environment: () => unknown
}

// These constants are the same on x64 and arm64, the only processors that take this way.
export const O_CLOEXEC = 0o2000000
export const SYS_PIDFD_OPEN = 434

const bind = (): Libc | undefined => {
  // Deno and Bun load koffi, but do not run the event loop that its `poll` needs.
  const isNode = !("deno" in process.versions || "bun" in process.versions)
  if (!isNode || process.platform !== "linux" || !["x64", "arm64"].includes(process.arch)) return undefined
  // A worker can be terminated at any point. Node then unloads koffi under its open handles, which crashes the process,
  // and closes none of the descriptors that were opened past it.
  if (!isMainThread) return undefined
  // Through `require`, which bundlers leave alone, as they must with a native package.
  const koffi: Koffi = createRequire(import.meta.url)("koffi")
  const library = koffi.load(null)
  const functions = Object.entries(prototypes).map(([key, prototype]) => [key, library.func(prototype)])
  const environ = library.symbol("environ", "void *")
  const libc: Libc = {
    ...Object.fromEntries(functions),
    poll: koffi.node.poll,
    decode: koffi.decode,
    environment: () => koffi.decode(environ, 0, "void *")
  }
  // Kernels before 5.3 and some sandboxes have no process descriptors.
  const probe = libc.syscall(SYS_PIDFD_OPEN, process.pid, 0)
  return probe >= 0 && libc.close(probe) === 0 && typeof libc.poll === "function" ? libc : undefined
}

let loaded: { readonly libc: Libc | undefined } | undefined

/** The C library, loaded on first use, or `undefined` where that cannot work. */
export const loadLibc = (): Libc | undefined => (loaded ??= { libc: Either.getOrUndefined(Either.try(bind)) }).libc
