/** The `stdtmpl` source filter: marked lines are Nim code, and the others are text to emit. */
import { fail } from "../diagnostics/diagnostic.ts";
import { quoteString } from "./literal-text.ts";
import type { ByteString, Position, SourceFile } from "./source.ts";

export interface TemplateSyntax {
  readonly substitution: ByteString;
  readonly codeMark: ByteString;
  readonly emit: ByteString;
  readonly concatenate: ByteString;
  readonly stringify: ByteString;
}

const blockOpeners = /^(?:if|when|try|while|for|block|case|proc|func|iterator|converter|macro|template|method)$/;
const branchOpeners = /^(?:elif|of|else|except|finally)$/;
const sectionOpeners = /^(?:let|var|const|type)$/;

/** The offset after the `}` that closes the brace at `start`. */
function endOfBraces(line: ByteString, start: number, position: Position): number {
  let depth = 0;
  for (let index = start; index < line.length; index++) {
    if (line[index] === "{") depth++;
    else if (line[index] === "}" && --depth === 0) return index + 1;
  }
  return fail(position, "expected closing '}'");
}

/** An expression for one line of text, with its substitutions and its line end. */
function textExpression(line: ByteString, syntax: TemplateSyntax, position: Position): ByteString {
  const parts: ByteString[] = [];
  let literal = "";
  for (let index = 0; index < line.length;) {
    const character = line[index++];
    if (character !== syntax.substitution) literal += character;
    else if (line[index] === syntax.substitution) literal += line[index++];
    else {
      const here = { ...position, column: index };
      const name = /^[a-zA-Z\x80-\xff][\w.\x80-\xff]*/.exec(line.slice(index))?.[0];
      if (!name && line[index] !== "{") fail(here, "invalid expression", `write ${character}${character} for the sign`);
      const end = name ? index + name.length : endOfBraces(line, index, here);
      parts.push(quoteString(literal), `${syntax.stringify}(${name ?? line.slice(index + 1, end - 1)})`);
      literal = "";
      index = end;
    }
  }
  return [...parts, quoteString(`${literal}\n`)].join(syntax.concatenate);
}

export function expandTemplate(file: SourceFile, text: ByteString, syntax: TemplateSyntax): ByteString {
  const lines = text.replace(/\n$/, "").split("\n");
  const isCode = (line: ByteString): boolean => line.trimStart()[0] === syntax.codeMark;
  let level = 0;
  let openBrackets = 0;
  let isContinued = false;
  const indented = (code: ByteString, depth: number): ByteString => "  ".repeat(Math.max(depth, 0)) + code;

  const codeLine = (code: ByteString, position: Position): ByteString => {
    const keyword = openBrackets > 0 || isContinued ? "" : (/^\w*/.exec(code)?.[0] ?? "");
    const extra = openBrackets > 0 || isContinued ? 1 : 0;
    const bare = code.replace(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)+'|#.*/g, "0");
    openBrackets += bare.replace(/[^([{]/g, "").length - bare.replace(/[^)\]}]/g, "").length;
    isContinued = /[-+*/\\<>!?^|%&$@~,] *$/.test(bare);
    if (keyword === "end") {
      if (level-- === 0) fail(position, "'end' does not close a control flow construct");
      return "";
    }
    if (branchOpeners.test(keyword)) return indented(code, level - 1);
    const opensBlock = blockOpeners.test(keyword) || (sectionOpeners.test(keyword) && !/[:=]/.test(code));
    return indented(code, (opensBlock ? level++ : level) + extra);
  };

  const output = lines.map((line, index) => {
    const position = { file, line: index + 1, column: 0 };
    // The first line is what remains of the `#?` header.
    if (index === 0 || line.trimStart().startsWith("#?")) return "";
    if (isCode(line)) return codeLine(line.trimStart().slice(1).trimStart(), position);
    // A run of text lines is emitted by one call.
    const opens = index === 1 || isCode(lines[index - 1]);
    const closes = index === lines.length - 1 || isCode(lines[index + 1]);
    const expression = textExpression(line, syntax, position) + (closes ? ")" : syntax.concatenate);
    return opens ? indented(`${syntax.emit}(${expression}`, level) : indented(expression, level + 1);
  });
  return `${output.join("\n")}\n`;
}
