/** The IR as text, for people. `-d:nimtsListIr` writes it beside the generated C. */
import { typeText } from "../sem/model/type-text.ts";
import type { Expression, Failure, Label, Local, Routine, Statement } from "./ir.ts";
import { inputsOf, isExpressionPart } from "./walk.ts";

class Printer {
  readonly locals = new Map<Local, string>();
  private readonly labels = new Map<Label, string>();

  local(variable: Local): string {
    if (!this.locals.has(variable)) this.locals.set(variable, `${variable.name}%${this.locals.size}`);
    return this.locals.get(variable) as string;
  }

  private label(label: Label): string {
    if (!this.labels.has(label)) this.labels.set(label, `L${this.labels.size}`);
    return this.labels.get(label) as string;
  }

  private list(values: readonly Expression[]): string {
    return values.map((value) => this.expression(value)).join(", ");
  }

  private expression(value: Expression): string {
    const first = (): string => this.expression(value.operands[0]);
    switch (value.kind) {
      case "integer":
      case "float":
        return String(value.value);
      case "text":
        return JSON.stringify(value.value);
      case "nil":
        return "nil";
      case "local":
        return this.local(value.local);
      case "global":
        return value.global.name;
      case "routine":
        return value.routine.name;
      case "field":
        return `${first()}.${value.field.name.text}`;
      case "part":
        return `${first()}.${value.part}`;
      case "index":
        return `${first()}[${this.expression(value.operands[1])}]`;
      case "dereference":
        return `${first()}[]`;
      case "convert":
        return `convert[${typeText(value.type)}](${first()})`;
      case "measure":
        return `${typeof value.measure === "string" ? value.measure : `offset of ${value.measure.name.text}`}(${typeText(value.subject)})`;
      case "operation":
        return `${value.operator}(${this.list(value.operands)})`;
      case "address":
      case "pair":
      case "aggregate":
        return `${value.kind}(${this.list(value.operands)})`;
    }
  }

  private onError(label: Label | undefined): string {
    return label ? ` on error ${this.label(label)}` : "";
  }

  private failure({ raise, operands, onError }: Failure): string {
    return `fail ${raise.name}(${this.list(operands)})${this.onError(onError)}`;
  }

  statement(statement: Statement): string {
    const target = "target" in statement && statement.target ? this.expression(statement.target) : "";
    switch (statement.kind) {
      case "assign":
        return `${target} = ${this.expression(statement.source)}`;
      case "transfer":
        return `${statement.mode} ${target} = ${statement.method} ${this.expression(statement.source)}${this.onError(statement.onError)}`;
      case "call":
        return `${target && `${target} = `}${this.expression(statement.callee)}(${this.list(statement.operands)})${this.onError(statement.onError)}`;
      case "label":
        return `${this.label(statement.label)}:`;
      case "jump":
        return `goto ${this.label(statement.label)}`;
      case "branch":
        return `if ${this.expression(statement.condition)} goto ${this.label(statement.label)}`;
      case "switch": {
        const cases = statement.cases.map(({ low, high, label }) => `${low}..${high}: ${this.label(label)}, `);
        return `switch ${this.expression(statement.source)} (${cases.join("")}else: ${this.label(statement.label)})`;
      }
      case "check":
        return `if ${this.expression(statement.condition)} ${this.failure(statement.failure)}`;
      case "checked":
        return `${target} = ${statement.operator}(${this.list(statement.operands)}) or ${this.failure(statement.failure)}`;
      case "verbatim":
        return `verbatim ${statement.parts.map((part) => (typeof part === "string" ? JSON.stringify(part) : isExpressionPart(part) ? this.expression(part) : typeText(part.type))).join(" ")}`;
      case "line":
        return `line ${statement.position.line}`;
      case "return":
        return statement.isFailure ? "unwind" : `return ${this.list(inputsOf(statement))}`.trimEnd();
      default:
        return `${statement.kind} ${target}${this.list(inputsOf(statement))}`;
    }
  }
}

export function printRoutine(routine: Routine): string {
  const printer = new Printer();
  const declare = (variable: Local): string => `${printer.local(variable)}: ${typeText(variable.type)}`;
  const heading = `routine ${routine.name}(${routine.parameters.map(declare).join(", ")}): ${typeText(routine.signature.result)}`;
  const lines = (routine.body ?? []).map((each) => (each.kind === "label" ? "" : "  ") + printer.statement(each));
  const locals = [...printer.locals.keys()].filter((each) => !each.isParameter).map((each) => `  var ${declare(each)}`);
  return [heading, ...locals, ...lines, ""].join("\n");
}
