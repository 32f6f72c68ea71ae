/** Access to fields, and the checks that keep variant objects sound. */
import { and, boolean, convert, equal, field, not, or, signatureOf, text } from "../../ir/build.ts";
import type { Expression, Routine } from "../../ir/ir.ts";
import { Switch } from "../../options.ts";
import { stringType } from "../../sem/model/builtin-types.ts";
import { SymbolFlag, type Symbol } from "../../sem/model/symbol.ts";
import { allFields, representationOf } from "../../sem/model/type-queries.ts";
import { typeText } from "../../sem/model/type-text.ts";
import { TypeKind, type Type } from "../../sem/model/type.ts";
import type { Node } from "../../syntax/node.ts";
import { destroy } from "../hooks/dropping.ts";
import { start } from "../hooks/empty-values.ts";
import type { Lowering } from "../lowering.ts";
import { ordinalText } from "../ordinal-text.ts";
import { forActiveFields, guardsOf, selects } from "../variants.ts";
import type { Context } from "./context.ts";
import { evaluate, throughViews, type Access } from "./expressions.ts";

/** The member of an object or a tuple type that a field symbol stands for. */
export function memberOf(type: Type, named: Symbol): Symbol {
  if (type.kind === TypeKind.Tuple) return type.members[named.index];
  if (type.members[named.index] === named) return named;
  const fields = allFields(type);
  return fields.includes(named) ? named : (fields.findLast((each) => each.name.key === named.name.key) ?? named);
}

export function evaluateField(context: Context, node: Node, access: Access): Expression {
  const object = throughViews(evaluate(context, node.children[0], access === "write" ? "write" : "read"));
  const type = representationOf(object.type);
  const member = memberOf(type, node.last.symbol);
  if (type.kind === TypeKind.Object && context.checks(Switch.FieldChecks)) {
    for (const guard of guardsOf(type, member)) {
      const tag = field(object, guard.variant.children[0].symbol);
      const owner = typeText(type).replace(":ObjectType", "");
      const message = `field '${member.name.text}' is not accessible for type '${owner}' using '${guard.variant.children[0].symbol.name.text} = `;
      context.at(node);
      context.builder.failIf(not(selects(tag, guard)), fieldError(context.lowering, tag.type, message), tag);
    }
  }
  return field(object, member);
}

function fieldError(lowering: Lowering, tagType: Type, message: string): Routine {
  const routine = lowering.derive(
    { verb: "raiseField", type: tagType, detail: message },
    () => signatureOf({ tag: tagType }),
    (builder, tag) => {
      const value = ordinalText(builder, convert(tag, representationOf(tagType)));
      builder.runtime("nimRaiseField", text(message, stringType), value);
      destroy(builder, value);
    },
  );
  routine.inlining = "never";
  return routine;
}

/** Assigns the tag of a variant. Only `cast(uncheckedAssign)` may choose another branch, whose fields start empty. */
export function assignTag(context: Context, object: Expression, variant: Node, newValue: Expression): void {
  const { builder, traits } = context;
  const [tagNode, ...branches] = variant.children;
  const tag = field(object, tagNode.symbol);
  const value = builder.simple(newValue);
  const staysInBranch = branches
    .map((branch) => and(selects(tag, { variant, branch }), selects(value, { variant, branch })))
    .reduce(or, boolean(false));
  const changes = and(not(equal(tag, value)), not(staysInBranch));
  const isAllowed = context.mayChangeBranch || context.lowering.checker.isDefined("nimOldCaseObjects");
  if (!isAllowed && context.checks(Switch.FieldChecks)) builder.failIf(changes, "nimRaiseBranchChange");
  else if (context.injectsHooks && traits.isManaged(object.type) && !traits.userHook(object.type, "destroy")) {
    const read = (member: Symbol): Expression => field(object, member);
    const isContent = (member: Symbol): boolean => member !== tagNode.symbol;
    const owns = (member: Symbol): boolean => traits.isManaged(member.type) && !member.has(SymbolFlag.Cursor);
    builder.when(changes, () => {
      forActiveFields(builder, variant, read, owns, (member) => destroy(builder, read(member)));
      builder.assign(tag, value);
      forActiveFields(builder, variant, read, isContent, (member) => start(builder, read(member)));
    });
  }
  builder.assign(tag, value);
}
