// A `private` or `protected` handler is checked too, apart from its parameters.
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
  // @ts-expect-error the result of none do not fit
  @Rescue('none')
  // @ts-expect-error the result of privateNone do not fit
  @Rescue({ with: 'privateNone' })
  // @ts-expect-error the result of inheritedList do not fit
  @Rescue({ with: 'inheritedList' })
  // @ts-expect-error the result of size do not fit
  @Rescue({ with: 'size' })
  // @ts-expect-error the result of none do not fit
  @Rescue({ as: 'none' })
  // @ts-expect-error later is async, and a sync method cannot await it
  @Rescue({ with: 'later' })
  // @ts-expect-error later is async, and a sync method cannot await it
  @Rescue({ with: () => false, ensuring: 'later' })
  // @ts-expect-error later is async, and a sync method cannot await it
  @Retry({ before: 'later' })
  // @ts-expect-error privateLater is async, and a sync method cannot await it
  @Ensure('privateLater')
  // @ts-expect-error the result of size do not fit
  @Ensure({ with: 'size' })
  // @ts-expect-error the result of size do not fit
  @Report('size')
  isAdmin(): boolean {
    return true;
  }

  // @ts-expect-error the result of none do not fit
  @Rescue('none')
  // @ts-expect-error the result of later do not fit
  @Rescue({ as: 'later' })
  async isAdminLater(): Promise<boolean> {
    return true;
  }

  // @ts-expect-error the result of inheritedZero do not fit
  @Rescue('inheritedZero')
  // @ts-expect-error staticLater is async, and a sync method cannot await it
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

// @ts-expect-error the rescuer's result does not fit isAdmin
@Rescue({ only: 'isAdmin', with: 'none' })
// @ts-expect-error the result of none do not fit
@Rescue({ in: RangeError, as: 'none' })
// @ts-expect-error the result of size do not fit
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

// @ts-expect-error does not fit isAdmin, as it returns nothing"
@Rescue({ only: 'isAdmin', with: 'fail' })
export class OnlyThrowing {
  // @ts-expect-error fail returns nothing: if it always throws, write `: never`
  @Rescue('fail')
  // @ts-expect-error fail returns nothing: if it always throws, write `: never`
  @Rescue({ as: 'fail' })
  @Rescue('failForGood')
  @Ensure('fail')
  isAdmin(): boolean {
    return true;
  }

  // @ts-expect-error failLater returns nothing: if it always throws, write `: Promise<never>`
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
