export default {
  files: ["tests/**/*.test.js"],
  nodeArguments: ["--import=tsx"],
  // tsx's hooks do not reach worker threads on Node 20, and some tests change the environment.
  workerThreads: false,
  timeout: "5m",
};
