import { Failure, placeInText } from "../../support/failure.ts";

/** What a `nim.cfg` acts on. */
export interface ConfigTarget {
  isDefined(symbol: string): Promise<boolean>;
  /** `name` has no dashes. */
  setFlag(name: string, value: string): void;
  /** A dotted setting, or else an environment variable. */
  lookUp(name: string): string | undefined;
  setEnvironment(name: string, value: string): void;
  write(text: string): void;
}

const escapes: Record<string, string | undefined> = { n: "\n", t: "\t", r: "\r", "\\": "\\", '"': '"', "'": "'" };

class ConfigReader {
  private offset = 0;
  private statementStart = 0;
  /** For each open `@if`: whether this branch applies, and whether no later one may. */
  private readonly conditions: { applies: boolean; settled: boolean; start: number }[] = [];

  constructor(
    private readonly file: string,
    private readonly text: string,
    private readonly target: ConfigTarget,
  ) {}

  private fail(message: string, hint?: string, offset = this.offset): never {
    throw new Failure(message, hint, placeInText(this.file, this.text, offset));
  }

  /** `pattern` must be sticky. */
  private take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.text) ?? undefined;
    if (match) this.offset = pattern.lastIndex;
    return match;
  }

  private get applies(): boolean {
    return this.conditions.every(({ applies }) => applies);
  }

  async read(): Promise<void> {
    for (;;) {
      while (this.take(/\s+|#\[[^]*?\]#|#.*/y));
      if (this.offset === this.text.length) break;
      this.statementStart = this.offset;
      const directive = this.take(/@[ \t]*(\w+)/y)?.[1];
      if (directive === undefined) this.setting();
      else await this.directive(directive.toLowerCase());
    }
    const open = this.conditions.pop();
    if (open) this.fail("this @if has no @end", undefined, open.start);
  }

  private setting(): void {
    const [, name, subject] =
      this.take(/-{0,2}([A-Za-z_][\w.]*)(?:[ \t]*\[[ \t]*(\w+)[ \t]*\])?/y) ??
      this.fail(`expected the name of an option, but found '${this.text[this.offset]}'`);
    const operator = this.take(/[ \t]*(%=|[:=])[ \t]*/y)?.[1];
    let value = operator ? this.value() : "";
    if (operator === "%=") {
      const lookUp = (_: string, braced?: string, bare?: string) => this.target.lookUp(braced ?? bare ?? "") ?? "";
      value = value.replace(/\$(?:\{([^}]*)\}|(\w+))/g, lookUp);
    }
    try {
      if (this.applies) this.target.setFlag(name, subject === undefined ? value : `${subject}:${value}`);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.fail(error.message, error.hint, this.statementStart);
    }
  }

  /** Strings and bare text with nothing between them, or `&`. */
  private value(): string {
    for (let value = ""; ;) {
      const curly = this.take(/(?=[“”])/y);
      if (curly) this.fail("a curly quote cannot start a string", 'write a straight one: "');
      const piece =
        this.take(/"""\n?([^]*?)"""/y)?.[1] ??
        (/\w/.test(this.text[this.offset - 1]) ? undefined : this.take(/[rR]"([^"\n]*)"/y)?.[1]) ??
        this.take(/"((?:[^"\\\n]|\\.)*)"/y)?.[1].replace(/\\(.)/g, (text, letter: string) => escapes[letter] ?? text) ??
        this.take(/[^\s"#&“”]+/y)?.[0];
      if (piece !== undefined) value += piece;
      else if (this.text[this.offset] === '"') this.fail("the string has no closing quote");
      else if (this.take(/[ \t]*(?<=\s|")([:=])[ \t]*/y)) value += ":";
      else if (!this.take(/[ \t]*&\s*/y)) return value;
    }
  }

  private argument(): string {
    this.take(/[ \t]*/y);
    return this.value();
  }

  private async directive(name: string): Promise<void> {
    if (name === "if") this.conditions.push({ applies: false, settled: false, start: this.statementStart });
    if (["if", "elif", "else", "end"].includes(name)) {
      const open = this.conditions.at(-1) ?? this.fail(`@${name} has no @if`, undefined, this.statementStart);
      if (name === "end") return void this.conditions.pop();
      const holds = name === "else" || (await this.disjunction(0));
      this.take(/[ \t]*:/y);
      open.applies = holds && !open.settled;
      open.settled ||= holds;
    } else if (name === "write") {
      const text = this.argument();
      if (this.applies) this.target.write(text);
    } else if (["putenv", "prependenv", "appendenv"].includes(name)) {
      const [variable, value] = [this.argument(), this.argument()];
      const old = name === "putenv" ? "" : (this.target.lookUp(variable) ?? "");
      if (this.applies) this.target.setEnvironment(variable, name === "prependenv" ? value + old : old + value);
    } else this.fail(`unknown directive '@${name}'`, undefined, this.statementStart);
  }

  private async disjunction(depth: number): Promise<boolean> {
    let holds = await this.conjunction(depth);
    while (this.take(/[ \t]*or\b/y)) holds = (await this.conjunction(depth)) || holds;
    return holds;
  }

  private async conjunction(depth: number): Promise<boolean> {
    let holds = await this.operand(depth);
    while (this.take(/[ \t]*and\b/y)) holds = (await this.operand(depth)) && holds;
    return holds;
  }

  private async operand(depth: number): Promise<boolean> {
    if (depth > 200) this.fail("the condition is nested too deeply");
    if (this.take(/\s*not\b/y)) return !(await this.operand(depth + 1));
    if (this.take(/\s*(defined)?\(/y)) {
      const holds = await this.disjunction(depth + 1);
      return this.take(/\s*\)/y) ? holds : this.fail("expected ')'");
    }
    const [, symbol] = this.take(/\s*([\w.]+)/y) ?? this.fail("expected the name of a symbol");
    return this.target.isDefined(symbol);
  }
}

/** Applies a file in the syntax of `nim.cfg`. A fault is a `Failure` with its place. */
export function readConfigFile(file: string, text: string, target: ConfigTarget): Promise<void> {
  return new ConfigReader(file, text, target).read();
}
