const pending = new Set<() => void>();
let listening = false;

/**
 * Runs `action` if the process exits before the returned function is called. The command turns Ctrl-C and other
 * signals into an exit, so that this stops child processes and removes unfinished files.
 */
export function onEarlyExit(action: () => void): () => void {
  if (!listening) {
    listening = true;
    process.on("exit", () => {
      for (const next of [...pending].reverse()) {
        try {
          next();
        } catch {
          // The remaining actions must still run.
        }
      }
    });
  }
  pending.add(action);
  return () => void pending.delete(action);
}
