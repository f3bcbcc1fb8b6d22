/**
 * `Reflect` as it was before `reflect-metadata` loaded. This is a file of its own in the build too,
 * since a bundle runs all that it imports before any code of its own.
 */
export const earlierReflect: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(Reflect);
