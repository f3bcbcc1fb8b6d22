/**
 * The entry `rescata/strict`, which has only types. Imported once, or listed in tsconfig's `types`,
 * it makes the compiler check every fallback, and every class rule's choice of methods.
 */

declare global {
  interface RescataSettings {
    readonly strict: true;
  }
}

export {};
