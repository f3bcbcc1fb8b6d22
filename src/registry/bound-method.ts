/**
 * A legacy decorator such as `@boundMethod` turns a method into a getter that binds it. Rules above
 * it are meant for the method, so they go on the function that the getter gives.
 */

import { isFunction, isObject, type Method } from '../language/values.js';
import type { Rule } from '../rules/rule.js';
import { coverFunction, type Member } from './member-rules.js';

export function wrapBindingGetter(getter: Method, member: Member, rules: readonly Rule[]): Method {
  const covered = new WeakMap<object, { readonly method: Method; readonly wrapper: Method }>();

  function wrapperFor(self: object, method: Method): Method {
    const known = covered.get(self);
    if (known?.method === method) return known.wrapper;
    // Read from the prototype, the method is bound to nothing.
    const boundTo = self === member.owner && !isFunction(self) ? undefined : self;
    const wrapper = coverFunction(method, { ...member, boundTo }, rules);
    covered.set(self, { method, wrapper });
    return wrapper;
  }

  return function (this: unknown) {
    if (!isObject(this)) return getter.call(this);
    const before = Reflect.getOwnPropertyDescriptor(this, member.name);
    const method = getter.call(this);
    if (!isFunction(method)) return method;
    const wrapper = wrapperFor(this, method);

    // Such a getter leaves the bound method on the instance, where the next read will find it.
    const after = Reflect.getOwnPropertyDescriptor(this, member.name);
    if (after && (after.get !== before?.get || after.value !== before?.value)) {
      Reflect.defineProperty(
        this,
        member.name,
        after.get ? { get: () => wrapper } : { value: wrapper },
      );
    }
    return wrapper;
  };
}
