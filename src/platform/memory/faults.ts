import { Errno } from "./errno.ts"

/** An I/O failure to stage, such as `{ operation: "write", path: "out.txt", nth: 3, code: "ENOSPC" }`. */
export interface Fault {
  /** `"create"` is any new file, folder or link. A `"rename"` matches by its old or its new path. */
  readonly operation: "open" | "create" | "read" | "write" | "sync" | "rename" | "remove"
  /** The last parts of a path, or a pattern for the absolute path. Every path if left out. */
  readonly path?: string | RegExp
  /** Fail only this matching operation, counted from 1. Every one if left out. */
  readonly nth?: number
  /** The errno name, such as `"ENOSPC"` or `"EACCES"`. `"EIO"` if left out. */
  readonly code?: string
}

const matches = (pattern: Fault["path"], path: string): boolean => {
  if (pattern === undefined) return true
  if (typeof pattern !== "string") return path.search(pattern) >= 0
  return pattern.startsWith("/") ? path === pattern : path.endsWith(`/${pattern.replace(/^\.\//, "")}`)
}

export class Faults {
  private readonly staged = new Set<{ readonly fault: Fault; seen: number }>()

  /** Returns the function that lifts the fault. */
  add(fault: Fault): () => void {
    const entry = { fault, seen: 0 }
    this.staged.add(entry)
    return () => this.staged.delete(entry)
  }

  check(operation: Fault["operation"], ...paths: ReadonlyArray<string>): void {
    let due: Fault | undefined
    for (const entry of this.staged) {
      const { fault } = entry
      if (fault.operation !== operation || !paths.some((path) => matches(fault.path, path))) continue
      entry.seen++
      if (fault.nth === undefined || fault.nth === entry.seen) due ??= fault
    }
    if (due) throw new Errno(due.code ?? "EIO", paths[0])
  }
}
