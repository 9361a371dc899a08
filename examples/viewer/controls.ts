import { DIMMETHODS, zipDimNameLength } from "effect-partialwrap/view"
import { positionText } from "./series.ts"
import type { Field, Source } from "./sources.ts"
import {
  alignedTo,
  candidatesFor,
  type Choice,
  COLOURS,
  defaultAgainst,
  defaultView,
  fieldOf,
  freeAxes,
  type Kind,
  LONGITUDES,
  mapAxes,
  type Slice,
  type View,
  withMain
} from "./View.ts"

/** Text goes in as text nodes, never as markup. */
const element = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: object,
  ...children: Array<Node | string>
): HTMLElementTagNameMap[Tag] => {
  const made = Object.assign(document.createElement(tag), properties)
  made.append(...children)
  return made
}

const labelled = (label: string, control: HTMLElement) => element("label", {}, element("span", {}, label), control)

const menu = <A extends string>(
  id: string,
  items: ReadonlyArray<A>,
  chosen: A | undefined,
  choose: (item: A) => void
) =>
  element(
    "select",
    { id, onchange: (event: Event) => choose((event.target as HTMLSelectElement).value as A) },
    ...items.map((item) => new Option(item || "its index", item, false, item === chosen))
  )

const numberBox = (
  id: string,
  value: number | undefined,
  choose: (value: number | undefined, box: HTMLInputElement) => void
) => {
  const box = element("input", { id, type: "number", step: "any", value: String(value ?? "") })
  box.onchange = () => choose(Number.isNaN(box.valueAsNumber) ? undefined : box.valueAsNumber, box)
  return box
}

/**
 * Fills `panel` for a view. `update` gets each change, and whether these controls still fit it: they are kept
 * then, so that the arrows of an index can be held down.
 */
