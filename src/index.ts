export { FileError, type FileErrorReason, InvalidInput, LengthMismatch, UnknownName, UnreadableContent } from "./core/errors.ts"
