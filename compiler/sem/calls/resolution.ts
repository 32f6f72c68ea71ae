import { fail } from "../../diagnostics/diagnostic.ts";
import type { Name } from "../../syntax/name.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { printNode } from "../../syntax/printer.ts";
import type { ByteString } from "../../syntax/source.ts";
import { Within } from "../context.ts";
import { Mode } from "../expressions/dispatch.ts";
import { SymbolKind, type Symbol } from "../model/symbol.ts";
import { skipView, typeOf } from "../model/type-queries.ts";
import { parameterTypeText, signatureText, typeText } from "../model/type-text.ts";
import { TypeKind, type Type } from "../model/type.ts";
import { disabledText, findDisabled, placeText } from "../scopes/lookup-errors.ts";
import { Match } from "../types/match.ts";
import type { Argument, CallSite } from "./call-site.ts";
import { Candidate } from "./candidate.ts";
import { compareCandidates } from "./ranking.ts";
import { isUnresolvedValue, mayBeAdapted } from "./routine-values.ts";

const routineText = (routine: Symbol): ByteString =>
  `${SymbolKind[routine.kind].toLowerCase()} ${routine.name.text}${signatureText(routine.type)}, declared at ${placeText(routine.position)}`;

function argumentText({ name, checked, written }: Argument): ByteString {
  const type = checked && typeOf(checked);
  const isChoice = checked?.kind === NodeKind.ClosedSymChoice || checked?.kind === NodeKind.OpenSymChoice;
  return (name ? `${name.text}: ` : "") + (type && !isChoice ? typeText(type) : printNode(written));
}

const argumentsText = (site: CallSite): ByteString => site.operands.map(argumentText).join(", ");

/** The kind of type that a first parameter needs if its routine is to keep up with one that matched exactly. */
function exactKind({ operands, context }: CallSite, { counts }: Candidate): TypeKind | undefined {
  const first = operands.at(0);
  if (counts[Match.Equal] !== operands.length || !first?.checked || context.isWithin(Within.Concept)) return undefined;
  if (!first.isPositional || isUnresolvedValue(first.checked)) return undefined;
  const { kind } = skipView(typeOf(first.checked));
  return isSimple(kind) ? kind : undefined;
}

const isSimple = (kind: TypeKind): boolean => kind > TypeKind.Void && kind <= TypeKind.Pointer;

/** Whether the first parameter cannot match a simple type of this kind exactly. */
function isInexact({ members }: Type, kind: TypeKind): boolean {
  const own = members.length > 0 ? skipView(members[0].type).kind : TypeKind.Void;
  return own !== kind && own !== TypeKind.Void && own < TypeKind.TypeDesc && own !== TypeKind.Varargs;
}

function best(site: CallSite, routines: readonly Symbol[], adapts: boolean): Candidate | undefined {
  if (routines.length === 0) return undefined;
  let leaders: Candidate[] = [];
  let needed: TypeKind | undefined;
  for (const routine of routines) {
    // A routine's own name can be looked up while its signature is being checked.
    if (routine.type.kind !== TypeKind.Proc) continue;
    if (needed !== undefined && isInexact(routine.type, needed)) continue;
    const candidate = new Candidate(site, routine.type, routine, adapts);
    // What a failed candidate would make of a concept's parameters must not stick.
    const { inference } = site.context.checker;
    const matches = inference
      ? inference.tentatively(() => (candidate.match() ? Match.Equal : Match.None)) !== Match.None
      : candidate.match();
    if (!matches) continue;
    const order = leaders.length === 0 ? 1 : compareCandidates(site, candidate, leaders[0]);
    if (order > 0) {
      leaders = [candidate];
      needed = exactKind(site, candidate);
    } else if (order === 0) leaders.push(candidate);
  }
  if (leaders.length > 1) {
    const notes = leaders.flatMap(({ routine }) => (routine ? [routineText(routine)] : []));
    fail(site.node.position, `ambiguous call; more than one routine matches for: (${argumentsText(site)})`, ...notes);
  }
  return leaders[0];
}

/** The overload that a call means. Iterators are tried apart from the other routines, before or after them. */
export function resolveOverload(site: CallSite, routines: readonly Symbol[]): Candidate | undefined {
  const iterators = routines.filter((routine) => routine.kind === SymbolKind.Iterator);
  const others = iterators.length === 0 ? routines : routines.filter((routine) => routine.kind !== SymbolKind.Iterator);
  const first = site.mode & Mode.PreferIterator ? iterators : others;
  const second = first === others ? iterators : others;
  const found = best(site, first, false) ?? best(site, second, false);
  if (found || !site.operands.some(({ checked }) => checked && mayBeAdapted(checked))) return found;
  return best(site, first, true) ?? best(site, second, true);
}

export function matchSignature(site: CallSite, signature: Type): Candidate | undefined {
  return [false, true]
    .map((adapts) => new Candidate(site, signature, undefined, adapts))
    .find((candidate) => candidate.match());
}

function mismatchText(site: CallSite, { failure }: Candidate): ByteString {
  if (!failure?.parameter || failure.operand < 0) return `  ${failure?.reason ?? "it cannot be called here"}`;
  const { parameter, operand, reason } = failure;
  const given = argumentText(site.operands[operand]);
  return `  argument ${operand + 1} is '${given}', but '${parameter.name.text}' needs '${parameterTypeText(parameter)}'${reason ? `: ${reason}` : ""}`;
}

/** The error of an argument that failed to check comes before any mismatch. */
export function throwArgumentError(site: CallSite): void {
  // An argument that no candidate wanted typed may well make no sense by itself.
  const known = site.operands.find(({ error }) => error)?.error;
  if (known) throw known;
  for (const operand of site.operands) {
    if (!site.context.checker.isTrial) operand.check(site.argumentContext);
    if (operand.error) throw operand.error;
  }
}

const shownCandidates = 8;

export function failMismatch(site: CallSite, name: Name | undefined, callees: readonly (Symbol | Type)[]): never {
  const { position } = site.node;
  throwArgumentError(site);
  if (site.context.checker.isTrial) fail(position, "type mismatch");
  const candidates = callees
    .map((callee) =>
      "members" in callee
        ? new Candidate(site, callee, undefined, false)
        : new Candidate(site, callee.type, callee, false),
    )
    .filter((candidate) => !candidate.match())
    .sort((first, second) => (second.failure?.operand ?? 0) - (first.failure?.operand ?? 0));
  const notes = candidates
    .slice(0, shownCandidates)
    .flatMap((candidate) => [
      candidate.routine ? routineText(candidate.routine) : typeText(candidate.signature),
      mismatchText(site, candidate),
    ]);
  if (candidates.length > shownCandidates) notes.push(`and ${candidates.length - shownCandidates} more`);
  for (const symbol of name ? findDisabled(site.context.scope, name) : [])
    notes.push(`candidate '${symbol.name.text}' is ${disabledText(symbol)}`);
  fail(position, `type mismatch: got <${argumentsText(site)}>`, "but expected one of:", ...notes);
}
