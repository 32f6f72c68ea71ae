/**
 * What an instance of a generic means can depend on who first asks for it, through `mixin` names. A build that leaves
 * bodies out has other first users, so it must confirm that each instance that it made means what the recorded one does.
 */
import type { Checker } from "../sem/checker.ts";
import type { Instantiation, Ledger } from "../sem/ledger.ts";
import { digest, type StableKeys } from "../sem/model/stable-keys.ts";
import { SymbolKind } from "../sem/model/symbol.ts";
import { Type } from "../sem/model/type.ts";
import { isLiteral, NodeKind } from "../syntax/node-kind.ts";
import type { Node } from "../syntax/node.ts";
import type { Plan } from "./plan.ts";
import { Obstacle, type InstanceRecord } from "./record.ts";

const keyOf = (keys: StableKeys, { generic, types }: Instantiation): string =>
  generic instanceof Type ? keys.ofTypeInstance(generic, types) : keys.ofRoutineInstance(generic, types);

function describeTree(keys: StableKeys, node: Node): string {
  let text = `(${node.kind} ${node.type?.kind ?? ""}${node.type?.symbol?.name.text ?? ""}`;
  if (node.kind === NodeKind.Sym) {
    const { symbol } = node;
    const isShared = symbol.owner?.kind === SymbolKind.Module && symbol.kind !== SymbolKind.Type;
    if (isShared) text += keys.ifPlaced(symbol) ?? symbol.name.text;
  } else if (isLiteral(node.kind)) text += String(node.payload);
  for (const child of node.children) text += describeTree(keys, child);
  return `${text})`;
}

function meaningOf({ keys, routines }: Checker, { instance, types }: Instantiation): string {
  if (!instance) return "failed";
  if (!(instance instanceof Type)) {
    const body = routines.get(instance)?.body;
    return body ? digest(describeTree(keys, body)) : "";
  }
  const { members } = instance.element.origin === instance.origin ? instance.element : instance;
  const fields = members.map(
    ({ name, type, value }) => name.text + keys.ofType(type) + (value && describeTree(keys, value)),
  );
  return digest([...[instance, ...types].map((type) => keys.ofType(type)), ...fields].join());
}

export interface InstanceReport {
  readonly instances: InstanceRecord[];
  /** Bodies that were left out, but are the first users of instances that came out differently without them. */
  readonly missing: number[];
}

/** `hasCode` tells whether the earlier build generated a routine. */
export function recordInstances(
  checker: Checker,
  ledger: Ledger,
  earlier?: { instances: readonly InstanceRecord[]; plan: Plan; hasCode(key: string): boolean },
): InstanceReport {
  const plan = earlier?.plan;
  const records = new Map(earlier?.instances.map((record) => [record.key, record]));
  const missing: number[] = [];
  const remade = new Set<string>();
  let differs = false;
  for (const made of ledger.instantiations) {
    const [key, meaning, { task }] = [keyOf(checker.keys, made), meaningOf(checker, made), made];
    const known = records.get(key);
    const makers = known?.makers ?? [];
    const others = makers.filter(([maker]) => maker !== task);
    const own = makers.find(([maker]) => maker === task);
    const isRepeat = remade.has(`${task} ${key}`);
    remade.add(`${task} ${key}`);
    let isMaker = true;
    if (plan && !isRepeat) {
      // An instance that holds line numbers of an edited file is generated again.
      const { instance } = made;
      const lines = instance && !(instance instanceof Type) ? [...checker.linesOf(instance)] : [];
      const isSame = own
        ? own[1] === meaning || lines.some((path) => plan.editedFiles.has(path))
        : others.every(([, other]) => other === meaning) && (known !== undefined || !earlier.hasCode(key));
      if (!isSame) {
        differs = true;
        missing.push(...others.map(([maker]) => maker).filter((maker) => plan.isLeftOut(maker)));
      }
      isMaker = own !== undefined || !known || (plan.edited.has(task) && others.every(([maker]) => maker > task));
    } else if (plan) isMaker = own !== undefined;
    const isShared = made.isShared || others.length > 0 || known?.isShared === true;
    records.set(key, { key, makers: isMaker ? [...others, [task, meaning]] : others, isShared });
  }
  for (const { key, makers, isShared } of earlier?.instances ?? []) {
    if (!makers.some(([maker]) => plan?.edited.has(maker) && !remade.has(`${maker} ${key}`))) continue;
    // Its next user is not known.
    if (isShared || records.get(key)?.isShared) differs = true;
    records.delete(key);
  }
  if (differs && missing.length === 0) throw new Obstacle("an instance of a generic has another first user");
  return { instances: [...records.values()], missing };
}

/** After a fault: the bodies that were left out, but are the first users of instances that could not be made. */
export function makersOfFailures(
  { keys }: Checker,
  ledger: Ledger,
  earlier: readonly InstanceRecord[],
  plan: Plan,
): number[] {
  const failed = new Set(ledger.instantiations.filter(({ instance }) => !instance).map((made) => keyOf(keys, made)));
  const makers = earlier.flatMap(({ key, makers }) => (failed.has(key) ? makers.map(([maker]) => maker) : []));
  return makers.filter((maker) => plan.isLeftOut(maker));
}
