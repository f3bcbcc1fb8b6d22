import { readFile } from 'node:fs/promises';
import { Ensure, Rescue, Retry } from 'rescata';
import { networkError } from 'rescata/http';

export interface Theme {
  colour: string;
}

/** Loads themes from files or from a server. It keeps no state, so calls may overlap. */
@Ensure({
  only: ['read', 'download'],
  with: (_self, call) => console.log(`  finished ${call.name}`),
})
export class Themes {
  @Rescue({ in: { code: 'ENOENT' }, with: () => fallback('a missing file') })
  @Rescue({ in: SyntaxError, with: () => fallback('broken JSON') })
  async read(name: string): Promise<Theme> {
    return JSON.parse(await readFile(new URL(`files/${name}`, import.meta.url), 'utf8')) as Theme;
  }

  @Retry({ in: networkError, delay: 20 })
  @Rescue({
    in: networkError,
    with: (_error, call) => fallback(`a network error after ${call.attempts} attempts`),
  })
  async download(url: string): Promise<Theme> {
    return (await (await fetch(url)).json()) as Theme;
  }
}

function fallback(reason: string): Theme {
  console.log(`  rescued ${reason}`);
  return { colour: 'grey' };
}
