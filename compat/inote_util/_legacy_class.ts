/** What {@linkcode legacyClass} builds a class from. */
export interface LegacyClassParts<Instance, Name extends keyof Instance, Args extends unknown[]> {
  name: string;
  /** The parent, which must be callable without `new`, as `Error` and `EventEmitter` are. */
  base?: new () => object;
  /** The methods of the prototype. */
  methods: readonly Name[];
  /** Sets an instance up, and gives its methods, which hold its private state in their closure. */
  create: (self: Instance, ...args: Args) => Record<Name, (...args: never[]) => unknown>;
}

type Methods = Record<PropertyKey, (...args: unknown[]) => unknown>;

/**
 * Builds a class that CoffeeScript 1 and `util.inherits` can extend too. They run the parent's
 * constructor with `apply`, which the `class` syntax forbids. Methods, overridden or not, are bound
 * to their instance, since old programs pass them around as callbacks.
 */
export function legacyClass<Instance, Name extends keyof Instance, Args extends unknown[]>(
  { name, base = Object, methods, create }: LegacyClassParts<Instance, Name, Args>,
): new (...args: Args) => Instance {
  const implementations = new WeakMap<object, Methods>();

  function Class(this: Methods | undefined, ...args: Args): object {
    // In `logger.LogUtil()`, `this` is a finished instance, which must not be set up again.
    const isSuperCall = !new.target && this instanceof Class && !implementations.has(this!);
    if (isSuperCall) Reflect.apply(base, this, []);
    const self: Methods = isSuperCall ? this : Reflect.construct(base, [], new.target ?? Class);
    for (const method of methods) self[method] = self[method]!.bind(self);
    implementations.set(self, create(self as Instance, ...args) as Methods);
    return self;
  }

  Object.defineProperty(Class, "name", { value: name });
  Object.setPrototypeOf(Class.prototype, base.prototype);
  for (const method of methods) {
    Class.prototype[method] = function (this: object, ...args: unknown[]): unknown {
      const own = implementations.get(this);
      if (own) return own[method]!(...args);
      throw new TypeError(`Cannot call ${String(method)}: the ${name} constructor has not run`);
    };
  }
  return Class as unknown as new (...args: Args) => Instance;
}
