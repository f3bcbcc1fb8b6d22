/** What a scope needs of rxjs. `rescata/rxjs` supplies it, so that the root never loads rxjs. */
export interface ObservableLibrary {
  /** Whether a method's result is an Observable to follow. */
  follows(value: unknown): boolean;
  /** Makes the Observable that the caller gets. `start` is called for each subscription. */
  create(start: (subscription: Subscription) => void): unknown;
}

export interface Subscription {
  readonly subscriber: Observer;
  isClosed(): boolean;
  onClose(listener: () => void): void;
  /**
   * Subscribes to an Observable, or emits any other value but `undefined`. The observer hears of the end
   * once the Observable is torn down; if the subscription closes first, it hears `complete`.
   */
  play(source: unknown, observer: Observer): void;
}

export interface Observer {
  next(value: unknown): void;
  error(thrown: unknown): void;
  complete(): void;
}
