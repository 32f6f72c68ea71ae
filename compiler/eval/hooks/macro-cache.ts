import type { Node } from "../../syntax/node.ts";
import type { Hook } from "../machine.ts";
import { fault, outOfBounds } from "../runtime/faults.ts";
import { orNil, type Tree } from "../trees.ts";

function entry<T>(store: Map<string, T>, name: string, create: () => T): T {
  const found = store.get(name) ?? create();
  store.set(name, found);
  return found;
}

/** The storage behind `std/macrocache`. */
export function cacheHooks(): Record<string, Hook> {
  const counters = new Map<string, number>();
  const lists = new Map<string, Node[]>();
  const tables = new Map<string, Map<string, Node>>();
  const list = (name: string): Node[] => entry(lists, name, () => []);
  const table = (name: string): Map<string, Node> => entry(tables, name, () => new Map());
  return {
    "cache.value": (_, name: string) => counters.get(name) ?? 0,
    "cache.increment": (_, name: string, step: number) => void counters.set(name, (counters.get(name) ?? 0) + step),
    "cache.add": (_, name: string, node: Tree) => void list(name).push(orNil(node)),
    "cache.length": (_, name: string) => list(name).length,
    "cache.item": (site, name: string, index: number) =>
      list(name)[index] ?? outOfBounds(index, 0, list(name).length, site),
    "cache.put"(site, name: string, key: string, node: Tree) {
      if (table(name).has(key)) fault(site, `key already exists: ${key}`);
      table(name).set(key, orNil(node));
    },
    "cache.get": (site, name: string, key: string) => table(name).get(key) ?? fault(site, `key does not exist: ${key}`),
    "cache.has": (_, name: string, key: string) => table(name).has(key),
    "cache.count": (_, name: string) => table(name).size,
    "cache.keys": (_, name: string) => [...table(name).keys()].sort(),
  };
}
