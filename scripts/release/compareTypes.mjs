// Compares a released type with today's, member by member. Assignability alone would not do: it misses an optional
// member that is gone, and refuses a result that gained a field when it is handed back to the library.
import ts from "typescript"
import * as kind from "./typeKinds.mjs"

/** The user writes the value: all that was accepted must still be, and nothing more be required. */
export const INPUT = "input"
/** The library makes the value: all that could be read must still be there. */
export const OUTPUT = "output"
/** The library made the value and the user passes it on, so it has whatever fields were added. */
const HANDED_BACK = "handed back"

/** Besides the instances of classes. A design or a table is not among these, since users build their own. */
const MADE_BY_LIBRARY =
  /^((Eee|Morris|Sobol|Search|Posterior)Result|Trial|Progress|Dataset|NetcdfInput|NetcdfOutput|TimeUnits)$/

const reverse = (role) => role === OUTPUT ? INPUT : OUTPUT
const fault = (problem) => [{ path: "", cause: { problem } }]
const within = (step, faults) => faults.map(({ cause, path }) => ({ path: step + path, cause }))

/** One change shows wherever its type is used. The shortest way to it is enough. */
export const dropRepeats = (faults) => {
  const longestFirst = faults.toSorted((a, b) => b.path.length - a.path.length)
  return [...new Map(longestFirst.map((found) => [found.cause, found])).values()]
}

const findFewest = (attempts) => attempts.toSorted((a, b) => a.length - b.length)[0]

/** Each list of type arguments that could be written must still fit. */
export const compareTypeParameters = (oldNodes, newNodes) => {
  const old = kind.countTypeArguments(oldNodes)
  const now = kind.countTypeArguments(newNodes)
  if (old.most === 0) return []
  if (now.fewest > old.fewest) return fault("needs more type arguments")
  return now.most < old.most ? fault("takes fewer type arguments") : []
}

