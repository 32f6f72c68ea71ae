// What the bundle exports to bin/load-bundle.js. All but the command itself loads when it is asked for.
export { main } from "./main.ts";

export const loadApi = () => import("./api.ts");

export async function runWorker(...args: Parameters<typeof import("./build/translate.ts").runWorker>): Promise<void> {
  (await import("./build/translate.ts")).runWorker(...args);
}
