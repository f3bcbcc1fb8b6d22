import '@angular/compiler';
import { XhrFactory } from '@angular/common';
import { HttpClient, provideHttpClient, withFetch } from '@angular/common/http';
import * as core from '@angular/core';
import { firstValueFrom } from 'rxjs';

/** Angular's own client, over `fetch` or over `XMLHttpRequest`, with no application around it. */
export function angularClient(backend) {
  const injector = core.createEnvironmentInjector(
    [
      { provide: core.ɵINJECTOR_SCOPE, useValue: 'root' },
      { provide: core.DOCUMENT, useValue: globalThis.document ?? {} },
      { provide: XhrFactory, useValue: { build: () => new globalThis.XMLHttpRequest() } },
      core.provideZonelessChangeDetection(),
      backend === 'fetch' ? provideHttpClient(withFetch()) : provideHttpClient(),
    ],
    core.Injector.NULL,
  );
  const client = injector.get(HttpClient);
  return {
    has: ['timeout', 'redirects'],
    get: (url, { timeout }) => firstValueFrom(client.get(url, { timeout, responseType: 'text' })),
  };
}
