/** Lets a routine build a large result in its caller's storage, which spares two copies of it on the stack. */
import type { Profile } from "../../targets/profile.ts";
import type { Routine } from "../ir/ir.ts";
import { layoutOf } from "../sem/model/layout.ts";
import { SymbolKind } from "../sem/model/symbol.ts";
import type { Type } from "../sem/model/type.ts";

/** In bytes. */
const largestCopiedResult = 128;

export const isLargeResult = (type: Type, target: Profile): boolean =>
  (layoutOf(type, target)?.size ?? 0) > largestCopiedResult;

export function returnLargeResultsInPlace(routines: readonly Routine[], target: Profile): void {
  for (const routine of routines) {
    const { symbol, signature, exportedName, isUsedAsValue } = routine;
    if (!symbol || symbol.kind === SymbolKind.Iterator || symbol.attributes.codegenDecl) continue;
    routine.returnsInPlace = !exportedName && !isUsedAsValue && isLargeResult(signature.result, target);
  }
}
