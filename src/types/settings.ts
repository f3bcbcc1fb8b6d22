declare global {
  /** Global, so that one import of `rescata/strict` reaches the ESM and CJS declarations alike. */
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- that entry adds the key
  interface RescataSettings {}
}

export type IsStrict = 'strict' extends keyof RescataSettings ? true : false;
