import { KERNEL_BASE64 } from './kernel-binary.ts';
import type { Tables } from './tables.ts';

/** The exports of kernel/iterate.ts. An array's value is its address. */
type Kernel = Record<KernelArray | KernelNumber, { value: number }> & {
  start(isWarm: boolean): void;
  measure(): void;
  /** Takes one step from the measured point, and returns its length. */
  advance(): number;
  /** Saves the point in `kept`. */
  keep(): void;
};
type KernelArray = 'lower' | 'upper' | 'near' | 'kept' | 'z';
type KernelNumber = 'pointLength' | 'objective' | 'dualBound' | 'infeasibility';

interface Memory {
  buffer: ArrayBuffer;
}

/** TypeScript describes this only together with the DOM. */
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => Memory;
  Instance: new (module: object, imports: object) => { exports: Kernel };
};

/** One memory serves a whole thread, since each new one reserves gigabytes of addresses. It holds one program at a time. */
let shared: { module: object; memory: Memory; tables?: Tables; kernel?: Kernel } | undefined;

export function kernelFor(tables: Tables): Kernel {
  shared ??= {
    module: new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (letter) => letter.charCodeAt(0))),
    memory: new WebAssembly.Memory({ initial: 1 }),
  };
  if (shared.kernel && shared.tables === tables) return shared.kernel;
  const { module, memory } = shared;
  const tableAt = (name: number): Int32Array | Float64Array =>
    tables[nameAt(name, memory)] as Int32Array | Float64Array;
  const lengthOf = (name: number): number => tableAt(name).length;
  const copyTable = (name: number, address: number): void => {
    const { buffer, byteOffset, byteLength } = tableAt(name);
    new Uint8Array(memory.buffer).set(new Uint8Array(buffer, byteOffset, byteLength), address);
  };
  shared.kernel = undefined;
  shared.tables = tables;
  const { exports } = new WebAssembly.Instance(module, { env: { memory }, tables: { ...tables, lengthOf, copyTable } });
  return (shared.kernel = exports);
}

const names: string[] = [];

/** AssemblyScript keeps a string as UTF-16, after its length in bytes. */
function nameAt(address: number, { buffer }: Memory): string {
  return (names[address] ??= String.fromCharCode(
    ...new Uint16Array(buffer, address, new Uint32Array(buffer, address - 4)[0] / 2),
  ));
}

export function floatsAt({ value }: { value: number }, length: number): Float64Array {
  return new Float64Array((shared?.memory as Memory).buffer, value, length);
}
