// Times `nimts wintypes`, and exits with 1 if a run takes 10 s or 1 GB. Memory is nimts's own peak, without the C tools'.
import { spawnSync } from "node:child_process";
import path from "node:path";

const nimts = process.env.NIMTS ?? path.join(import.meta.dirname, "../bin/nimts.js");
const reportMemory =
  'data:text/javascript,process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))';
const cases = [["--check"], ["--header=winuser.h", "--only=MessageBox*,MB_*"]];

function measure(args) {
  const start = performance.now();
  const options = { encoding: "utf8", stdio: ["ignore", "ignore", "pipe"], maxBuffer: 1 << 26 };
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--import", reportMemory, nimts, "wintypes", ...args],
    options,
  );
  if (status !== 0) throw new Error(stderr);
  return { seconds: (performance.now() - start) / 1000, megabytes: /peak (\d+)/.exec(stderr)[1] / 1024 };
}

for (const args of cases) {
  const [, { seconds, megabytes }] = [measure(args), measure(args), measure(args)].sort(
    (a, b) => a.seconds - b.seconds,
  );
  console.log(`${seconds.toFixed(1)} s  ${megabytes.toFixed(0)} MB  nimts wintypes ${args.join(" ")}`);
  if (seconds >= 10 || megabytes >= 1024) process.exitCode = 1;
}
