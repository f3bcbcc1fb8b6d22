/** Makes a rule for ESLint out of a function that finds the mistakes in one class. */

import type {
  ParserServicesWithTypeInformation,
  TSESLint,
  TSESTree,
} from '@typescript-eslint/utils';
import type ts from 'typescript';
import { readClass, type RuledClass } from './read-rules.js';

export interface Mistake<MessageId> {
  /** A decorator or a method's name, in the class that is being linted. */
  readonly at: ts.Node;
  readonly messageId: MessageId;
  readonly data?: Readonly<Record<string, string>>;
}

interface Definition<MessageId extends string> {
  readonly description: string;
  readonly messages: Record<MessageId, string>;
  readonly find: (owner: RuledClass) => Iterable<Mistake<NoInfer<MessageId>>>;
}

export type LintRule<MessageId extends string> = TSESLint.RuleModule<
  MessageId,
  [],
  { readonly recommended: true; readonly requiresTypeChecking: true }
>;

type ClassNode = TSESTree.ClassDeclaration | TSESTree.ClassExpression;

/** The lint rules share one reading. ESLint's node is its key, as that lasts for only one run. */
const readings = new WeakMap<ClassNode, RuledClass>();

export function lintRule<MessageId extends string>({
  description,
  messages,
  find,
}: Definition<MessageId>): LintRule<MessageId> {
  return {
    meta: {
      type: 'problem',
      docs: { description, recommended: true, requiresTypeChecking: true },
      messages,
      schema: [],
    },
    create: (context) => ({
      'ClassDeclaration, ClassExpression'(node: ClassNode): void {
        // A file with no decorators, such as ESLint's own config, needs no type information.
        if (![node, ...node.body.body].some(hasDecorators)) return;
        const services = typeServicesOf(context.sourceCode);
        const owner =
          readings.get(node) ??
          readClass(services.program, services.esTreeNodeToTSNodeMap.get(node));
        readings.set(node, owner);
        for (const { at, messageId, data } of distinct(find(owner))) {
          context.report({ node: services.tsNodeToESTreeNodeMap.get(at), messageId, data });
        }
      },
    }),
  };
}

/** `ESLintUtils` has this too, but under pnpm we could not load it from a user's project. */
function typeServicesOf({
  parserServices,
}: TSESLint.SourceCode): ParserServicesWithTypeInformation {
  if (parserServices?.program) return parserServices as ParserServicesWithTypeInformation;
  throw new Error(
    "rescata's lint rules need type information: use typescript-eslint's parser, and set languageOptions.parserOptions.projectService to true. To turn them off for some files, use configs.disableTypeChecked of rescata/eslint",
  );
}

function hasDecorators(node: object): boolean {
  return 'decorators' in node && Array.isArray(node.decorators) && node.decorators.length > 0;
}

/** A policy, or a class rule, may lead to the same mistake several times. */
function distinct<Each extends Mistake<string>>(mistakes: Iterable<Each>): Iterable<Each> {
  const keyOf = ({ at, messageId, data }: Each): string =>
    JSON.stringify([at.pos, messageId, data]);
  return new Map([...mistakes].map((mistake) => [keyOf(mistake), mistake])).values();
}
