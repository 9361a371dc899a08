// The layers of src/. The lint rule and the table in docs/architecture.md are both made from this list.

/** From the top down. A folder imports only from the rows below it, and never from another in its own row. */
export const layers = [
  { folders: ["analysis"], job: "The evaluator, and the analyses that run a model through it" },
  { folders: ["observations"], job: "Measured values, their match with a model's output, scores" },
  { folders: ["platform"], job: "The layers `node/`, `memory/` and `slurm/`" },
  { folders: ["batch"], job: "The engine, progress, the journal, the table of runs" },
  { folders: ["wrap"], job: "Wrappers, run folders, the life of a process" },
  { folders: ["data"], job: "Arrays, time, units, binary formats and datasets" },
  { folders: ["model-files"], job: "Namelists, templates, instructions, tables, other outputs" },
  { folders: ["parameters"], job: "Names, bounds, scales, ties, priors, constraints" },
  {
    folders: ["text", "numerics", "plot"],
    job: "Numbers, encodings and standard files; random numbers and algebra; SVG"
  },
  { folders: ["core"], job: "`errors/`, the `Model` type in `model/`, `files/` and their locks, platform `hooks/`" }
]

/** The same within a folder. */
export const innerLayers = {
  analysis: [["screening", "minimize", "leastSquares", "posterior"], ["search"], ["evaluator"]],
  data: [["cf", "view"], ["dataset"], ["npz", "netcdf"], ["array", "time", "units"]]
}

/** For each folder in `rows`, those that it must not import. */
const closedFolders = (rows) =>
  rows.flatMap((row, at) =>
    row.map((folder) => [folder, rows.slice(0, at + 1).flat().filter((other) => other !== folder)])
  )

/** Each folder of src/, with the names of the folders that it must not import. An inner one follows its parent. */
export const forbiddenImports = closedFolders(layers.map(({ folders }) => folders)).flatMap(([folder, closed]) => [
  { folder, closed },
  ...closedFolders(innerLayers[folder] ?? []).map(([inner, closedInside]) => ({
    folder: `${folder}/${inner}`,
    closed: [...closed, ...closedInside]
  }))
])

const listFolders = (folders) => folders.map((folder) => `\`${folder}/\``).join(", ")

/** The table of docs/architecture.md. */
export const layerTable = [
  "| Folder | Job | Inside, from the top down |",
  "| --- | --- | --- |",
  ...layers.map(({ folders, job }) => {
    const inside = (innerLayers[folders[0]] ?? []).map(listFolders).join("; ")
    return `| ${listFolders(folders)} | ${job} | ${inside} |`.replace("|  |", "| |")
  })
].join("\n")