/** `isReleased` tells the declarations of the release from those of Effect and the language. */
export const makeComparer = (checker, isReleased) => {
  const known = new Map()
  const visitsInProgress = []
  /** The roles in which each released type was met, by its symbol. */
  const roles = new Map()

  const show = (type) => checker.typeToString(type)
  const isForeign = (symbol) => symbol?.declarations?.some((node) => !isReleased(node)) ?? false
  const isAssignable = (old, now, role) =>
    role === OUTPUT ? checker.isTypeAssignableTo(now, old) : checker.isTypeAssignableTo(old, now)

  /** Puts its bound in the place of a type parameter. */
  const listBounds = (type) =>
    kind.listAlternatives(type).flatMap((alternative) => {
      if (alternative.flags & ts.TypeFlags.Substitution) return listBounds(alternative.baseType)
      const mayBeBound = alternative.isTypeParameter() || alternative.isIntersection()
      const bound = mayBeBound ? checker.getBaseConstraintOfType(alternative) : undefined
      const isBound = bound !== undefined && bound !== alternative && !(bound.flags & ts.TypeFlags.Unknown)
      return isBound ? listBounds(bound) : [alternative]
    })

  const compareMembers = (old, now, role) => {
    const current = new Map(checker.getPropertiesOfType(now).filter(kind.isPublic).map((it) => [it.escapedName, it]))
    const released = new Map(checker.getPropertiesOfType(old).filter(kind.isPublic).map((it) => [it.escapedName, it]))
    const changed = [...released].flatMap(([name, member]) => {
      const counterpart = current.get(name)
      if (counterpart === undefined) return role === HANDED_BACK ? [] : within(`.${member.name}`, fault("is gone"))
      if (isForeign(member)) return []
      return within(
        `.${member.name}`,
        compare(checker.getTypeOfSymbol(member), checker.getTypeOfSymbol(counterpart), role)
      )
    })
    if (role !== INPUT) return changed
    const wasRequired = (name) => released.has(name) && !kind.isOptional(released.get(name))
    const required = [...current].filter(([name, member]) => !kind.isOptional(member) && !wasRequired(name))
    return [...changed, ...required.flatMap(([, { name }]) => within(`.${name}`, fault("is now required")))]
  }

  const compareIndexes = (old, now, role) =>
    checker.getIndexInfosOfType(old).flatMap(({ keyType, type }) => {
      const counterpart = checker.getIndexInfosOfType(now).find((index) =>
        checker.isTypeAssignableTo(keyType, index.keyType)
      )
      return within(`[${show(keyType)}]`, counterpart ? compare(type, counterpart.type, role) : fault("is gone"))
    })

  const compareSignature = (old, now, role) => {
    const [before, after] = [old, now].map(kind.countArguments)
    const ofArguments = old.parameters.flatMap(({ name }, at) => {
      if (at >= after.most) return within(`(${name})`, fault("is gone"))
      const types = [old, now].map((signature) => signature.getTypeParameterAtPosition(at))
      return within(`(${name})`, compare(...types, reverse(role)))
    })
    const ofResult = within("()", compare(old.getReturnType(), now.getReturnType(), role))
    if (role !== OUTPUT) return [...ofArguments, ...ofResult]
    return [
      ...after.fewest > before.fewest ? fault("needs more arguments") : [],
      ...compareTypeParameters(old.declaration?.typeParameters, now.declaration?.typeParameters),
      ...ofArguments,
      ...ofResult
    ]
  }

  /** A function of the library must serve each old call. A user's function must serve each call of today's library. */
  const compareSignatures = (olds, nows, role) => {
    if (olds.length > 0 && nows.length === 0) return fault("is no longer a function")
    if (olds.length === 0 && nows.length > 0) return role === INPUT ? fault("must now be a function") : []
    return role === INPUT
      ? nows.flatMap((now) => findFewest(olds.map((old) => compareSignature(old, now, role))))
      : olds.flatMap((old) => findFewest(nows.map((now) => compareSignature(old, now, role))))
  }

  const compareObjects = (old, now, role) => [
    ...compareMembers(old, now, role),
    ...compareIndexes(old, now, role),
    ...compareSignatures(old.getCallSignatures(), now.getCallSignatures(), role),
    ...compareSignatures(old.getConstructSignatures(), now.getConstructSignatures(), role)
  ]

  /** Does not enter a class or interface from within itself, since a generic method gives ever new variants of it. */
  const compareNamed = (old, now, role) => {
    const visit = [old.symbol, now.symbol, role]
    if (visitsInProgress.some((other) => other.every((part, at) => part === visit[at]))) return []
    visitsInProgress.push(visit)
    const faults = compareObjects(old, now, role)
    visitsInProgress.pop()
    return faults
  }

  const compareTypeArguments = (old, now, role) =>
    (old.target.typeParameters ?? []).flatMap((parameter, at) => {
      const types = [old, now].map((type) => checker.getTypeArguments(type)[at])
      return within(
        `<${parameter.symbol?.name ?? at}>`,
        compare(...types, kind.isContravariant(parameter) ? reverse(role) : role)
      )
    })

  /** Lists of two kinds, such as an Array and an ArrayLike. Nothing if the one given lacks a method of the other. */
  const compareLists = (old, now, role) => {
    const [given, wanted] = role === OUTPUT ? [now, old] : [old, now]
    const names = new Set(given.getProperties().map(({ escapedName }) => escapedName))
    if (!wanted.getProperties().every((member) => kind.isOptional(member) || names.has(member.escapedName))) return
    if (!kind.isTuple(old) || !kind.isTuple(now)) return compareIndexes(old, now, role)
    return old.target.fixedLength === now.target.fixedLength ? compareTypeArguments(old, now, role) : undefined
  }

  /** Compares two types that are not unions. Nothing if they are not even of one kind. */
  const compareSingle = (old, now, role) => {
    if (old === now) return []
    if (kind.isOpen(now)) return []
    if (kind.isOpen(old)) return role !== OUTPUT && now.flags & ts.TypeFlags.Unknown ? [] : undefined
    if (!kind.isObject(old) || !kind.isObject(now)) return isAssignable(old, now, role) ? [] : undefined
    if (kind.isReference(old) && old.target === now.target) return compareTypeArguments(old, now, role)
    if (kind.isList(old) && kind.isList(now)) return compareLists(old, now, role)
    if (kind.isList(old) || kind.isNamed(old) && isForeign(old.symbol)) {
      return isAssignable(old, now, role) ? [] : undefined
    }
    if (kind.isTaggedError(old) && old.symbol.name !== now.symbol?.name) return undefined
    const isHandedBack = role === INPUT && (kind.isInstance(old) || MADE_BY_LIBRARY.test(kind.nameType(old)))
    const compareAs = kind.isNamed(old) ? compareNamed : compareObjects
    return compareAs(old, now, isHandedBack ? HANDED_BACK : role)
  }

  const findBest = (attempts, problem) => findFewest(attempts.filter(Boolean)) ?? fault(problem)

  const compareAccepted = (olds, nows, role) =>
    olds.flatMap((old) => findBest(nows.map((now) => compareSingle(old, now, role)), `no longer takes ${show(old)}`))

  /** A set of words or of errors may grow, but not shrink: a program that names one would no longer compile. */
  const compareGiven = (olds, nows) => {
    const kinds = [(type) => type.isStringLiteral(), kind.isTaggedError].filter((isOfKind) => olds.some(isOfKind))
    const isCase = (type) => kinds.some((isOfKind) => isOfKind(type))
    const lost = olds.filter(isCase).flatMap((old) => {
      const candidates = nows.filter((now) => isCase(now) || !olds.some(kind.isOpen))
      return findBest(candidates.map((now) => compareSingle(old, now, OUTPUT)), `is never ${show(old)} now`)
    })
    const gained = nows.filter((now) => !isCase(now))
      .flatMap((now) => findBest(olds.map((old) => compareSingle(old, now, OUTPUT)), `can now be ${show(now)}`))
    return [...lost, ...gained]
  }

  const compareUnions = (old, now, role) => {
    if (old === now || role === OUTPUT && old.flags & ts.TypeFlags.Void) return []
    if (now.flags & ts.TypeFlags.Any) return fault("is now any, or cannot be resolved")
    // A program that gave no argument for a new type parameter gets its default.
    const fallback = role === OUTPUT && now.isTypeParameter() && !old.isTypeParameter() ? now.getDefault() : undefined
    const [olds, nows] = [old, fallback ?? now].map(listBounds)
    return role === OUTPUT ? compareGiven(olds, nows) : compareAccepted(olds, nows, role)
  }

  const noteRole = (type, role) => {
    const symbol = type.aliasSymbol ?? type.symbol
    if (role === HANDED_BACK || MADE_BY_LIBRARY.test(symbol?.name) && role === INPUT) return
    roles.set(symbol, (roles.get(symbol) ?? new Set()).add(role))
  }

  /** Lists how `now` would break a program that used `old` in this role, each fault with its `path` and `cause`. */
  const compare = (old, now, role) => {
    const key = `${old.id} ${now.id} ${role}`
    if (known.has(key)) return known.get(key)
    noteRole(checker.getNonNullableType(old), role)
    // A type that holds itself is sound unless another of its members is not.
    known.set(key, [])
    known.set(key, dropRepeats(compareUnions(old, now, role)))
    return known.get(key)
  }

  return { compare, roles }
}
