import { fail } from "../../diagnostics/diagnostic.ts";
import type { Name } from "../../syntax/name.ts";
import { toByteString, type ByteString, type Position } from "../../syntax/source.ts";
import type { Symbol } from "../model/symbol.ts";
import { writtenName } from "./names.ts";
import type { Scope } from "./scope.ts";

export const fileNameOf = (position: Position): ByteString => toByteString(position.file.path.replace(/^.*[\\/]/, ""));
export const placeText = (position: Position): ByteString =>
  `${fileNameOf(position)}(${position.line}, ${position.column + 1})`;

function* scopesFrom(start: Scope): Iterable<Scope> {
  for (let scope: Scope | undefined = start; scope; scope = scope.parent) yield scope;
}

/** The disabled symbols that would be visible under that name. */
export function findDisabled(start: Scope, name: Name): Symbol[] {
  const scopes = [...scopesFrom(start)];
  const imported = scopes.flatMap((scope) => scope.module?.imports.map(({ module }) => module.scope) ?? []);
  return [...scopes, ...imported].flatMap(
    (scope) => scope.disabled?.filter((symbol) => symbol.name.key === name.key) ?? [],
  );
}

export function disabledText({ attributes: { disabled }, position }: Symbol): ByteString {
  return `disabled at ${placeText(position)}${disabled?.reason ? `: ${disabled.reason}` : ""}`;
}

export function failPrivate(position: Position, symbol: Symbol): never {
  const module = symbol.module?.symbol.name.text;
  fail(
    position,
    `'${symbol.name.text}' is private to module '${module}'`,
    `declared at ${placeText(symbol.position)}; export it with '*', or write: import ${module} {.all.}`,
  );
}

/** Whether one insertion, removal, change or swap of neighbours turns one text into the other. */
export function isOneEditApart(first: string, second: string): boolean {
  let start = 0;
  while (start < first.length && first[start] === second[start]) start++;
  const [left, right] = [first.slice(start), second.slice(start)];
  const isSwap = left[0] === right[1] && left[1] === right[0] && left.slice(2) === right.slice(2);
  return isSwap || left.slice(1) === right || left === right.slice(1) || left.slice(1) === right.slice(1);
}

function similarName(start: Scope, name: Name): ByteString | undefined {
  if (name.key.length < 4) return undefined;
  for (const scope of scopesFrom(start)) {
    for (const table of [scope.symbols, ...(scope.module?.imports.map(({ module }) => module.exports) ?? [])]) {
      for (const key of table?.keys() ?? []) {
        const similar = key !== name.key && isOneEditApart(key, name.key) ? table?.get(key)?.at(0) : undefined;
        if (similar) return similar.name.text;
      }
    }
  }
  return undefined;
}

/** Says why a name means nothing here. `isTrial` skips the search for advice that nobody will read. */
export function failUndeclared(
  scope: Scope,
  name: Name,
  position: Position,
  isTrial: boolean,
  what = "identifier",
): never {
  const message = `undeclared ${what}: '${writtenName(name).text}'`;
  if (isTrial) fail(position, message);
  const [disabled] = findDisabled(scope, name);
  if (disabled) fail(position, `${message}; it is ${disabledText(disabled)}`);
  for (const { module } of scopesFrom(scope)) {
    const hidden = module?.findPrivateInImports(name.key);
    if (hidden) failPrivate(position, hidden);
  }
  const similar = similarName(scope, name);
  fail(position, message, ...(similar ? [`did you mean '${similar}'?`] : []));
}
