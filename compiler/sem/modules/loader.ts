import { fail } from "../../diagnostics/diagnostic.ts";
import { decodeSource } from "../../syntax/decode.ts";
import { NodeKind } from "../../syntax/node-kind.ts";
import { Node, tree } from "../../syntax/node.ts";
import { parseModule } from "../../syntax/parser.ts";
import { noPosition, toByteString, type Position, type SourceFile } from "../../syntax/source.ts";
import { Usage } from "../analysis/unused.ts";
import type { Checker } from "../checker.ts";
import { Context, Frame, Within } from "../context.ts";
import { builtinSymbols } from "../model/builtin-types.ts";
import { verifyImplemented } from "../routines/forwarding.ts";
import { checkStatement } from "../statements/lists.ts";
import { importWhole } from "./imports.ts";
import { ModulePaths } from "./module-paths.ts";
import { inDependencyOrder } from "./reordering.ts";
import { SourceModule } from "./source-module.ts";

/** Reads, parses and checks each module once. */
export class ModuleLoader {
  readonly paths: ModulePaths;
  /** In the order in which they were finished. */
  readonly finished: SourceModule[] = [];
  private readonly byPath = new Map<string, SourceModule>();
  private readonly stableNames = new Set<string>();
  private systemModule: SourceModule | undefined;
  mainPath = "";

  constructor(private readonly checker: Checker) {
    this.paths = new ModulePaths(checker.options, checker.host, (position, message) =>
      checker.report("warning", "FileNameCase", position, message),
    );
  }

  get system(): SourceModule {
    const { host, options } = this.checker;
    return (
      this.systemModule ??
      this.load(host.realPath(this.paths.paths.join(options.libraryDirectory, "system.nim")), noPosition)
    );
  }

  loadMain(): void {
    this.mainPath = this.checker.host.realPath(this.checker.options.mainFile);
    if (this.system.file.path !== this.mainPath) this.load(this.mainPath, noPosition);
  }

  read(path: string, position: Position): SourceFile {
    const bytes = this.checker.host.readFile(path) ?? fail(position, `cannot open file: ${toByteString(path)}`);
    return { path, text: decodeSource(bytes) };
  }

  /** `includer` is the statement that includes the file, if one does. */
  parse(file: SourceFile, isLibrary: boolean, includer?: Node): Node {
    const { ledger } = this.checker;
    const { limits, checkLibrary, target } = this.checker.options;
    const options = {
      nestingDepth: limits.nestingDepth,
      deferBodies: isLibrary && !checkLibrary,
      platformNewline: target.os === "windows" ? "\r\n" : "\n",
      dotLikeOperators: this.checker.isDefined("nimPreviewDotLikeOps"),
    };
    if (isLibrary || !ledger) return parseModule(file, options);
    return ledger.parse(file, options, includer, (log) => parseModule(file, options, log));
  }

  /** A module that is part of an import cycle comes back as far as it has been checked. */
  load(path: string, position: Position): SourceModule {
    const known = this.byPath.get(path);
    if (known) return known;
    const name = toByteString(this.paths.paths.parse(path).name);
    const module = new SourceModule(
      this.read(path, position),
      name,
      this.uniqueName(path),
      this.paths.isInLibrary(path),
    );
    this.byPath.set(path, module);
    const { checker } = this;
    const outer = checker.usage;
    checker.usage = this.paths.isInProject(path) ? new Usage(checker) : undefined;
    try {
      checker.isolated(() => this.check(module));
    } finally {
      checker.usage = outer;
    }
    module.isFinished = true;
    this.finished.push(module);
    return module;
  }

  private uniqueName(path: string): string {
    const base = this.paths.relativeName(path);
    let name = base;
    for (let count = 2; this.stableNames.has(name); count++) name = `${base}~${count}`;
    this.stableNames.add(name);
    return name;
  }

  private check(module: SourceModule): void {
    const { checker } = this;
    const frame = new Frame(module.symbol, module, undefined, checker.initialSettings);
    const context = new Context(checker, module.scope, frame, Within.Nothing, []);
    if (this.systemModule) importWhole(context, this.systemModule, this.systemModule.symbol);
    else {
      this.systemModule = module;
      for (const symbol of builtinSymbols) {
        module.scope.add(symbol);
        module.exports.add(symbol);
      }
    }
    let statements = [...this.preamble(module), ...this.parse(module.file, module.isLibrary).children];
    for (let index = 0, isReordered = false; index < statements.length; index++) {
      if (!isReordered && context.isEnabled("codeReordering")) {
        statements = [...statements.slice(0, index), ...inDependencyOrder(statements.slice(index))];
        isReordered = true;
        if (checker.ledger) checker.ledger.obstacle = "the order of its declarations depends on their bodies";
      }
      const checked = checkStatement(context, statements[index]);
      if (!module.isLibrary) checker.analyse(context, (analysis) => analysis.checkTopLevel(checked, module));
      if (!checked.isEmpty) module.statements.push(checked);
      checker.afterStatement?.(context, checked);
    }
    verifyImplemented(context);
    if (!checker.diagnostics.some(({ severity }) => severity === "error")) checker.usage?.reportTopLevel(module);
  }

  /** The statements that `--import` and `--include` stand for. */
  private preamble(module: SourceModule): Node[] {
    if (module.isLibrary) return [];
    const { implicitImports, implicitIncludes } = this.checker.options;
    const { position } = module.symbol;
    const statements = (kind: NodeKind, names: readonly string[]): Node[] =>
      names
        .map(toByteString)
        .filter((name) => this.paths.resolve(name, position) !== module.file.path)
        .map((name) => tree(kind, position, [new Node(NodeKind.StrLit, position, [], name)]));
    return [...statements(NodeKind.ImportStmt, implicitImports), ...statements(NodeKind.IncludeStmt, implicitIncludes)];
  }
}
