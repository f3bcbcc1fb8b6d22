/**
 * A type that no value has. The compiler prints its sentence, which says what is wrong. A bare
 * string would be offered by an editor, and a type's argument is cut from a long message.
 */
export type Mistake<Sentence> = Sentence extends string ? Sentence & Wrong : never;

type Wrong = {
  readonly wrong: true;
};

/** Makes the compiler print a type as it is, rather than as an alias and its long arguments. */
export type Spelt<Type> = [Type] extends [unknown] ? Type : never;

/**
 * A decorator without parentheses is called with a second argument. This type then admits any first
 * one, so that the compiler gets as far as the sentence of `SecondArgument`.
 */
export type IfMisused<Second> = Second extends object | PropertyKey ? NonNullable<unknown> : never;

export type SecondArgument<Second> = Second extends object | PropertyKey
  ? Mistake<'a rule needs its parentheses, and takes one argument'>
  : Second & undefined;
