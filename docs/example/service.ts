import { open, type FileHandle } from 'node:fs/promises';
import { causedBy, Ensure, Rescue, Retry } from 'rescata';

export interface Theme {
  colour: string;
}

const refused = causedBy({ code: 'ECONNREFUSED' });

/** Loads one theme at a time, from a file or from a server. */
export class Themes {
  private file: FileHandle | undefined;

  @Rescue({ in: { code: 'ENOENT' }, with: () => fallback('a missing file') })
  @Rescue({ in: SyntaxError, with: () => fallback('broken JSON') })
  @Ensure('closeFile')
  async read(name: string): Promise<Theme> {
    this.file = await open(new URL(`files/${name}`, import.meta.url));
    return JSON.parse(await this.file.readFile('utf8')) as Theme;
  }

  @Retry({ in: refused, delay: 20 })
  @Rescue({
    in: refused,
    with: (error, call) => fallback(`${error.code} after ${call.attempts} attempts`),
  })
  async download(url: string): Promise<Theme> {
    return (await (await fetch(url)).json()) as Theme;
  }

  protected async closeFile(): Promise<void> {
    if (!this.file) return;
    await this.file.close();
    console.log(`  closed the file (descriptor ${this.file.fd})`);
    this.file = undefined;
  }
}

function fallback(reason: string): Theme {
  console.log(`  rescued ${reason}`);
  return { colour: 'grey' };
}
