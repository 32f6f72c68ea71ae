// V8's defaults suit a server. A compiler has much code that is warm and little that is hot, and it allocates fast from
// the start. These flags were measured on Node 20 alone, and other versions may not have them.
const vm = require("node:vm");

const flags = [
  // A small build is over before most optimised code would pay for itself.
  "--interrupt-budget=200000",
  // These halve the optimiser's work, and its code is nearly as fast.
  "--max-inlined-bytecode-size=100",
  "--max-inlined-bytecode-size-cumulative=200",
  "--no-turbo-loop-peeling",
  // A change of mind about where a literal is allocated throws optimised code away.
  "--no-allocation-site-pretenuring",
  "--semi-space-growth-factor=16",
];

const setFlag = (flag) => require("node:v8").setFlagsFromString(flag);
const isKnownV8 = process.versions.v8.startsWith("11.");
let isTuned = false;
let bytesRead = 0;

function tune() {
  if (!isKnownV8) return;
  // Changing a flag makes V8 refuse every code cache, those of Node's own modules too.
  for (const name of ["child_process", "timers/promises", "tty"]) require(`node:${name}`);
  flags.forEach(setFlag);
  isTuned = true;
}

/** After this much input, the run is long enough for the optimiser to start sooner. */
const longRunBytes = 1_500_000;

function compilerRead(bytes) {
  const wasShort = bytesRead < longRunBytes;
  bytesRead += bytes;
  if (isTuned && wasShort && bytesRead >= longRunBytes) setFlag("--interrupt-budget=50000");
}

const hasLargeHeap = () => isKnownV8 && require("node:v8").getHeapStatistics().used_heap_size > 500_000_000;

function collect() {
  setFlag("--expose-gc");
  vm.runInNewContext("gc")();
}

let growsSlowly = false;

/** V8 lets the heap grow fourfold between full collections, which is too much for a large one. */
function compilerPaused() {
  if (growsSlowly || !hasLargeHeap()) return;
  growsSlowly = true;
  setFlag("--heap-growing-percent=20");
  // The last collection has set the size at which the next starts, and only a collection sets it again.
  collect();
}

/** The compiler's trees are garbage once it has run, and writing its output should not come on top of them. */
function collectLargeHeap() {
  if (hasLargeHeap()) collect();
}

module.exports = { tune, compilerRead, compilerPaused, collectLargeHeap };
