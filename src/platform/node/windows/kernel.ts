import * as Either from "effect/Either"
import { createRequire } from "node:module"
import process from "node:process"

type Call = (...args: Array<unknown>) => number

/** The little of koffi that is used. Declared here, because the package is optional. */
interface Koffi {
  load(library: string): { func(prototype: string): Call }
}

// A handle is declared as an integer, so that it arrives as a number.
const prototypes = {
  "kernel32.dll": {
    createJob: "intptr_t CreateJobObjectW(void *, const char16_t *)",
    openJob: "intptr_t OpenJobObjectW(uint32_t, int, const char16_t *)",
    configureJob: "int SetInformationJobObject(intptr_t, int, void *, uint32_t)",
    queryJob: "int QueryInformationJobObject(intptr_t, int, void *, uint32_t, void *)",
    assignToJob: "int AssignProcessToJobObject(intptr_t, intptr_t)",
    isInJob: "int IsProcessInJob(intptr_t, intptr_t, void *)",
    terminateJob: "int TerminateJobObject(intptr_t, uint32_t)",
    openProcess: "intptr_t OpenProcess(uint32_t, int, uint32_t)",
    getTimes: "int GetProcessTimes(intptr_t, void *, void *, void *, void *)",
    takeSnapshot: "intptr_t CreateToolhelp32Snapshot(uint32_t, uint32_t)",
    firstProcess: "int Process32FirstW(intptr_t, void *)",
    nextProcess: "int Process32NextW(intptr_t, void *)",
    close: "int CloseHandle(intptr_t)"
  },
  "ntdll.dll": {
    queryProcess: "int NtQueryInformationProcess(intptr_t, int, void *, uint32_t, void *)"
  }
} as const

/** Functions of Windows. They return 0 on failure, except `takeSnapshot` (-1) and `queryProcess` (all but 0). */
export type Kernel = Record<keyof typeof prototypes["kernel32.dll"] | keyof typeof prototypes["ntdll.dll"], Call>

const bind = (): Kernel | undefined => {
  // The structures in this folder are laid out for 64 bits.
  if (!["x64", "arm64"].includes(process.arch)) return undefined
  // Through `require`, which bundlers leave alone, as they must with a native package.
  const koffi: Koffi = createRequire(import.meta.url)("koffi")
  const functions = Object.entries(prototypes).flatMap(([name, ofLibrary]) => {
    const library = koffi.load(name)
    return Object.entries(ofLibrary).map(([key, prototype]) => [key, library.func(prototype)])
  })
  return Object.fromEntries(functions)
}

let loaded: { readonly kernel: Kernel | undefined } | undefined

/** Windows' own functions, loaded on first use, or `undefined` without koffi. */
export const loadKernel = (): Kernel | undefined =>
  (loaded ??= { kernel: Either.getOrUndefined(Either.try(bind)) }).kernel
