import { copyTree } from "../../syntax/node.ts";
import { sameTree } from "../trees.ts";
import * as containers from "./containers.ts";
import * as faults from "./faults.ts";
import * as integers from "./integers.ts";
import * as pointers from "./pointers.ts";
import * as procedures from "./procedures.ts";
import * as sets from "./sets.ts";

/** What generated code calls. It sees this object as `$`. */
export const runtime = Object.freeze({
  ...containers,
  ...faults,
  ...integers,
  ...pointers,
  ...procedures,
  ...sets,
  sameTree,
  copyTree,
});

export type Helper = keyof typeof runtime;

/** The text of a call of the runtime. */
export const helper = (name: Helper, ...operands: (string | number)[]): string => `$.${name}(${operands.join(",")})`;
export const construct = (name: Helper, ...operands: (string | number)[]): string => `new ${helper(name, ...operands)}`;

/** Runs generated statements that see the runtime, and `constants` as `k0`, `k1` and so on. */
export function link<T>(source: string, constants: readonly unknown[]): T {
  const names = constants.map((_, index) => `const k${index}=k[${index}];`).join("");
  return new Function("$", "k", `"use strict";${names}${source}`)(runtime, constants) as T;
}
