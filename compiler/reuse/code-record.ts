/** Records the generated C, brings it back, and confirms that what was kept agrees with what was written anew. */
import { Declarations, type Declaration } from "../emit/declarations.ts";
import type { Emitted } from "../emit/index.ts";
import { routinePiece } from "../emit/routines.ts";
import type { Demand, Routine } from "../ir/ir.ts";
import type { RoutineFacts } from "../lower/lowering.ts";
import type { Ledger } from "../sem/ledger.ts";
import type { CheckedProgram } from "../sem/model/program.ts";
import { SymbolKind, type Symbol } from "../sem/model/symbol.ts";
import { Obstacle, type CodeRecord, type RoutineRecord } from "./record.ts";

/** Whether the check of the top level declares a routine, so that every build has its symbol. */
export const isTopLevel = ({ owner, origin, module }: Symbol): boolean =>
  owner?.kind === SymbolKind.Module && !origin && !module?.isLibrary;

const isAboutAddress = (demand: Demand): boolean => demand.startsWith("address ");

const factsOf = ({ canRaise, frame, isUsedAsValue }: Routine): RoutineFacts => ({
  canRaise,
  hasFrame: frame !== undefined,
  isUsedAsValue,
});

/** `earlier` speaks for the routines that this build has not lowered. */
export function recordCode(
  emitted: Emitted,
  checked: CheckedProgram,
  ledger: Ledger,
  earlier?: CodeRecord,
): CodeRecord {
  const { lowered, declarations, pieces } = emitted;
  const bodies = new Map(ledger.bodies.map(({ routine }, index) => [routine, index]));
  const moduleKeys = new Set(checked.modules.map(({ symbol }) => checked.keys.of(symbol)));
  const routines = new Map<string, RoutineRecord>(earlier?.routines.map((each) => [routinePiece(each.key), each]));
  for (const routine of lowered.routines) {
    if (routine.isKept) continue;
    const { key, symbol, lines, demands } = routine;
    const isStart = symbol ? isTopLevel(symbol) : moduleKeys.has(key);
    const body = symbol && bodies.get(symbol);
    routines.set(routinePiece(key), {
      ...factsOf(routine),
      key,
      lines: [...lines],
      demands: [...demands],
      isStart,
      body,
    });
  }
  const indices = new Map<Declaration, number>();
  for (const piece of pieces) indices.set(piece, indices.size);
  const indexOf = (piece: Declaration): number => indices.get(piece) ?? -1;
  return {
    routines: [...pieces].flatMap(({ id }) => routines.get(id) ?? []),
    demands: [...lowered.demands].filter((demand) => !isAboutAddress(demand)),
    pieces: [...pieces].map(({ id, text, needs, name, definition, module, header }) => {
      return {
        id,
        text,
        needs: [...needs].map(indexOf),
        name,
        definition: definition && indexOf(definition),
        module,
        header,
      };
    }),
    sections: declarations.sections.map(({ declaration, module, place }) => ({ id: declaration.id, module, place })),
    namesInText: [...declarations.namesInText],
  };
}

export function restoreDeclarations({ pieces, sections, namesInText }: CodeRecord): Declarations {
  const declarations = new Declarations();
  const restored = pieces.map(({ id }) => declarations.piece(id));
  pieces.forEach(({ text, needs, name, definition, module, header }, index) => {
    const piece = restored[index];
    piece.text = text;
    piece.module = module;
    piece.header = header;
    for (const needed of needs) piece.needs.add(restored[needed]);
    if (definition !== undefined) piece.definition = restored[definition];
    if (name !== undefined) declarations.claim(piece, name);
  });
  for (const { id, module, place } of sections)
    declarations.sections.push({ declaration: declarations.piece(id), module, place });
  for (const name of namesInText) declarations.namesInText.add(name);
  return declarations;
}

/** What the routines ask of the program, as text. Start-up follows the order of two kinds, so they keep theirs. */
function demandsOf({ routines }: CodeRecord, other: CodeRecord): string {
  const [own, others] = [routines, other.routines].map((list) => new Set(list.map(({ key }) => `address ${key}`)));
  const demands = [...new Set(routines.flatMap((routine) => routine.demands))].filter(
    (demand) => !isAboutAddress(demand) || (own.has(demand) && others.has(demand)),
  );
  const isOrdered = (demand: Demand): boolean => /^(global|library) /.test(demand);
  return [...demands.filter(isOrdered), ...demands.filter((demand) => !isOrdered(demand)).sort()].join();
}

export function confirmCode(
  before: CodeRecord,
  now: CodeRecord,
  { lowered }: Emitted,
  stale: ReadonlySet<string>,
): void {
  const earlier = new Map(before.routines.map((routine) => [routine.key, routine]));
  for (const routine of lowered.routines) {
    const [was, is] = [earlier.get(routine.key), factsOf(routine)];
    if (was && (was.canRaise !== is.canRaise || was.hasFrame !== is.hasFrame || was.isUsedAsValue !== is.isUsedAsValue))
      throw new Obstacle(`the way to call '${routine.name}' has changed`);
  }
  if (now.demands.length !== before.demands.length || demandsOf(before, now) !== demandsOf(now, before))
    throw new Obstacle("the program needs other things of the runtime");
  if (now.routines.some((routine) => stale.has(routine.key) && routine === earlier.get(routine.key)))
    throw new Obstacle("a routine that holds moved lines cannot be generated alone");
}
