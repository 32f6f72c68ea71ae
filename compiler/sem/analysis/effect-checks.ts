/** Holds routines and proc values to the effects that their types declare. */
import { fail } from "../../diagnostics/diagnostic.ts";
import { positionText } from "../../diagnostics/render.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import type { Node } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { toByteString, type ByteString, type Position } from "../../syntax/source.ts";
import type { CheckerServices } from "../model/program.ts";
import { SymbolFlag, SymbolKind, type Symbol } from "../model/symbol.ts";
import { typeText } from "../model/type-text.ts";
import { TypeFlag, type DeclaredEffects, type Type } from "../model/type.ts";
import { isListed, type Effect, type EffectInference } from "./effect-inference.ts";
import type { Site } from "./effect-sites.ts";

const placeOf = (position: Position): ByteString =>
  toByteString(positionText(position, (path) => path.replace(/^.*[\\/]/, "")));

const oneLine = (node: Node): ByteString => printNode(node).trim().split("\n")[0];

function describe(site: Site, globalAccess: string): ByteString {
  if (site.kind === "global") return `accesses '${site.variable.name.text}'${globalAccess}`;
  const callee = site.kind === "call" ? site.callee : undefined;
  if (!callee) return "performs an indirect call here";
  return `${callee.kind === SymbolKind.Parameter ? "performs an indirect call via" : "calls"} '${callee.name.text}'`;
}

/** The chain of calls from a routine down to where an effect starts. */
function explain(routine: Symbol, effect: Effect): ByteString[] {
  const notes: ByteString[] = [];
  let name = routine.name.text;
  for (let step: Effect | undefined = effect; step?.site && notes.length < 10; step = step.cause) {
    const { site } = step;
    const action =
      site.kind === "raises" ? "raises it" : site.kind === "tags" ? "has it" : describe(site, ", a global");
    notes.push(`${placeOf(site.node.position)}: '${name}' ${action}`);
    if (site.kind === "call") name = (site.routine ?? site.type.routine)?.name.text ?? name;
  }
  return notes;
}

function checkLists(inference: EffectInference, routine: Symbol, { raises, tags, forbids }: DeclaredEffects): void {
  const refuse = (effect: Effect, complaint: ByteString): never => {
    const node = effect.site?.node;
    const subject = node?.kind === NodeKind.RaiseStmt && !node.last.isEmpty ? node.last : node;
    const text = subject ? oneLine(subject) : routine.name.text;
    return fail(node?.position ?? routine.position, `${text} ${complaint}`, ...explain(routine, effect).slice(1));
  };
  for (const effect of raises ? inference.ofBody(routine, "raises") : []) {
    if (!raises || !effect.type || isListed(effect.type, raises)) continue;
    // Nim names the `ref` that a `raise` throws, and the object type that a list declares.
    let origin = effect;
    while (origin.cause?.site) origin = origin.cause;
    const isThrown = origin.site?.node.kind === NodeKind.RaiseStmt && !origin.site.node.last.isEmpty;
    refuse(effect, `can raise an unlisted exception: ${isThrown ? "ref " : ""}${typeText(effect.type)}`);
  }
  for (const effect of tags || forbids ? inference.ofBody(routine, "tags") : []) {
    if (!effect.type) continue;
    if (tags && !isListed(effect.type, tags)) refuse(effect, `can have an unlisted effect: ${typeText(effect.type)}`);
    if (forbids && isListed(effect.type, forbids)) refuse(effect, `has an illegal effect: ${typeText(effect.type)}`);
  }
}

const isDeclaredSafe = (type: Type): boolean => type.has(TypeFlag.GcSafe | TypeFlag.NoSideEffect);

/** An override that comes later could undo what is inferred from a base method's body. */
function requireSafeMethods(inference: EffectInference, routine: Symbol): void {
  for (const site of inference.sitesOf(routine) ?? []) {
    const callee = site.kind === "call" && !site.shield.hidden.includes("gcUnsafe") ? site.routine : undefined;
    if (!callee?.has(SymbolFlag.BaseMethod) || isDeclaredSafe(callee.type) || callee.module?.isLibrary) continue;
    const note = `${placeOf(site.node.position)}: the GC-safe '${routine.name.text}' calls it`;
    fail(callee.position, `Base method '${callee.name.text}' requires explicit '{.gcsafe.}' to be GC-safe`, note);
  }
}

function checkOverride(inference: EffectInference, method: Symbol, base: Symbol): void {
  if (base.type.effects) checkLists(inference, method, base.type.effects);
  const [effect] = base.type.has(TypeFlag.GcSafe) ? inference.ofBody(method, "gcUnsafe") : [];
  if (effect)
    fail(method.position, `base method is GC-safe, but '${method.name.text}' is not`, ...explain(method, effect));
}

export function checkDeclaredEffects(services: CheckerServices, inference: EffectInference, routine: Symbol): void {
  const { type, name, position } = routine;
  if (type.effects) checkLists(inference, routine, type.effects);
  const base = routine.kind === SymbolKind.Method ? inference.baseOf(routine) : undefined;
  if (base && base !== routine) checkOverride(inference, routine, base);

  if (type.has(TypeFlag.NoSideEffect)) {
    const [effect] = inference.ofBody(routine, "sideEffect");
    if (effect) fail(position, `'${name.text}' can have side effects`, ...explain(routine, effect));
  } else if (type.has(TypeFlag.GcSafe) || routine.has(SymbolFlag.Thread)) {
    const [effect] = inference.ofBody(routine, "gcUnsafe");
    if (!effect?.site) return requireSafeMethods(inference, routine);
    const message = `'${name.text}' is not GC-safe as it ${describe(effect.site, " which is a global using GC'ed memory")}`;
    if (!services.options.threads) return services.report("warning", "GcUnsafe2", position, message);
    const place = effect.site.kind === "call" && !effect.site.callee ? effect.site.node.position : position;
    fail(place, message, ...explain(routine, effect), "if that is safe, put it in a {.cast(gcsafe).} block");
  }
}

/** Why a proc of type `actual` cannot stand for one of type `formal`, as far as effects go. */
export function findEffectMismatch(inference: EffectInference, formal: Type, actual: Type): string | undefined {
  if (formal.has(TypeFlag.NoSideEffect) && inference.ofType(actual, "sideEffect").length > 0) {
    return "it can have side effects, and {.noSideEffect.} is required";
  }
  if (formal.has(TypeFlag.GcSafe) && inference.ofType(actual, "gcUnsafe").length > 0) {
    return "it is not GC-safe, and {.gcsafe.} is required";
  }
  const { raises, tags, forbids } = formal.effects ?? {};
  const find = (aspect: "raises" | "tags", isWrong: (type: Type) => boolean): Type | undefined =>
    inference.ofType(actual, aspect).find(({ type }) => type && isWrong(type))?.type;
  const exception = raises && find("raises", (type) => !isListed(type, raises) && !inference.isDefect(type));
  if (exception) return `it can raise ${typeText(exception)}, which the {.raises.} list lacks`;
  const tag = tags && find("tags", (type) => !isListed(type, tags));
  if (tag) return `it has the effect ${typeText(tag)}, which the {.tags.} list lacks`;
  if (!forbids || forbids.every((type) => isListed(type, actual.effects?.forbids ?? []))) return undefined;
  if (!actual.routine && !actual.effects?.tags) return "its effects are unknown, and some are forbidden";
  const forbidden = find("tags", (type) => isListed(type, forbids));
  return forbidden && `it has the effect ${typeText(forbidden)}, which is forbidden`;
}