export const showControls = (
  panel: HTMLElement,
  sources: ReadonlyArray<Source>,
  initial: View,
  update: (view: View, controlsFit: boolean) => void
): void => {
  let view = initial
  const change = (changes: Partial<View>, controlsFit = false) => update(view = { ...view, ...changes }, controlsFit)

  const variableMenu = (id: string, chosen: Slice | undefined, choose: (file: number, name: string) => void) => {
    const select = element("select", { id })
    if (id === "second") select.append(new Option("none", ""))
    for (const [file, source] of sources.entries()) {
      const group = select.appendChild(element("optgroup", { label: source.name }))
      for (const [name, field] of source.fields) {
        const text = `${name} (${zipDimNameLength({ dims: field.dimensions, shape: field.shape }).join(", ")})`
        group.append(new Option(text, `${file}:${name}`, false, file === chosen?.file && name === chosen.name))
      }
    }
    select.onchange = () =>
      select.value === ""
        ? change({ second: undefined })
        : choose(parseInt(select.value), select.value.slice(select.value.indexOf(":") + 1))
    return labelled("Variable", select)
  }

  const dimensionRows = (role: "main" | "second") => {
    const slice = view[role]
    if (slice === undefined) return []
    const [source, field] = [sources[slice.file], fieldOf(sources, slice)]
    const against = role === "main" ? view.against : defaultAgainst(source, field)
    return slice.choices.flatMap((choice, axis) => {
      const set = (choice: Choice, controlsFit = false) => {
        const changed = { ...slice, choices: view[role]!.choices.with(axis, choice) }
        change(role === "main" ? withMain(sources, view, changed) : { second: changed }, controlsFit)
      }
      const id = `${role}-${axis}`
      const mode = menu(
        id,
        ["index", "all", ...DIMMETHODS],
        typeof choice === "number" ? "index" : choice,
        (item) => set(item === "index" ? 0 : item)
      )
      const row = labelled(field.dimensions[axis], mode)
      if (typeof choice !== "number") return [row]
      const position = element("output", { id: `${id}-position` })
      const describe = (index: number) =>
        positionText(source.fields.get(against[axis]), index).then((text) => position.value = text, String)
      const last = field.shape[axis] - 1
      const box = numberBox(`${id}-index`, choice, (value = 0, box) => {
        const index = box.valueAsNumber = Math.max(0, Math.min(last, Math.round(value)))
        void describe(index)
        set(index, true)
      })
      Object.assign(box, { min: 0, max: last, step: 1, ariaLabel: `Index of ${field.dimensions[axis]}` })
      void describe(choice)
      if (last === 0) return [row]
      return [
        row,
        element("div", { className: "index" }, element("span", { className: "hint" }, `0 to ${last}`), box, position)
      ]
    })
  }

  const { file, name } = view.main
  const [source, field] = [sources[file], fieldOf(sources, view.main)]
  const kinds: Array<Kind> = ["line"]
  if (field.shape.length > 1) kinds.push("heat map")
  if (view.kind === "map" || mapAxes(source, view.against)) kinds.push("map")

  const chooseKind = (kind: Kind) => {
    const free = kind === "map" && mapAxes(source, view.against) ||
      freeAxes(defaultView(sources, file, name, kind).main)
    const choices = view.main.choices.map((choice, axis) => free.includes(axis) ? "all" : choice === "all" ? 0 : choice)
    change({ kind, main: { file, name, choices }, swap: false, flip: false })
  }
  const chooseMain = (file: number, name: string) => {
    const fresh = defaultView(sources, file, name)
    const gridOf = (field: Field) => JSON.stringify([field.dimensions, field.shape, defaultAgainst(source, field)])
    const isAlike = file === view.main.file && gridOf(fieldOf(sources, fresh.main)) === gridOf(field)
    const { colours, longitudes } = view
    const kept = { ...view, main: { ...view.main, name }, lowest: undefined, highest: undefined }
    update(isAlike ? kept : { ...fresh, colours, longitudes }, false)
  }
  const chooseSecond = (file: number, name: string) =>
    change({ second: alignedTo(sources, view.main, defaultView(sources, file, name, "line").main) })

  const againstRows = freeAxes(view.main).map((axis) =>
    labelled(
      `${field.dimensions[axis]} as`,
      menu(
        `against-${axis}`,
        ["", ...candidatesFor(source, field, axis).map((other) => other.name)],
        view.against[axis],
        (other) => change({ against: view.against.with(axis, other) })
      )
    )
  )
  const tick = (key: "swap" | "flip", label: string) =>
    labelled(
      label,
      element("input", {
        id: key,
        type: "checkbox",
        checked: view[key],
        onchange: () => change({ [key]: !view[key] }, true)
      })
    )
  const limit = (key: "lowest" | "highest", label: string) =>
    labelled(label, numberBox(key, view[key], (value) => change({ [key]: value }, true)))
  const group = (legend: string, ...rows: Array<HTMLElement>) =>
    element("fieldset", {}, element("legend", {}, legend), ...rows)

  const focused = document.activeElement?.id
  panel.replaceChildren(
    group(
      "Data",
      variableMenu("main", view.main, chooseMain),
      labelled("Plot", menu("kind", kinds, view.kind, chooseKind)),
      ...dimensionRows("main")
    ),
    group(
      "Axes",
      ...againstRows,
      ...view.kind === "map"
        ? [
          labelled(
            "Longitudes",
            menu("longitudes", LONGITUDES, view.longitudes, (longitudes) => change({ longitudes }))
          )
        ]
        : [...view.kind === "line" ? [] : [tick("swap", "Swap axes")], tick("flip", "Reverse y")]
    ),
    view.kind === "line"
      ? group("Right axis", variableMenu("second", view.second, chooseSecond), ...dimensionRows("second"))
      : group(
        "Colours",
        labelled("Scale", menu("colours", COLOURS, view.colours, (colours) => change({ colours }))),
        limit("lowest", "From"),
        limit("highest", "To")
      )
  )
  if (focused) document.getElementById(focused)?.focus()
}
