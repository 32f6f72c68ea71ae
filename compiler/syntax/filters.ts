/** Source filters: `#? strip | stdtmpl(emit = "f.write")` on a file's first line. Each keeps the line numbers. */
import { fail } from "../diagnostics/diagnostic.ts";
import { keyOf } from "./name.ts";
import { isStringLiteral, NodeKind } from "./node-kind.ts";
import type { Node } from "./node.ts";
import { parseExpression } from "./parse-expressions.ts";
import { Reader, type ParseOptions } from "./reader.ts";
import type { ByteString, SourceFile } from "./source.ts";
import { expandTemplate } from "./template-filter.ts";

/** Reads the arguments of one filter, each by its name or its place. */
class FilterArguments {
  constructor(private readonly given: readonly Node[]) {}

  private find(name: string, place: number): Node | undefined {
    const named = this.given.find(
      ({ kind, children }) =>
        kind === NodeKind.ExprEqExpr && children[0].kind === NodeKind.Ident && children[0].name.key === keyOf(name),
    );
    return named?.last ?? (this.given[place]?.kind === NodeKind.ExprEqExpr ? undefined : this.given[place]);
  }

  text(name: string, place: number, otherwise: ByteString): ByteString {
    const node = this.find(name, place);
    if (!node) return otherwise;
    return isStringLiteral(node.kind) ? node.text : fail(node.position, `'${name}' must be a string literal`);
  }

  character(name: string, place: number, otherwise: ByteString): ByteString {
    const node = this.find(name, place);
    if (!node) return otherwise;
    if (node.kind !== NodeKind.CharLit) fail(node.position, `'${name}' must be a character literal`);
    return String.fromCharCode(Number(node.integer));
  }

  flag(name: string, place: number): boolean {
    const node = this.find(name, place);
    if (!node) return true;
    const word = node.kind === NodeKind.Ident ? node.name.key : "";
    if (word !== "true" && word !== "false") fail(node.position, `'${name}' must be true or false`);
    return word === "true";
  }
}

function strip(text: ByteString, given: FilterArguments): ByteString {
  const prefix = given.text("startswith", 0, "");
  const leading = given.flag("leading", 1);
  const trailing = given.flag("trailing", 2);
  const stripLine = (line: ByteString): ByteString => {
    let stripped = leading ? line.replace(/^[ \t\v\f]+/, "") : line;
    if (trailing) stripped = stripped.replace(/[ \t\v\f]+$/, "");
    return stripped.startsWith(prefix) ? stripped : line;
  };
  return text.split("\n").map(stripLine).join("\n");
}

function applyFilter(file: SourceFile, text: ByteString, filter: Node): ByteString {
  const [callee, ...rest] =
    filter.kind === NodeKind.Call || filter.kind === NodeKind.Infix ? filter.children : [filter];
  const name = callee.kind === NodeKind.Ident ? callee.name.key : "";
  const given = new FilterArguments(rest);
  switch (name) {
    case "|":
      return rest.reduce((filtered, stage) => applyFilter(file, filtered, stage), text);
    case "standard":
    case "none":
      return text;
    case "strip":
      return strip(text, given);
    case "replace": {
      const sought = given.text("sub", 0, "");
      if (sought === "") fail(filter.position, "the 'replace' filter needs a 'sub' to search for");
      return text.split(sought).join(given.text("by", 1, ""));
    }
    case "stdtmpl":
      return expandTemplate(file, text, {
        substitution: given.character("subsChar", 0, "$"),
        codeMark: given.character("metaChar", 1, "#"),
        emit: given.text("emit", 2, "result.add"),
        concatenate: given.text("conc", 3, " & "),
        stringify: given.text("toString", 4, "$"),
      });
    default:
      return fail(filter.position, `invalid filter: '${name}'`, "the filters are stdtmpl, strip and replace");
  }
}

export function applyFilters(file: SourceFile, options: ParseOptions): ByteString {
  const header = /^(#!.*\n)?#\?.*/.exec(file.text);
  if (!header) return file.text;
  const reader = new Reader(file, header[0], options);
  reader.lineStart = header[1]?.length ?? 0;
  reader.line = header[1] ? 2 : 1;
  reader.end = reader.lineStart + 2;
  reader.next();
  return applyFilter(file, (header[1] ? "\n" : "") + file.text.slice(header[0].length), parseExpression(reader));
}
