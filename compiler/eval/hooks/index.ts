import type { Hook, Machine } from "../machine.ts";
import { cLibraryHooks } from "./c-library.ts";
import { cacheHooks } from "./macro-cache.ts";
import { nodeHooks } from "./nodes.ts";
import { symbolHooks } from "./symbols.ts";
import { systemHooks } from "./system.ts";

/** Every name that `{.compileTimeHook.}` takes. A name that starts with `c.` serves the `importc` of that function. */
export const allHooks = (machine: Machine): Record<string, Hook> => ({
  ...systemHooks(machine),
  ...nodeHooks(machine),
  ...symbolHooks(machine),
  ...cacheHooks(),
  ...cLibraryHooks(),
});
