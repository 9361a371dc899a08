// Wrappers may not require the Path service. "/" joins paths on every platform; "\" separates in Windows paths only.

const isWindowsPath = (path: string): boolean => /^([A-Za-z]:[\\/]|\\\\|\.\.?\\)/.test(path)

export const isAbsolute = (path: string): boolean => /^(\/|[A-Za-z]:[\\/]|\\\\)/.test(path)

const lastSeparator = (path: string): number =>
  Math.max(path.lastIndexOf("/"), isWindowsPath(path) ? path.lastIndexOf("\\") : -1)

/** `path` as seen from `folder`. */
export const resolveIn = (folder: string | undefined, path: string): string => {
  if (folder === undefined || folder === "" || folder === "." || isAbsolute(path)) return path
  return folder.endsWith("/") ? folder + path : `${folder}/${path}`
}

export const baseName = (path: string): string => path.slice(lastSeparator(path) + 1)

export const folderOf = (path: string): string => {
  const end = lastSeparator(path)
  return end < 0 ? "." : path.slice(0, Math.max(end, 1))
}

/** The names along a path, without empty and "." ones. */
export const segmentsOf = (path: string): Array<string> =>
  path.split(isWindowsPath(path) ? /[\\/]/ : "/").filter((name) => name !== "" && name !== ".")

/** A hidden file of ours beside `path`, on the same file system so that a rename is atomic. */
export const companionOf = (path: string, purpose: string): string =>
  `${path.slice(0, lastSeparator(path) + 1)}.${baseName(path)}.partialwrap-${purpose}`

/** The name of a file under Python's `pid` protocol. */
export const withPid = (file: string, pid: number | undefined): string => pid === undefined ? file : `${file}.${pid}`
