// Keeps Python within the browser's call stack, since overflowing that kills Pyodide.
//
// WebAssembly has two stacks. The browser's holds the calls, and a program cannot see how full it
// is. A second one, in Python's memory, holds C's local arrays. CPython watches only the second.
// When that is nearly full, it raises RecursionError, and frees objects from a queue instead of
// by recursion. Two changes make this happen before the browser's stack is full:
//
// - CPython is told that the second stack is small. boa_kernel/site/stack.py chooses its size.
// - Each function that frees an object takes some of it. They take none by themselves, so a linked
//   list of a few thousand nodes would overflow the browser's stack unnoticed.

const DEALLOC_SLOT = 52; // Py_tp_dealloc

const section = (id, ...bytes) => [id, bytes.length, ...bytes];
const name = text => [text.length, ...new TextEncoder().encode(text)];
const I32 = 0x7f;
const ONE_KILOBYTE = [0x41, 0x80, 0x08]; // i32.const 1024

// In WebAssembly, since a wrapper in JavaScript would slow every program down. It is:
//     function free(object) { stack.top -= 1024; stack.free(object); stack.top += 1024; }
const PADDED_FREE = new Uint8Array([
  ...[0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0], // a module of version 1
  ...section(1, 1, 0x60, 1, I32, 0), // type 0 takes an i32, and gives nothing
  ...section(
    2, 2, // it imports two things:
    ...name('stack'), ...name('top'), 3, I32, 1, // global 0, a mutable i32
    ...name('stack'), ...name('free'), 0, 0, // function 0, of type 0
  ),
  ...section(3, 1, 0), // function 1 has type 0
  ...section(7, 1, ...name('free'), 0, 1), // and is exported
  ...section(
    10, 1, 22, 0, // its code is 22 bytes, with no locals:
    0x23, 0, ...ONE_KILOBYTE, 0x6b, 0x24, 0, // global.get, i32.sub, global.set
    0x20, 0, 0x10, 0, // local.get, call
    0x23, 0, ...ONE_KILOBYTE, 0x6a, 0x24, 0, // global.get, i32.add, global.set
    0x0b, // end
  ),
]);

/** `types` are the addresses of the Python types whose objects can hold other objects. */
export function padFreeing({ _module: c }, types) {
  const module = new WebAssembly.Module(PADDED_FREE);
  // A C function pointer is an index into this table, and many types share one function.
  for (const pointer of new Set([...types].map(type => c._PyType_GetSlot(type, DEALLOC_SLOT)))) {
    const stack = { top: c.___stack_pointer, free: c.wasmTable.get(pointer) };
    c.wasmTable.set(pointer, new WebAssembly.Instance(module, { stack }).exports.free);
  }
}

export function limitStack({ _module: c }, bytes) {
  const lowest = c._emscripten_stack_get_base() - bytes;
  c._PyUnstable_ThreadState_SetStackProtection(c._PyThreadState_Get(), lowest, bytes);
}
