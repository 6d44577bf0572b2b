/** An open connection to a stick: a serial port, TCP or USB. Nothing on it throws: one that fails resolves `lost`. */
export interface Line {
  readonly lost: Promise<void>;
  readonly isOpen: boolean;
  onData: (chunk: Buffer) => void;
  write(bytes: Uint8Array | string): void;
  close(): Promise<void>;
}
