export const METHODS = 1000;

const RULES = {
  none: '',
  plain: `
    @Retry({ in: Busy, attempts: 3 })
    @Rescue({ in: NotFound, with: () => null })`,
  inferred: `
    @Retry({ in: Busy, attempts: 3, delay: 10 })
    @Rescue({ in: NotFound, with: (error, call) => (error.isGone ? null : { id: call.args[0], size: 0 }) })`,
  shared: `
    @patient
    @orNull`,
};

/** The files of a project whose classes have ten methods each, under one of the sets of rules above. */
export function projectOf(rules, dialect, library) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: 'ES2022',
    module: 'NodeNext',
    types: [],
    experimentalDecorators: dialect === 'legacy',
  };
  return {
    'services.ts': sourceOf(rules, library),
    'tsconfig.json': JSON.stringify({ compilerOptions, files: ['services.ts'] }),
  };
}

function sourceOf(rules, library) {
  const method = (type, index) => `${RULES[rules]}
    async find${index}(id: string): Promise<Row${type} | null> { return { id, size: ${index} }; }`;
  const service = (_, type) => `
    export interface Row${type} { id: string; size: number }
    export class Service${type} {
      ${Array.from({ length: 10 }, (_, index) => method(type, index)).join('')}
    }`;
  return `
    import { Rescue, Retry } from '${library}';
    class Busy extends Error { readonly after = 0; }
    class NotFound extends Error { isGone = false; }
    const patient = Retry({ in: Busy, attempts: 3 });
    const orNull = Rescue({ in: NotFound, with: () => null });
    ${Array.from({ length: METHODS / 10 }, service).join('')}`;
}
