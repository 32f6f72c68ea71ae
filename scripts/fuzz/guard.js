import vm from "node:vm";

const hangSeconds = 10;

const call = new vm.Script("work()");
const callContext = vm.createContext();

/** The value of `work`, or its `fault`. A hang is judged by processor time, so that a busy machine fakes none. */
export function guarded(work, seconds = hangSeconds) {
  const before = process.cpuUsage();
  try {
    callContext.work = work;
    return { value: call.runInContext(callContext, { timeout: seconds * 1000, displayErrors: false }) };
  } catch (error) {
    if (error?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT") {
      return { fault: "hang", isDoubtful: process.cpuUsage(before).user < hangSeconds * 1e6 };
    }
    const { stack = String(error) } = error?.cause ?? error;
    return { fault: stack.split("\n").slice(0, 4).join("\n").replace(/ \(.*/g, "") };
  }
}

/** Like `guarded`, for work that can be started again. */
export function patiently(work) {
  for (let seconds = hangSeconds * 1.2; ; seconds *= 3) {
    const outcome = guarded(work, seconds);
    if (!outcome.isDoubtful) return outcome;
  }
}
