/** A type that no value has. The compiler prints its sentence, which says what is wrong. */
export interface Mistake<Sentence extends string> {
  readonly mistake: Sentence;
}

/** Makes the compiler print a type as it is, rather than as an alias and its long arguments. */
export type Spelt<Type> = [Type] extends [unknown] ? Type : never;
