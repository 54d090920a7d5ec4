// What the compiler's own declarations lack.

/** The script that wasm-bindgen writes. */
declare module "engine" {
  export function initSync(from: { module: ArrayBuffer }): void;
  export function answer(route: string, body: Uint8Array, language: string): { status: number; body: Uint8Array<ArrayBuffer>; free(): void };
}

declare class FileReaderSync {
  readAsArrayBuffer(blob: Blob): ArrayBuffer;
}

declare function showDirectoryPicker(options: { id: string; mode: "readwrite" }): Promise<FileSystemDirectoryHandle>;

interface FileSystemHandle {
  queryPermission(options: { mode: "readwrite" }): Promise<PermissionState>;
  requestPermission(options: { mode: "readwrite" }): Promise<PermissionState>;
}
