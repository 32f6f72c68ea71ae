import { isIntegerLiteral, NodeKind } from "../../syntax/node-kind.ts";
import { type Node, tree } from "../../syntax/node.ts";
import { printNode } from "../../syntax/printer.ts";
import { SymbolFlag, type Symbol } from "./symbol.ts";
import { skipRange } from "./type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "./type.ts";

const constructorNames: Partial<Record<TypeKind, string>> = {
  [TypeKind.Enum]: "enum",
  [TypeKind.Range]: "range",
  [TypeKind.Array]: "array",
  [TypeKind.UncheckedArray]: "UncheckedArray",
  [TypeKind.OpenArray]: "openArray",
  [TypeKind.Varargs]: "varargs",
  [TypeKind.Seq]: "seq",
  [TypeKind.Set]: "set",
  [TypeKind.Distinct]: "distinct",
  [TypeKind.Ref]: "ref",
  [TypeKind.Ptr]: "ptr",
  [TypeKind.Var]: "var",
  [TypeKind.Lent]: "lent",
  [TypeKind.Tuple]: "tuple",
  [TypeKind.Object]: "object",
  [TypeKind.Proc]: "proc",
  [TypeKind.TypeDesc]: "typedesc",
  [TypeKind.Static]: "static",
  [TypeKind.Sink]: "sink",
  [TypeKind.Iterable]: "iterable",
  [TypeKind.Ordinal]: "Ordinal",
  [TypeKind.Not]: "not",
  [TypeKind.Concept]: "concept",
  [TypeKind.Nil]: "typeof(nil)",
  [TypeKind.Empty]: "empty",
};

function valueText(node: Node): string {
  const type = node.type && skipRange(node.type);
  if (type && isIntegerLiteral(node.kind) && type.kind !== TypeKind.Char) {
    return type.members.find((field) => field.ordinal === node.integer)?.name.text ?? String(node.integer);
  }
  return printNode(
    node.kind === NodeKind.ObjConstr ? tree(NodeKind.TupleConstr, node.position, node.children.slice(1)) : node,
  );
}

const boundsText = (range: Type): string => range.bounds.map(valueText).join("..");
export const parameterTypeText = (parameter: Symbol): string =>
  (parameter.has(SymbolFlag.Sink) ? "sink " : "") + typeText(parameter.type);

/** `(a: int, b: string): bool` */
export function signatureText(type: Type): string {
  const parameters = type.members.map((parameter) => `${parameter.name.text}: ${parameterTypeText(parameter)}`);
  return `(${parameters.join(", ")})${type.result.kind === TypeKind.Void ? "" : `: ${typeText(type.result)}`}`;
}

function procedureText(type: Type): string {
  const convention = type.has(TypeFlag.WrittenInline) ? "inline" : type.convention;
  const pragmas: string[] = convention !== "nimcall" || type.has(TypeFlag.ExplicitConvention) ? [convention] : [];
  if (type.has(TypeFlag.NoSideEffect)) pragmas.push("noSideEffect");
  if (type.effects?.raises) pragmas.push(`raises: [${type.effects.raises.map(typeText).join(", ")}]`);
  if (type.has(TypeFlag.GcSafe)) pragmas.push("gcsafe");
  const keyword = type.has(TypeFlag.Iterator) ? "iterator" : "proc";
  return `${keyword} ${signatureText(type)}${pragmas.length > 0 ? `{.${pragmas.join(", ")}.}` : ""}`;
}

/** A type as Nim's `$` and its messages spell it. */
export function typeText(type: Type): string {
  if (type.origin) {
    const name = (type.kind === TypeKind.Object ? type.symbol : undefined) ?? type.origin.generic.symbol;
    const [base, suffix] = (name?.name.text ?? "").split(":");
    return `${base}${suffix ? `:${suffix}` : ""}[${type.origin.arguments.map(argumentText).join(", ")}]`;
  }
  const isNamed = type.symbol && !type.symbol.has(SymbolFlag.Anonymous) && type.kind !== TypeKind.Seq;
  if (type.symbol && (isNamed || type.kind === TypeKind.Object)) return type.symbol.name.text;
  const name = constructorNames[type.kind] ?? "";
  switch (type.kind) {
    case TypeKind.Range:
      return `range ${boundsText(type)}(${typeText(type.element)})`;
    case TypeKind.Array: {
      const index = type.index.kind === TypeKind.Range ? boundsText(type.index) : typeText(type.index);
      return `array[${index}, ${typeText(type.element)}]`;
    }
    case TypeKind.Tuple: {
      const fields = type.members.map((field) => typeText(field.type));
      if (type.has(TypeFlag.Named) || fields.length === 0) {
        return `tuple[${fields.map((text, index) => `${type.members[index].name.text}: ${text}`).join(", ")}]`;
      }
      return `(${fields.join(", ")}${fields.length === 1 ? "," : ""})`;
    }
    case TypeKind.Proc:
      return procedureText(type);
    case TypeKind.Var:
      return `${type.has(TypeFlag.Out) ? "out" : "var"} ${typeText(type.element)}`;
    case TypeKind.Distinct:
    case TypeKind.Ref:
    case TypeKind.Ptr:
    case TypeKind.Lent:
    case TypeKind.Sink:
    case TypeKind.Not:
      return `${name} ${typeText(type.element)}${type.has(TypeFlag.NotNil) ? " not nil" : ""}`;
    case TypeKind.Or:
    case TypeKind.And:
      return type.operands.map(typeText).join(type.kind === TypeKind.Or ? " or " : " and ");
    case TypeKind.Class:
      return type.has(TypeFlag.Iterator) ? "iterator" : (constructorNames[type.classKind] ?? "");
    case TypeKind.GenericParameter:
      return type.element.kind === TypeKind.Void ? "auto" : typeText(type.element);
    case TypeKind.Static:
    case TypeKind.Deferred:
      if (type.expression) return valueText(type.expression);
      return `${name}[${typeText(type.element)}]`;
    default:
      return type.element.kind === TypeKind.Void ? name : `${name}[${typeText(type.element)}]`;
  }
}

/** Nim qualifies a generic argument with the module that declares it. */
function argumentText(type: Type): string {
  const text = typeText(type);
  const symbol = type.origin ? undefined : type.symbol;
  if (!symbol || type.kind >= TypeKind.TypeDesc || !text.startsWith(symbol.name.text)) return text;
  return `${symbol.module?.symbol.name.text ?? "system"}.${text}`;
}
