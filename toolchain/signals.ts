import tty from "node:tty";

const exitCodes = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };
let interruptGoesToChild = false;

function listen(): () => void {
  const listeners = Object.entries(exitCodes).map(([signal, code]) => {
    const listener = () => {
      if (signal !== "SIGINT" || !interruptGoesToChild) process.exit(code);
    };
    process.on(signal, listener);
    return () => process.off(signal, listener);
  });
  return () => listeners.forEach((stop) => stop());
}

let stopListening: (() => void) | undefined;

/** Turns signals into an exit, which stops child processes and removes unfinished files. */
export function exitOnSignals(): void {
  stopListening ??= listen();
}

/** A listener waits for the event loop, so during long work that never yields, signals must act by themselves. */
export function interruptibly<T>(work: () => T): T {
  if (!stopListening) return work();
  stopListening();
  try {
    return work();
  } finally {
    stopListening = listen();
  }
}

/** While a program has the terminal, it gets Ctrl-C too, and it decides what that means. */
export async function leavingInterruptsTo<T>(child: Promise<T>): Promise<T> {
  interruptGoesToChild = [0, 1, 2].some((descriptor) => tty.isatty(descriptor));
  try {
    return await child;
  } finally {
    interruptGoesToChild = false;
  }
}
