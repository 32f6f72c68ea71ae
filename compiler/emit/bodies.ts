/** The body of a routine as C. */
import { global, part } from "../ir/build.ts";
import {
  fileNameOf,
  type Call,
  type Expression,
  type Failure,
  type Label,
  type Local,
  type Routine,
  type Statement,
} from "../ir/ir.ts";
import {
  isClosure,
  isCompound,
  isLargeSet,
  isPassedByPointer,
  isPointer,
  isSlice,
  passedParameters,
} from "../ir/passing.ts";
import { pointerType } from "../sem/model/builtin-types.ts";
import { layoutOf } from "../sem/model/layout.ts";
import { SymbolFlag, type Symbol } from "../sem/model/symbol.ts";
import { isSigned, representationOf } from "../sem/model/type-queries.ts";
import { TypeFlag, TypeKind, type Type } from "../sem/model/type.ts";
import { toByteString, type Position } from "../syntax/source.ts";
import type { Emitter } from "./emitter.ts";
import { Expressions, type LocalNames } from "./expressions.ts";
import { formatDeclaration } from "./globals.ts";
import { integerText, quoted } from "./literals.ts";
import { identifier, NameTable, plainIdentifier } from "./names.ts";
import { callMarker } from "./native-traces.ts";
import { isDeclaredByC } from "./routines.ts";
import { jumpsBack, threadBase } from "./thread-variables.ts";
import { isImported } from "./types.ts";

const resultInPlace = "(*nimResult)";
/** A wider range of a `switch` is tested with `if`. */
const widestCaseRange = 24n;
const overflowNames = {
  add: ["add", "nimAddOverflows", "+"],
  subtract: ["sub", "nimSubtractOverflows", "-"],
  multiply: ["mul", "nimMultiplyOverflows", "*"],
} as const;

export class Body implements LocalNames {
  private readonly values: Expressions;
  private readonly lines: string[] = [];
  private readonly names = new NameTable();
  private readonly spellings = new Map<Local, string>();
  private readonly variables: Local[] = [];
  private readonly addressed = new Set<Local>();
  private readonly labels = new Map<Label, string>();
  /** The labels of the code for failed checks, by that code, which checks of one kind can share. */
  private readonly failures = new Map<string, string>();
  private readonly statements: readonly Statement[];
  private readonly hasVerbatim: boolean;
  private readonly keepsFrame: boolean;
  /** The line that the frame is known to hold. */
  private frameLine = 0;
  private keepsThreadBase: boolean | undefined = undefined;

  constructor(
    private readonly emitter: Emitter,
    private readonly routine: Routine,
  ) {
    this.values = new Expressions(emitter, this);
    this.statements = routine.body ?? [];
    this.hasVerbatim = this.statements.some(({ kind }) => kind === "verbatim");
    this.keepsFrame =
      !emitter.program.tracesNatively &&
      routine.frame !== undefined &&
      this.statements.some((each) => each.kind === "call" || "failure" in each);
  }

  spell(variable: Local): string {
    if (this.routine.returnsInPlace && variable.symbol && variable.symbol === this.routine.symbol?.result)
      return resultInPlace;
    let spelling = this.spellings.get(variable);
    if (!spelling) {
      this.spellings.set(variable, (spelling = this.claim(variable)));
      this.variables.push(variable);
    }
    return spelling;
  }

  noteAddressTaken(variable: Local): void {
    this.addressed.add(variable);
  }

  readonly threadBase = (): string => {
    // C text may define a macro or a function of its own, which no local reaches.
    this.keepsThreadBase ??= !this.hasVerbatim && jumpsBack(this.statements);
    return this.keepsThreadBase ? "nimThread" : threadBase(this.emitter);
  };

  private claim({ name, symbol }: Local): string {
    if (symbol?.attributes.externalName) return symbol.attributes.externalName;
    return this.names.claim(name === "" ? "t_" : this.hasVerbatim ? plainIdentifier(name) : `${identifier(name)}_`);
  }

  /** The parameter list, and the braces with all between them. */
  write(): { parameters: string; block: string } {
    const prologue: string[] = [];
    const parameters = this.declareParameters(prologue);
    if (this.keepsFrame) this.enterFrame(prologue);
    for (const statement of this.statements) this.statement(statement);
    for (const [handler, label] of this.failures) this.lines.push(`${label}: ${handler}`);
    const declarations = this.variables.map((variable) => this.declare(variable));
    if (this.keepsThreadBase) declarations.push(`register NU nimThread = ${threadBase(this.emitter)};`);
    // C wants a statement after a label.
    const end = this.lines.at(-1)?.endsWith(":") ? ";\n}" : "\n}";
    return { parameters, block: `{\n${[...declarations, ...prologue, ...this.lines].join("\n")}${end}` };
  }

