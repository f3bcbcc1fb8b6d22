/** The entry `rescata/eslint`. It runs only in the linter, and no other entry imports it. */

import { noHiddenClassRule } from './eslint/lint-rules/no-hidden-class-rule.js';
import { noMisfitHandler } from './eslint/lint-rules/no-misfit-handler.js';
import { noRuleInsideTransaction } from './eslint/lint-rules/no-rule-inside-transaction.js';
import { requireFollowObservables } from './eslint/lint-rules/require-follow-observables.js';
import { requireGeneratorMethod } from './eslint/lint-rules/require-generator-method.js';
import { requireYieldingRescuer } from './eslint/lint-rules/require-yielding-rescuer.js';

// These are not ESLint's own types, which come from a package that a user's declaration file may
// not be able to name.
type Config = {
  name: string;
  plugins: Record<string, object>;
  rules: Record<string, 'error' | 'off'>;
};

type Plugin = {
  meta: { name: string; namespace: string; version: string };
  rules: Record<string, { create(context: object): Record<string, () => void> }>;
  configs: { recommended: Config; disableTypeChecked: Config };
};

const rules = {
  'no-hidden-class-rule': noHiddenClassRule,
  'no-misfit-handler': noMisfitHandler,
  'no-rule-inside-transaction': noRuleInsideTransaction,
  'require-follow-observables': requireFollowObservables,
  'require-generator-method': requireGeneratorMethod,
  'require-yielding-rescuer': requireYieldingRescuer,
};

function configOf(name: string, severity: 'error' | 'off'): Config {
  const entries = Object.keys(rules).map((rule) => [`rescata/${rule}`, severity] as const);
  return { name: `rescata/${name}`, plugins: {}, rules: Object.fromEntries(entries) };
}

/**
 * An ESLint plugin for the mistakes that compile and then fail silently. It needs typescript-eslint's
 * type information. Add `configs.recommended` to your flat config.
 *
 * @example
 * ```ts
 * import rescata from 'rescata/eslint';
 *
 * export default [rescata.configs.recommended];
 * ```
 */
const plugin: Plugin = {
  // ESLint's cache goes by this version. A test keeps it the same as the package's.
  meta: { name: 'rescata', namespace: 'rescata', version: '1.0.0' },
  // The cast hides typescript-eslint's syntax tree, which ESLint's types would refuse.
  rules: rules as unknown as Plugin['rules'],
  configs: {
    recommended: configOf('recommended', 'error'),
    disableTypeChecked: configOf('disable-type-checked', 'off'),
  },
};

for (const config of Object.values(plugin.configs)) config.plugins.rescata = plugin;

export default plugin;
