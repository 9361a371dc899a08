// Questions about one type, for compareTypes.mjs.
import ts from "typescript"

const { ObjectFlags, SymbolFlags, TypeFlags } = ts

const hasObjectFlag = (type, flag) => Boolean(type.flags & TypeFlags.Object && type.objectFlags & flag)

export const listAlternatives = (type) => {
  if (type.flags & TypeFlags.Never) return []
  return type.isUnion() ? type.types : [type]
}

export const nameType = (type) => (type.aliasSymbol ?? type.symbol)?.name

export const isObject = (type) =>
  type.isIntersection() ? type.types.every(isObject) : Boolean(type.flags & TypeFlags.Object)

export const isReference = (type) => hasObjectFlag(type, ObjectFlags.Reference)

export const isInstance = (type) => hasObjectFlag(type.target ?? type, ObjectFlags.Class)

export const isNamed = (type) => hasObjectFlag(type.target ?? type, ObjectFlags.ClassOrInterface)

export const isList = (type) => isNamed(type) && type.getNumberIndexType() !== undefined || isTuple(type)

export const isTuple = (type) => hasObjectFlag(type.target ?? type, ObjectFlags.Tuple)

export const isTaggedError = (type) => isInstance(type) && ["_tag", "stack"].every((name) => type.getProperty(name))

/** Whether only a call settles what the type is. */
export const isOpen = (type) => {
  if (type.isIntersection()) return type.types.every(isOpen)
  if (type.flags & TypeFlags.Instantiable) return !(type.flags & TypeFlags.StringLike)
  const hasMembers = () => type.getProperties().length > 0 || type.getStringIndexType() !== undefined
  return hasObjectFlag(type, ObjectFlags.Mapped) && (hasOpenKeys(type) || !hasMembers())
}

const hasOpenKeys = (mapped) => {
  // Asking for the members makes the compiler work out the keys.
  mapped.getProperties()
  return listAlternatives(mapped.constraintType).some(isOpen)
}

export const isOptional = (member) => Boolean(member.flags & SymbolFlags.Optional)

export const isPublic = ({ valueDeclaration: node }) =>
  node === undefined || !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier)

/** Whether a type parameter is declared with `in`, as that of what a Layer provides is. */
export const isContravariant = (parameter) =>
  (parameter.symbol?.declarations ?? []).some((node) => {
    const modifiers = ts.getCombinedModifierFlags(node)
    return modifiers & ts.ModifierFlags.In && !(modifiers & ts.ModifierFlags.Out)
  })

/** The fewest and the most arguments that a signature takes. */
export const countArguments = ({ parameters }) => {
  const nodes = parameters.map(({ valueDeclaration }) => valueDeclaration)
  return {
    fewest: nodes.filter((node) => !node?.questionToken && !node?.dotDotDotToken).length,
    most: nodes.at(-1)?.dotDotDotToken ? Infinity : nodes.length
  }
}

/** The same for type arguments, from the declarations of the type parameters. */
export const countTypeArguments = (nodes = []) => ({
  fewest: nodes.filter((node) => node.default === undefined).length,
  most: nodes.length
})
