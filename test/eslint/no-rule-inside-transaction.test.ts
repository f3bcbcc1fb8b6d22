import { testLintRule } from './cases.js';

const bank = (onMethod, onClass = '') =>
  `${onClass} class Bank { ${onMethod} async transfer(): Promise<void> {} }`;

testLintRule('no-rule-inside-transaction', {
  flags: {
    'a retry': [bank('@Transactional() @Retry()'), 'retry'],
    'a fallback': [bank('@Transactional() @Roles() @Rescue(log)'), 'rescue'],
    'a policy that has both': [bank('@Transactional() @shared.rules.both'), 'retry', 'rescue'],
    'only what stands below': [bank('@Retry() @Transactional() @Rescue(log)'), 'rescue'],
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
    'a decorator of another name': bank('@Roles() @Retry()'),
  },
});