  private declareParameters(prologue: string[]): string {
    const { types, target } = this.emitter;
    const { signature } = this.routine;
    const symbols = passedParameters(signature);
    const declared = this.routine.parameters.map((variable, at) => {
      const name = this.claim(variable);
      const symbol: Symbol | undefined = symbols[at];
      const isIndirect = symbol && isPassedByPointer(symbol, signature, target);
      this.spellings.set(variable, isIndirect ? `(*${name})` : name);
      const type = types.name(variable.type);
      if (!isSlice(variable.type)) return `${type}${isIndirect ? "*" : ""} ${name}`;
      const [data, length] = [this.names.claim(`${name}Data`), this.names.claim(`${name}Len_0`)];
      prologue.push(`NimSlice ${name} = {${length}, ${data}};`);
      return `void* ${data}, NI ${length}`;
    });
    if (this.routine.returnsInPlace) declared.unshift(`${types.name(signature.result)}* nimResult`);
    if (signature.has(TypeFlag.CVarargs) && declared.length > 0) declared.push("...");
    return `(${declared.join(", ") || "void"})`;
  }

  private declare(variable: Local): string {
    const { types, options, target } = this.emitter;
    const { symbol, type } = variable;
    const name = this.spell(variable);
    if (symbol?.has(SymbolFlag.NoDeclaration)) return "";
    if (symbol?.attributes.codegenDecl)
      return `${formatDeclaration(symbol.attributes.codegenDecl, [types.name(type), name])};`;
    if (symbol?.has(SymbolFlag.Volatile)) return `${types.name(type)} volatile ${name};`;
    // Without optimisation, gcc keeps only these in registers. A debugger is better off without.
    const isRegister =
      options.optimize === "none" &&
      !options.lineDirectives &&
      !variable.escapes &&
      !this.addressed.has(variable) &&
      !isCompound(type, target) &&
      !symbol?.attributes.alignment;
    return `${isRegister ? "register " : types.alignment(symbol)}${types.name(type)} ${name};`;
  }

  private get frames(): NonNullable<Emitter["program"]["runtime"]["frames"]> {
    const { frames } = this.emitter.program.runtime;
    if (!frames) throw new Error("a routine keeps a frame, but the program has none");
    return frames;
  }

  private frameField(name: string): string {
    const { type } = this.frames;
    return `nimOwnFrame.${this.emitter.types.fieldName(type, type.members.find((each) => each.name.text === name) as Symbol)}`;
  }

  private enterFrame(prologue: string[]): void {
    const { name, position } = this.routine.frame as NonNullable<Routine["frame"]>;
    const file = fileNameOf(position);
    prologue.push(`${this.emitter.types.name(this.frames.type)} nimOwnFrame;`);
    prologue.push(`${this.emitter.routines.use(this.frames.push)}(&nimOwnFrame, ${quoted(name)}, ${quoted(file)});`);
  }

  /** What records a position in the frame, if that lacks it. */
  private lineUpdate({ line, file }: Position): string {
    const isKnown = !this.keepsFrame || line === this.frameLine || file !== this.routine.frame?.position.file;
    return isKnown ? "" : `${this.frameField("line")} = ${line}; `;
  }

  private setLine(position: Position): string {
    const update = this.lineUpdate(position);
    if (update) this.frameLine = position.line;
    return update;
  }

  private label(label: Label): string {
    let name = this.labels.get(label);
    if (!name) this.labels.set(label, (name = `L${this.labels.size}`));
    return name;
  }

  private statement(statement: Statement): void {
    const { values, lines, emitter } = this;
    switch (statement.kind) {
      case "assign":
        return void lines.push(
          `${values.place(statement.target)} = ${this.fitted(statement.source, statement.target)};`,
        );
      case "clear":
        return void lines.push(this.clear(statement.target));
      case "copyBytes":
      case "clearBytes": {
        const size = statement.operands[statement.operands.length - 1];
        const operands = statement.operands.map((operand) => values.text(operand));
        if (statement.kind === "clearBytes") operands.splice(1, 0, "0");
        // C may assume that the addresses are not null, even for no bytes.
        const guard = size.kind === "integer" && size.value > 0n ? "" : `if (${values.text(size)}) `;
        return void lines.push(
          `${guard}${emitter.memoryFunction(statement.kind === "copyBytes" ? "memcpy" : "memset")}(${operands.join(", ")});`,
        );
      }
      case "call":
        return this.call(statement);
      case "label":
        this.frameLine = 0;
        return void lines.push(`${this.label(statement.label)}:${this.hasVerbatim ? ";" : ""}`);
      case "jump":
        return void lines.push(`goto ${this.label(statement.label)};`);
      case "branch":
        return void lines.push(`if ${this.condition(statement.condition)} goto ${this.label(statement.label)};`);
      case "switch":
        return this.switch(statement);
      case "check":
        return this.check(values.text(statement.condition), statement.failure);
      case "checked":
        return this.checked(statement);
      case "return":
        return this.return(statement.source);
      case "verbatim":
        return void lines.push(emitter.verbatimText(values.verbatim(statement.parts), statement.isAssembly));
      case "line": {
        const { line, file } = statement.position;
        if (emitter.options.lineDirectives && line > 0) lines.push(`#line ${line} ${quoted(toByteString(file.path))}`);
        return void lines.push(this.setLine(statement.position) || ";");
      }
      default:
        throw new Error(`a '${statement.kind}' statement has outlived the passes`);
    }
  }

