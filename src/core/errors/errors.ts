import type { PlatformError } from "@effect/platform/Error"
import * as Data from "effect/Data"
import * as Inspectable from "effect/Inspectable"

/** An option or argument that cannot work. The message says which, and what to do. */
export class InvalidInput extends Data.TaggedError("InvalidInput")<{ readonly message: string }> {}

/** Throws `InvalidInput`. */
export const refuse = (message: string): never => {
  throw new InvalidInput({ message })
}

/** Two lists that belong together differ in length. */
export class LengthMismatch extends Data.TaggedError("LengthMismatch")<{
  /** The list that is off, such as `names`. */
  readonly what: string
  /** The list that sets the length, such as `x`. */
  readonly against: string
  readonly expected: number
  readonly actual: number
}> {
  override get message(): string {
    return `${this.what} has length ${this.actual}, but must have length ${this.expected} to match ${this.against}.`
  }
}

/** A name that was asked for is not there. */
export class UnknownName extends Data.TaggedError("UnknownName")<{
  readonly unknown: string
  /** The most similar name that is there. */
  readonly nearest: string | undefined
  /** Where it was looked for, such as a file name. */
  readonly where: string
  readonly hint?: string | undefined
}> {
  override get message(): string {
    const guess = this.nearest === undefined ? "" : ` The nearest name is "${this.nearest}".`
    return `"${this.unknown}" is not in ${this.where}.${guess}${this.hint === undefined ? "" : ` ${this.hint}`}`
  }
}

/** The content of a file is malformed, ambiguous or past a limit. */
export class UnreadableContent extends Data.TaggedError("UnreadableContent")<{
  /** Absent when the content did not come from a file. */
  readonly file?: string | undefined
  /** Counted from 1. */
  readonly line?: number | undefined
  /** The offending text. */
  readonly text?: string | undefined
  /** The cause, and the remedy where there is one. */
  readonly reason: string
}> {
  override get message(): string {
    return describeContent(this)
  }
}

/** Throws `UnreadableContent`. */
export const unreadable = (reason: string, text?: string): never => {
  throw new UnreadableContent({ reason, text })
}

/** Why a file operation failed. */
export type FileErrorReason =
  | "NotFound"
  | "PermissionDenied"
  | "AlreadyExists"
  | "DiskFull"
  | "TooManyOpenFiles"
  | "Other"

/** The name of the temporary file in which a new one is staged, with the name of that. */
const STAGED_NAME = /\.([^/\\']+)\.partialwrap-new-\w+/

/** The system's own words name the temporary file, which the user has never heard of. */
const hideStaging = (text: string): string =>
  STAGED_NAME.test(text) ? hideStaging(text.replace(STAGED_NAME, "$1")) : text

/** The file system refused an operation. */
export class FileError extends Data.TaggedError("FileError")<{
  readonly file: string
  /** What was tried, such as `read`. */
  readonly action: string
  readonly reason: FileErrorReason
  readonly cause: PlatformError
}> {
  override get message(): string {
    return `Could not ${this.action} ${this.file}: ${hideStaging(explainPlatformError(this.cause))}`
  }
}

const QUOTED_LENGTH = 120

/** "file, line 3: reason (found "text")", with the parts that are known. */
export const describeContent = (
  { file, line, reason, text }: Pick<UnreadableContent, "file" | "line" | "text" | "reason">
): string => {
  const place = [file, line === undefined ? undefined : `line ${line}`].filter((part) => part !== undefined).join(", ")
  const quoted = text !== undefined && text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text
  return `${place === "" ? "" : `${place}: `}${reason}${quoted ? ` (found ${JSON.stringify(quoted)})` : ""}`
}

/** Effect files a full disk and exhausted descriptors under "Unknown", so those are told by their errno name. */
export const reasonOf = (error: PlatformError): FileErrorReason => {
  const errno = `${(error.cause as { code?: unknown } | undefined)?.code ?? error.description}`
  if (/^(ENOSPC|EDQUOT)\b/.test(errno)) return "DiskFull"
  if (/^(EMFILE|ENFILE)\b/.test(errno)) return "TooManyOpenFiles"
  if (error._tag === "BadArgument") return "Other"
  const { reason } = error
  return reason === "NotFound" || reason === "PermissionDenied" || reason === "AlreadyExists" ? reason : "Other"
}

const explanations: Record<Exclude<FileErrorReason, "Other">, string> = {
  NotFound: "no such file or folder.",
  PermissionDenied: "permission denied.",
  AlreadyExists: "it already exists.",
  DiskFull: "the disk or quota is full. Free some space, or work on another disk.",
  TooManyOpenFiles: "too many open files. Lower the concurrency, or raise the limit with `ulimit -n`."
}

export const explainPlatformError = (error: PlatformError): string => {
  const reason = reasonOf(error)
  return reason === "Other" ? error.description ?? error.message : explanations[reason]
}

/** For `Effect.mapError` after a `FileSystem` call. */
export const fileError = (action: string, file: string) => (cause: PlatformError): FileError =>
  new FileError({ file, action, reason: reasonOf(cause), cause })

/** The text of anything that was thrown or failed with. */
export const messageOf = (error: unknown): string => {
  if (typeof error !== "object" || error === null) return String(error)
  const { _tag, message } = error as { _tag?: unknown; message?: unknown }
  if (typeof message === "string" && message !== "") return message
  return typeof _tag === "string" ? _tag : Inspectable.toStringUnknown(error, 0)
}
