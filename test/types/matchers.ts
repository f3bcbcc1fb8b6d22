import { expectTypeOf } from 'expect-type';
import { anything, causedBy, lazy, matches, matching, Rescue } from 'rescata';

class NotFound extends Error {
  readonly id = '';
}
class Timeout extends Error {
  readonly after = 0;
}
abstract class Domain extends Error {
  abstract readonly domain: string;
}
class Sealed extends Error {
  readonly sealed = true;
  private constructor() {
    super();
  }
}
declare const Optional: typeof Timeout | undefined;
const shared = [NotFound, [Timeout]] as const;
const loose = [NotFound, Timeout];

export class Caught {
  @Rescue({ with: (error) => void expectTypeOf(error).toEqualTypeOf<Error>() })
  @Rescue({ in: Error, with: (error) => void expectTypeOf(error).toEqualTypeOf<Error>() })
  @Rescue({ in: TypeError, with: (error) => void expectTypeOf(error).toEqualTypeOf<TypeError>() })
  @Rescue({ in: Domain, with: (error) => void expectTypeOf(error).toEqualTypeOf<Domain>() })
  @Rescue({ in: Sealed, with: (error) => void expectTypeOf(error).toEqualTypeOf<Sealed>() })
  @Rescue({
    in: [NotFound, Timeout],
    with: (error) => void expectTypeOf(error).toEqualTypeOf<NotFound | Timeout>(),
  })
  @Rescue({
    in: shared,
    with: (error) => void expectTypeOf(error).toEqualTypeOf<NotFound | Timeout>(),
  })
  @Rescue({
    in: loose,
    with: (error) => void expectTypeOf(error).toEqualTypeOf<NotFound | Timeout>(),
  })
  @Rescue({ in: anything, with: (error) => void expectTypeOf(error).toEqualTypeOf<unknown>() })
  @Rescue({
    in: Domain,
    unless: [Timeout, { code: 1 }],
    with: (error) => void expectTypeOf(error).toEqualTypeOf<Domain>(),
  })
  classes(): void {}

  @Rescue({
    in: { code: 'ENOENT' },
    with: (error) => void expectTypeOf(error).toEqualTypeOf<Error & { code: 'ENOENT' }>(),
  })
  @Rescue({
    in: { response: { status: [502, 503] } },
    with: (error) => void expectTypeOf(error.response.status).toEqualTypeOf<502 | 503>(),
  })
  @Rescue({
    in: { code: /^E/ },
    with: (error) => void expectTypeOf(error.code).toEqualTypeOf<string>(),
  })
  shapes(): void {}

  @Rescue({
    in: matching((thrown): thrown is string => typeof thrown === 'string'),
    with: (error) => void expectTypeOf(error).toEqualTypeOf<string>(),
  })
  @Rescue({
    in: matching((thrown) => expectTypeOf(thrown).toEqualTypeOf<unknown>() as boolean),
    with: (error) => void expectTypeOf(error).toEqualTypeOf<unknown>(),
  })
  @Rescue({
    in: causedBy([NotFound, Timeout]),
    with: (error) => void expectTypeOf(error).toEqualTypeOf<NotFound | Timeout>(),
  })
  @Rescue({
    in: causedBy({ code: 'X' }),
    with: (error) => void expectTypeOf(error.code).toEqualTypeOf<'X'>(),
  })
  @Rescue({
    in: lazy(() => Optional),
    with: (error) => void expectTypeOf(error).toEqualTypeOf<Timeout>(),
  })
  @Rescue({
    in: [NotFound, lazy(() => Timeout)],
    with: (error) => void expectTypeOf(error).toEqualTypeOf<NotFound | Timeout>(),
  })
  combinators(): void {}
}

export function orNulls<Failure extends Error>(type: new () => Failure) {
  return [
    Rescue({ in: type, with: () => null }),
    Rescue({ in: [type, TypeError], with: () => null }),
  ];
}

export function orNull<Class extends new () => Error>(type: Class, code: string) {
  return Rescue({ in: type, unless: { code }, with: () => null });
}

declare const thrown: unknown;
expectTypeOf(matches(thrown, [NotFound, Sealed, { status: [404] }])).toEqualTypeOf<boolean>();
expectTypeOf(matches(thrown, causedBy(shared))).toEqualTypeOf<boolean>();
export const isOf = <Class extends typeof Timeout>(type: Class): boolean => matches(thrown, type);
// @ts-expect-error wrap a predicate in matching()
matches(thrown, () => true);
// @ts-expect-error use an error class, or a shape
matches(thrown, 'ENOENT');
