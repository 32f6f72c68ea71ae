// Loads the bundle with V8's code cache, which saves parsing and compiling the compiler at each start.
const crypto = require("node:crypto");
const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");
const { tune, compilerRead, compilerPaused, collectLargeHeap } = require("./v8-tuning.js");

const distribution = path.join(__dirname, "..", "dist");
const defaultBundle = path.join(distribution, "nimts.cjs");

/** V8 checks neither that a cache is whole nor that it is for this source, so this covers both. */
const checksum = (id, data) => crypto.createHash("sha1").update(id).update(data).digest();

function readCache(file, id) {
  try {
    const bytes = fs.readFileSync(file);
    const data = bytes.subarray(0, -20);
    return checksum(id, data).equals(bytes.subarray(-20)) ? data : undefined;
  } catch {
    return undefined;
  }
}

/** The cache that the build made for its own version of Node. */
const shippedCache = (file) => path.join(path.dirname(file), `v8-${process.versions.v8}-${process.arch}.cache`);

/** For any other version, one in the user's folder, since nimts never writes into its own. */
function userCache(file) {
  const name = checksum(file, process.version).toString("hex").slice(0, 16);
  return path.join(require("./home.js").nimtsHome(), "code-cache", name);
}

function writeCache(file, id, script) {
  const data = script.createCachedData();
  const temporary = `${file}.${process.pid}`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  try {
    fs.writeFileSync(temporary, Buffer.concat([data, checksum(id, data)]));
    fs.renameSync(temporary, file);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

function open(file) {
  // The bundle is ASCII, and its first line is a comment with its hash.
  const source = fs.readFileSync(file, "latin1");
  const id = source.slice(3, source.indexOf("\n"));
  const cachedData = readCache(shippedCache(file), id) ?? readCache(userCache(file), id);
  const script = new vm.Script(source, { filename: file, cachedData });
  const state = { compilerRan: false, hadCache: cachedData !== undefined && !script.cachedDataRejected };
  const module = { exports: {} };
  const compilerRan = () => {
    state.compilerRan = true;
    collectLargeHeap();
  };
  const bundle = { id, file, folder: distribution, loader: __filename, compilerRan, compilerRead, compilerPaused };
  script.runInThisContext()(module, require, bundle);
  return { exports: module.exports, state, saveCache: (cache) => writeCache(cache, id, script) };
}

exports.load = (file = defaultBundle) => open(file).exports;

/** Runs commands, then keeps the code that they needed beside the bundle. Returns their exit codes. */
exports.train = async (commands, file = defaultBundle) => {
  const { exports: bundle, saveCache } = open(file);
  const exitCodes = [];
  for (const args of commands) exitCodes.push(await bundle.main(args));
  saveCache(shippedCache(file));
  return exitCodes;
};

exports.runCommand = async (file = defaultBundle) => {
  if (!fs.existsSync(file)) {
    console.error(`Error: nimts has not been built\n  run 'npm install' in ${path.dirname(__dirname)}`);
    process.exit(1);
  }
  const { exports: bundle, state, saveCache } = open(file);
  if (state.hadCache) tune();
  process.exitCode = await bundle.main(process.argv.slice(2));
  if (state.hadCache || !state.compilerRan || process.exitCode !== 0) return;
  try {
    saveCache(userCache(file));
  } catch {
    // Without a cache, the next start is only slower.
  }
};