  /** A value in the C type that a place is declared with. */
  private fitted(source: Expression, target: Expression): string {
    let place = target;
    while (place.kind === "convert" && isPointer(place.type)) [place] = place.operands;
    if (!isPointer(place.type)) return this.values.as(source, place.kind === "local" ? place.local.type : place.type);
    return this.values.pointer(source, this.values.declaredName(place) ?? "void*");
  }

  private clear(target: Expression): string {
    const { emitter, values } = this;
    const name = emitter.types.name(target.type);
    if (name === "NimSlice" || name === "NimClosure") return `${values.place(target)} = (${name}){0, 0};`;
    if (emitter.types.isEmpty(target.type)) return ";";
    const isBitField = target.kind === "field" && target.field.attributes.bitSize;
    if (
      !isCompound(target.type, emitter.target) &&
      (isBitField || !isImported(target.type) || layoutOf(target.type, emitter.target))
    )
      return `${values.place(target)} = 0;`;
    return `${emitter.memoryFunction("memset")}((void*)${values.address(target)}, 0, sizeof(${name}));`;
  }

  private operands(signature: Type, operands: readonly Expression[], isForC: boolean): string[] {
    const { values, emitter } = this;
    const parameters = passedParameters(signature);
    // No prototype of C's knows our structs, but `void *` fits any. A macro may need every other type.
    const pointerName = (name: string, type: Type): string => {
      const stored = representationOf(type);
      const target = isPointer(stored) ? representationOf(stored.element) : stored;
      return isForC && isCompound(target, emitter.target) && !isImported(target) ? "void*" : name;
    };
    return operands.map((operand, at) => {
      const parameter: Symbol | undefined = parameters[at];
      const type = parameter?.type ?? operand.type;
      if (isSlice(type))
        return `${values.pointer(part(operand, "data"), "void*")}, ${values.text(part(operand, "length"))}`;
      const stored = representationOf(type);
      // As a C array it decays to the pointer that a function wants, and keeps its size for a macro.
      const isCArray = (stored.kind === TypeKind.Array || isLargeSet(stored, emitter.target)) && !isImported(stored);
      if (isCArray && (isForC || !parameter)) return `${values.as(operand, type)}.a`;
      if (parameter && isPassedByPointer(parameter, signature, emitter.target)) {
        const name = pointerName(`${emitter.types.name(type)}*`, type);
        return values.pointer({ kind: "address", type: pointerType, operands: [operand] }, name);
      }
      if (isPointer(type)) return values.pointer(operand, pointerName(emitter.types.mention(type), type));
      const needsWidth = operand.kind === "integer" && (!parameter || isForC) && emitter.types.name(type) !== "int";
      return needsWidth ? `(${emitter.types.name(type)})${values.text(operand)}` : values.as(operand, type);
    });
  }

  private call({ target, callee, operands, onError, position }: Call): void {
    const { values, emitter } = this;
    const routine = callee.kind === "routine" ? callee.routine : undefined;
    const signature = routine?.signature ?? representationOf(callee.type);
    const isForC = routine !== undefined && isDeclaredByC(routine, emitter.target);
    const texts = this.operands(signature, operands, isForC);
    let name: string;
    if (routine) name = emitter.routines.use(routine);
    else {
      const isPair = isClosure(signature);
      name = `((${emitter.types.functionPointer(signature)})${values.text(isPair ? part(callee, "code") : callee)})`;
      // A routine that takes no environment ignores the extra argument.
      if (isPair) texts.push(values.pointer(part(callee, "environment"), "void*"));
    }
    const isTraced =
      !routine ||
      routine.frame !== undefined ||
      routine.canRaise ||
      (!routine.isDerived && routine.module !== undefined && routine.module.stableName !== "system");
    const resultType = emitter.types.name(signature.result);
    const needsCast = target && isPointer(target.type) && (isForC || values.declaredName(target) !== resultType);
    if (target && routine?.returnsInPlace) texts.unshift(`(void*)${values.address(target)}`);
    const assignment =
      target && !routine?.returnsInPlace ? `${values.place(target)} = ${needsCast ? "(void*)" : ""}` : "";
    this.lines.push(`${isTraced ? this.setLine(position) : ""}${assignment}${name}(${texts.join(", ")});`);
    if (emitter.program.tracesNatively && !isForC) this.lines.push(callMarker(emitter, this.routine, position));
    if (!onError) return;
    this.lines.push(
      `if (${this.unlikely(values.text(global(emitter.program.runtime.raised)))}) goto ${this.label(onError)};`,
    );
  }

