// All of this compiles without `rescata/strict`. With it, the marked lines do not.
import { Ensure, Report, Rescue, Retry } from 'rescata';

class Parent {
  protected inheritedList(): string[] {
    return [];
  }
  protected inheritedNo(): boolean {
    return false;
  }
  protected static inheritedZero(): number {
    return 0;
  }
}

export class Fitting<Item> extends Parent {
  @Rescue('no')
  @Rescue({ with: 'privateNo', ensuring: 'close' })
  @Rescue({ in: RangeError, with: 'loose' })
  @Rescue({ with: 'inheritedNo' })
  @Rescue({ with: 'field' })
  @Rescue({ with: 'optional' })
  @Rescue({ with: 'untyped' })
  @Rescue({ with: 'rethrow' })
  @Rescue({ as: 'translate' })
  @Retry({ before: 'close' })
  @Report('closeLater')
  @Ensure('close')
  isAdmin(): boolean {
    return true;
  }

  @Rescue({ with: 'noLater', ensuring: 'closeLater' })
  @Rescue('no')
  @Retry({ before: 'closeLater' })
  @Ensure('closeLater')
  async isAdminLater(): Promise<boolean> {
    return true;
  }

  @Rescue('items')
  @Rescue('privateItems')
  list(): Item[] {
    return [];
  }

  @Rescue('itself')
  chain(): this {
    return this;
  }

  @Rescue('zero')
  @Rescue('inheritedZero')
  static count(): number {
    return 1;
  }

  protected field = (): boolean => false;
  protected optional?(): boolean;
  protected no(): boolean {
    return false;
  }
  private privateNo(): boolean {
    return false;
  }
  protected loose(_error: SyntaxError & { line: number }, _call: { args: [number] }): boolean {
    return false;
  }
  protected untyped() {
    return JSON.parse('false');
  }
  protected rethrow(error: unknown): never {
    throw error;
  }
  protected async noLater(): Promise<boolean> {
    return false;
  }
  protected items(): Item[] {
    return [];
  }
  private privateItems(): Item[] {
    return [];
  }
  protected itself(): this {
    return this;
  }
  protected translate(): RangeError {
    return new RangeError();
  }
  protected close(): void {}
  private async closeLater(): Promise<void> {}
  private static zero(): number {
    return 0;
  }
}

export class Misfits extends Parent {
  // strict: the result of none do not fit
  @Rescue('none')
  // strict: the result of privateNone do not fit
  @Rescue({ with: 'privateNone' })
  // strict: the result of inheritedList do not fit
  @Rescue({ with: 'inheritedList' })
  // strict: the result of size do not fit
  @Rescue({ with: 'size' })
  // strict: the result of none do not fit
  @Rescue({ as: 'none' })
  // strict: later is async, and a sync method cannot await it
  @Rescue({ with: 'later' })
  // strict: later is async, and a sync method cannot await it
  @Rescue({ with: () => false, ensuring: 'later' })
  // strict: later is async, and a sync method cannot await it
  @Retry({ before: 'later' })
  // strict: privateLater is async, and a sync method cannot await it
  @Ensure('privateLater')
  // strict: the result of size do not fit
  @Ensure({ with: 'size' })
  // strict: the result of size do not fit
  @Report('size')
  isAdmin(): boolean {
    return true;
  }

  // strict: the result of none do not fit
  @Rescue('none')
  // strict: the result of later do not fit
  @Rescue({ as: 'later' })
  async isAdminLater(): Promise<boolean> {
    return true;
  }

  // strict: the result of inheritedZero do not fit
  @Rescue('inheritedZero')
  // strict: staticLater is async, and a sync method cannot await it
  @Ensure('staticLater')
  static isOpen(): boolean {
    return true;
  }

  protected size = 0;
  protected none(): string[] {
    return [];
  }
  private privateNone(): string[] {
    return [];
  }
  protected async later(): Promise<boolean> {
    return false;
  }
  private async privateLater(): Promise<void> {}
  private static async staticLater(): Promise<void> {}
}

// strict: the rescuer's result does not fit isAdmin
@Rescue({ only: 'isAdmin', with: 'none' })
// strict: the result of none do not fit
@Rescue({ in: RangeError, as: 'none' })
// strict: the result of size do not fit
@Ensure({ only: 'isAdmin', with: 'size' })
export class OnClass {
  protected size = 0;
  isAdmin(): boolean {
    return true;
  }
  private none(): string[] {
    return [];
  }
}

// strict: it returns nothing: if it always throws, write `: never`
@Rescue({ only: 'isAdmin', with: 'fail' })
export class OnlyThrowing {
  // strict: fail returns nothing: if it always throws, write `: never`
  @Rescue('fail')
  // strict: fail returns nothing: if it always throws, write `: never`
  @Rescue({ as: 'fail' })
  @Rescue('failForGood')
  @Ensure('fail')
  isAdmin(): boolean {
    return true;
  }

  // strict: failLater returns nothing: if it always throws, write `: Promise<never>`
  @Rescue('failLater')
  async isAdminLater(): Promise<boolean> {
    return true;
  }

  @Rescue('fail')
  save(): void {}

  private fail(error: Error) {
    throw error;
  }
  private async failLater(error: Error) {
    throw error;
  }
  private failForGood(error: Error): never {
    throw error;
  }
}
