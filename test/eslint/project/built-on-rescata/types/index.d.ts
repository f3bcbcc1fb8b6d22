export declare function Resilient(): (...args: unknown[]) => void;