  /** A condition in one pair of parentheses, which an operation has already. */
  private condition(value: Expression): string {
    return value.kind === "operation" && value.operator !== "countBits"
      ? this.values.text(value)
      : `(${this.values.text(value)})`;
  }

  private unlikely(condition: string): string {
    const { options, target } = this.emitter;
    return options.optimize !== "none" && target.c.gnuBuiltins ? `__builtin_expect(!!${condition}, 0)` : condition;
  }

  private check(condition: string, { raise, operands, onError, position }: Failure): void {
    const call = `${this.emitter.routines.use(raise)}(${this.operands(raise.signature, operands, false).join(", ")});`;
    const marker = this.emitter.program.tracesNatively ? callMarker(this.emitter, this.routine, position) : "";
    const next = onError ? `goto ${this.label(onError)};` : `${this.emitter.target.c.unreachable};`;
    if (operands.length > 0) {
      this.lines.push(`if (${this.unlikely(condition)}) { ${this.lineUpdate(position)}${call}${marker} ${next} }`);
      return;
    }
    const handler = `${this.lineUpdate(position)}${call}${marker} ${next}`;
    if (!this.failures.has(handler)) this.failures.set(handler, `F${this.failures.size}`);
    this.lines.push(`if (${this.unlikely(condition)}) goto ${this.failures.get(handler)};`);
  }

  private checked({ target, operator, operands, failure }: Extract<Statement, { kind: "checked" }>): void {
    const { values, emitter } = this;
    const [builtin, helper, sign] = overflowNames[operator];
    const [first, second] = operands.map((operand) => values.text(operand));
    if (emitter.target.c.overflowBuiltins) {
      // With one type for all three, no compiler needs a wider one for the test.
      const cast = `(${emitter.types.name(target.type)})`;
      return this.check(
        `__builtin_${builtin}_overflow(${cast}${first}, ${cast}${second}, ${values.address(target)})`,
        failure,
      );
    }
    if (layoutOf(target.type, emitter.target)?.size === 8) {
      return this.check(`${emitter.helper(helper)}(${first}, ${second}, (NI64*)${values.address(target)})`, failure);
    }
    const exact = `((NI64)${first} ${sign} ${second})`;
    this.lines.push(`${values.text(target)} = (${emitter.types.name(target.type)})${exact};`);
    this.check(`(${values.text(target)} != ${exact})`, failure);
  }

  private switch({ source, cases, label }: Extract<Statement, { kind: "switch" }>): void {
    const subject = this.values.text(source);
    const literal = (value: bigint): string => integerText(value, !isSigned(representationOf(source.type).kind));
    const listed: string[] = [];
    for (const { low, high, label } of cases) {
      const jump = `goto ${this.label(label)};`;
      if (high - low > widestCaseRange)
        this.lines.push(`if (${subject} >= ${literal(low)} && ${subject} <= ${literal(high)}) ${jump}`);
      else if (low <= high) {
        const values = Array.from(
          { length: Number(high - low) + 1 },
          (_each, at) => `case ${literal(low + BigInt(at))}: `,
        );
        listed.push(values.join("") + jump);
      }
    }
    const widened = representationOf(source.type).kind === TypeKind.Bool ? `(int)${subject}` : subject;
    this.lines.push([`switch (${widened}) {`, ...listed, `default: goto ${this.label(label)};`, "}"].join("\n"));
  }

  private return(source: Expression | undefined): void {
    const { emitter, values } = this;
    const { result } = this.routine.signature;
    if (this.keepsFrame) this.lines.push(`${values.text(global(this.frames.current))} = ${this.frameField("prev")};`);
    const value = source && values.as(source, result);
    if (this.routine.returnsInPlace && value && value !== resultInPlace)
      this.lines.push(`${resultInPlace} = ${value};`);
    if (result.kind === TypeKind.Void || this.routine.returnsInPlace) this.lines.push("return;");
    else if (value) this.lines.push(`return ${value};`);
    else
      this.lines.push(isCompound(result, emitter.target) ? `return (${emitter.types.name(result)}){0};` : "return 0;");
  }
}
