import { WasmDisassembler } from 'wasmparser/dist/cjs/WasmDis.js';
import { BinaryReader } from 'wasmparser/dist/cjs/WasmParser.js';

/** A module in the WebAssembly text format. */
export function wasmText(binary: Uint8Array<ArrayBuffer>): string {
  const reader = new BinaryReader();
  reader.setData(binary.buffer, 0, binary.length);
  return new WasmDisassembler().disassemble(reader);
}
