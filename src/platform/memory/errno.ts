import { BadArgument, type PlatformError, SystemError, type SystemErrorReason } from "@effect/platform/Error"

const known: Readonly<Record<string, readonly [SystemErrorReason, string]>> = {
  EACCES: ["PermissionDenied", "permission denied"],
  EBADF: ["Unknown", "bad file descriptor"],
  EBUSY: ["Busy", "resource busy or locked"],
  EEXIST: ["AlreadyExists", "file already exists"],
  EFBIG: ["Unknown", "file too large"],
  EINVAL: ["Unknown", "invalid argument"],
  EIO: ["Unknown", "i/o error"],
  EISDIR: ["BadResource", "illegal operation on a directory"],
  ELOOP: ["BadResource", "too many symbolic links encountered"],
  ENAMETOOLONG: ["Unknown", "name too long"],
  ENOENT: ["NotFound", "no such file or directory"],
  ENOSPC: ["Unknown", "no space left on device"],
  ENOTDIR: ["BadResource", "not a directory"],
  ENOTEMPTY: ["Unknown", "directory not empty"],
  EPERM: ["Unknown", "operation not permitted"]
}

/** What a system call throws, shaped like Node's errors. */
export class Errno extends Error {
  readonly code: string

  constructor(code: string, path: string) {
    super(`${code}: ${known[code]?.[1] ?? "operation failed"}, '${path}'`)
    this.code = code
  }
}

export const toPlatformError =
  (module: "FileSystem" | "Command", method: string, pathOrDescriptor: string | number) =>
  (cause: unknown): PlatformError =>
    cause instanceof Errno
      ? new SystemError({
        module,
        method,
        pathOrDescriptor,
        reason: known[cause.code]?.[0] ?? "Unknown",
        description: cause.message,
        cause
      })
      : new BadArgument({ module, method, description: cause instanceof Error ? cause.message : String(cause), cause })
