// The one way for a platform to offer a faster path, or to tell something of itself: it attaches the offer to the object
// that it concerns. Portable code asks that object and has a fallback, so no hook shows in a requirement type.
import * as Context from "effect/Context"

/** Something that a platform may offer on a `Host`, such as its `FileSystem` or one of its processes. */
export interface Hook<Host extends object, A> {
  /** Attaches an offer to `host`, and gives `host` back. */
  readonly offer: <H extends Host>(host: H, value: A) => H
  /** What is offered on `host`, or else the fallback. */
  readonly of: (host: Host) => A
}

interface HookOptions<A> {
  readonly fallback: A
  /**
   * Whether an offer also holds for an object that is derived from its host, as by `{ ...fs }`. A fact about what lies
   * behind the host does. A way around the host's methods does not, so that the derived object sees every call.
   */
  readonly isInherited: boolean
}

/** Declares a hook. `name` is unique in the package. */
export const makeHook = <Host extends object, A>(
  name: string,
  { fallback, isInherited }: HookOptions<NoInfer<A>>
): Hook<Host, A> => {
  const key = Symbol.for(`effect-partialwrap/${name}`)
  type Offers = { readonly [key: symbol]: { readonly host: Host; readonly value: A } | undefined }
  return {
    offer: (host, value) => Object.assign(host, { [key]: { host, value } }),
    of: (host) => {
      const offer = (host as Offers)[key]
      return offer !== undefined && (isInherited || offer.host === host) ? offer.value : fallback
    }
  }
}

/** The host of what a layer offers as a whole, which still holds where a user replaces its file system or executor. */
export class Platform extends Context.Reference<Platform>()("effect-partialwrap/Platform", {
  defaultValue: (): object => ({})
}) {}
