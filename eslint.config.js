import js from "@eslint/js"
import globals from "globals"
import tseslint from "typescript-eslint"

/** The folders of src/ that each folder may import, besides core/. */
const mayImport = {
  core: [],
  text: [],
  wrap: ["text"],
  batch: ["wrap"],
  numerics: [],
  plot: [],
  array: [],
  time: [],
  view: ["array", "text", "netcdf", "dataset", "time", "plot"],
  units: [],
  dataset: ["array", "text", "npz", "netcdf", "time"],
  cf: ["array", "netcdf", "dataset", "time", "units"],
  npz: ["array", "text"],
  netcdf: ["array", "text"],
  calibration: ["batch", "numerics", "plot"],
  screening: ["batch", "numerics", "plot"],
  platform: ["wrap"]
}

const nodeOnly = {
  regex: "^(node:|@effect/platform-node|koffi$)",
  message: "Only src/platform/node/ may depend on Node."
}
const barrels = ["effect", "@effect/platform", "@effect/platform-node"].map((name) => ({
  name,
  message: `Import ${name}/<Module>: the barrel takes twice as long to load.`
}))

const importRule = (folder, ...patterns) => {
  const forbidden = Object.keys(mayImport).filter((other) => ![folder, "core", ...mayImport[folder]].includes(other))
  const direction = {
    regex: `^(\\.\\./)+(${forbidden.join("|")})(/|\\.ts$)`,
    message: `src/${folder}/ may import only: ${["core", ...mayImport[folder]].join(", ")}.`
  }
  return { "no-restricted-imports": ["error", { paths: barrels, patterns: [direction, ...patterns] }] }
}

export default tseslint.config(
  { ignores: ["dist", "output"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.nodeBuiltin },
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }] }
  },
  {
    files: ["test/**"],
    rules: {
      "no-restricted-imports": ["error", {
        name: "@effect/vitest",
        importNames: ["layer"],
        message: "Use describeOn of test/support."
      }]
    }
  },
  {
    files: ["src/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "no-restricted-globals": ["error", "process", "Buffer", "Deno", "require"],
      "no-restricted-imports": ["error", { paths: barrels, patterns: [nodeOnly] }]
    }
  },
  ...Object.keys(mayImport).map((folder) => ({ files: [`src/${folder}/**`], rules: importRule(folder, nodeOnly) })),
  { files: ["src/platform/node/**"], rules: { ...importRule("platform"), "no-restricted-globals": "off" } }
)
