/** What a scope needs of rxjs. `rescata/rxjs` supplies it, so that the root never loads rxjs. */
export interface StreamLibrary {
  /** Whether a method's result is a stream to follow. */
  follows(value: unknown): boolean;
  /** Makes the stream that the caller gets. `start` is called for each subscription. */
  create(start: (subscription: StreamSubscription) => void): unknown;
}

export interface StreamSubscription {
  readonly subscriber: StreamObserver;
  isClosed(): boolean;
  onClose(listener: () => void): void;
  /**
   * Subscribes to a stream, or emits any other value but `undefined`. The observer hears of the end
   * once the stream is torn down; if the subscription closes first, it hears `complete`.
   */
  play(source: unknown, observer: StreamObserver): void;
}

export interface StreamObserver {
  next(value: unknown): void;
  error(thrown: unknown): void;
  complete(): void;
}
