/** Which package a declaration belongs to. Names and paths cannot tell, as both can be aliased. */

import ts from 'typescript';

interface Manifest {
  readonly name?: string;
  readonly dependencies?: object;
  readonly peerDependencies?: object;
}

const manifests = new WeakMap<ts.SourceFile, Manifest>();

export function isFromPackage(declaration: ts.Node | undefined, name: string): boolean {
  return declaration !== undefined && manifestOf(declaration).name === name;
}

/** Whether a declaration is of a package that could make rules, as it depends on ours. */
export function isFromDependent(declaration: ts.Node): boolean {
  const { dependencies, peerDependencies } = manifestOf(declaration);
  return 'rescata' in { ...dependencies, ...peerDependencies };
}

function manifestOf(node: ts.Node): Manifest {
  const file = node.getSourceFile();
  const manifest = manifests.get(file) ?? manifestAbove(file.fileName);
  manifests.set(file, manifest);
  return manifest;
}

/** A `package.json` with neither a name nor dependencies only sets the format of a folder. */
function manifestAbove(path: string): Manifest {
  const folders = path.split('/').slice(0, -1);
  for (; folders.length > 0; folders.pop()) {
    const file = [...folders, 'package.json'].join('/');
    const manifest = ts.readConfigFile(file, (name) => ts.sys.readFile(name)).config as Manifest;
    if (manifest.name ?? manifest.dependencies) return manifest;
  }
  return {};
}
