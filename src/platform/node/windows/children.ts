// Finds the children of a process. Windows records only the id of a parent, which may since have gone to another
// process, so each child is opened, which keeps its id its own, and checked.
import type { Kernel } from "./kernel.ts"

/** A process with a handle to it, which its user closes. */
export interface OpenProcess {
  readonly pid: number
  readonly handle: number
}

/** To terminate it, to put it in a job, and to ask about it. */
const ACCESS = 0x0001 | 0x0100 | 0x0400

const SNAPSHOT_OF_PROCESSES = 2
/** PROCESSENTRY32W, in bytes. */
const ENTRY = { size: 568, pid: 8, parent: 32 }
/** PROCESS_BASIC_INFORMATION. */
const BASICS = { kind: 0, size: 48, parent: 40 }
const FILETIME_BYTES = 8

/** `undefined` if the process is gone or out of reach. */
export const openProcess = (kernel: Kernel, pid: number): OpenProcess | undefined => {
  const handle = kernel.openProcess(ACCESS, 0, pid)
  return handle === 0 ? undefined : { pid, handle }
}

const listNamingParent = (kernel: Kernel, parent: number): Array<number> => {
  const snapshot = kernel.takeSnapshot(SNAPSHOT_OF_PROCESSES, 0)
  if (snapshot === -1) return []
  const pids: Array<number> = []
  const entry = Buffer.alloc(ENTRY.size)
  entry.writeUInt32LE(ENTRY.size)
  for (let found = kernel.firstProcess(snapshot, entry); found !== 0; found = kernel.nextProcess(snapshot, entry)) {
    if (entry.readUInt32LE(ENTRY.parent) === parent) pids.push(entry.readUInt32LE(ENTRY.pid))
  }
  kernel.close(snapshot)
  return pids
}

const readParent = (kernel: Kernel, { handle }: OpenProcess): number | undefined => {
  const basics = Buffer.alloc(BASICS.size)
  const status = kernel.queryProcess(handle, BASICS.kind, basics, BASICS.size, null)
  return status === 0 ? basics.readUInt32LE(BASICS.parent) : undefined
}

const readStartTime = (kernel: Kernel, { handle }: OpenProcess): bigint | undefined => {
  const started = Buffer.alloc(FILETIME_BYTES)
  const unused = Buffer.alloc(FILETIME_BYTES)
  return kernel.getTimes(handle, started, unused, unused, unused) === 0 ? undefined : started.readBigUInt64LE()
}

const isChild = (kernel: Kernel, child: OpenProcess, parent: OpenProcess): boolean => {
  const childStart = readStartTime(kernel, child)
  const parentStart = readStartTime(kernel, parent)
  if (childStart === undefined || parentStart === undefined) return false
  return childStart >= parentStart && readParent(kernel, child) === parent.pid
}

/** The running processes that `parent` started. It may itself have ended. */
export const openChildren = (kernel: Kernel, parent: OpenProcess): Array<OpenProcess> => {
  const children: Array<OpenProcess> = []
  for (const pid of listNamingParent(kernel, parent.pid)) {
    const child = openProcess(kernel, pid)
    if (child === undefined) continue
    if (isChild(kernel, child, parent)) children.push(child)
    else kernel.close(child.handle)
  }
  return children
}
