// What wasm-bindgen makes of crates/worker and crates/readers, where each item is explained.

import type { Readers } from './readers.js';
import type { Shelf } from './shelf.js';
import type { Viewer } from './viewer.js';

export interface Prepared {
  workName(): string | undefined;
  fileMark(): string | undefined;
  isReplay(): boolean;
  continueWork(document: string): void;
  free(): void;
}

export interface Site {
  gallery(): string;
  has(machine: string): boolean;
  lacks(machine: string): string | undefined;
  supply(name: string, contents: Uint8Array): void;
  isPrivate(place: string): boolean;
  prepareExhibit(place: string): Prepared;
  prepareFile(name: string, bytes: Uint8Array, device?: string): Prepared;
  start(machine: string, prepared: Prepared, shelf?: Shelf): string;
  join(key: number, place: string, page: Viewer): void;
  receive(key: number, machine: string, message: string): void;
  leave(key: number, machine: string): void;
  step(nowMs: number, all: boolean): number | undefined;
}

export interface WorkerModule {
  default(options: { module_or_path: ArrayBuffer }): Promise<unknown>;
  Site: new (readers: Readers, curation: string, idleSeconds?: number) => Site;
  gunzip(packed: Uint8Array): Uint8Array;
}

export interface ReadersModule {
  initSync(options: { module: Uint8Array }): unknown;
  read(name: string, bytes: Uint8Array): string;
  write(drawing: string): string;
}
