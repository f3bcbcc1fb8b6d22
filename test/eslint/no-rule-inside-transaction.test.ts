import { testLintRule } from './cases.js';

const bank = (onMethod, onClass = '') =>
  `${onClass} class Bank { ${onMethod} async transfer(): Promise<void> {} }`;

testLintRule('no-rule-inside-transaction', {
  flags: {
    'a retry': [bank('@Transactional() @Retry()'), 'retry'],
    'a fallback': [bank('@Transactional() @Roles() @Rescue(log)'), 'rescue'],
    'a policy that has both': [bank('@Transactional() @shared.rules.both'), 'retry', 'rescue'],
    'only what stands below': [bank('@Retry() @Transactional() @Rescue(log)'), 'rescue'],
    'any other propagation, whatever a comment says': [
      `enum Propagation { Required, Never } ${bank("@Transactional(/* never */ Propagation.Required, { propagation: 'NESTED' }, { name: 'never' }) @Retry()")}`,
      'retry',
    ],
    'a renamed import': [
      `import { Transactional as Atomic } from './shared.js'; ${bank('@Atomic() @Retry()')}`,
      'retry',
    ],
    'a namespace import': [bank('@shared.Transactional() @Retry()'), 'retry'],
    'a decorator without parentheses': [
      `{ const Transactional = Roles(); ${bank('@Transactional @Retry()')} }`,
      'retry',
    ],
  },
  passes: {
    'rules above it': bank('@Retry() @Rescue(log) @Transactional()'),
    '`@Report`, `as` and `@Ensure` below it': bank(
      '@Transactional() @Report(log) @Rescue({ as: AppError }) @Ensure(log)',
    ),
    'a rescuer that throws': bank('@Transactional() @Rescue((error) => { throw error; })'),
    'a retry of results only': bank(
      '@Transactional() @Retry({ until: Boolean, when: () => false })',
    ),
    'a class rule': bank('@Transactional()', '@Retry() @Rescue(log)'),
    'a class rule below it': bank('', '@Transactional() @Retry()'),
    'a method that runs outside the transaction': bank(
      "@Transactional({ propagation: 'NOT_SUPPORTED' }) @Retry()",
    ),
    'such a propagation in a constant': `const outside = { propagation: 'NOT_SUPPORTED' }; ${bank('@Transactional(outside) @Retry()')}`,
    'such a propagation in an enum': `enum Propagation { Required, Never } const mode = Propagation.Never; ${bank('@Transactional(mode) @Retry()')}`,
    'a propagation that cannot be read': `declare const propagation: string; ${bank('@Transactional({ propagation }) @Retry()')}`,
    'a decorator of another name': bank('@Roles() @Retry()'),
  },
});
