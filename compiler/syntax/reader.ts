import { CompileError } from "../diagnostics/diagnostic.ts";
import { Lexer, sameLine } from "./lexer.ts";
import { NodeKind } from "./node-kind.ts";
import { noChildren, Node } from "./node.ts";
import { docCommentText } from "./scan-text.ts";
import type { ByteString, SourceFile } from "./source.ts";
import { isKeyword, Token } from "./token.ts";

export interface ParseOptions {
  readonly nestingDepth: number;
  /** Leaves the bodies of outermost routines as `DeferredBody` nodes. Their syntax errors show only when parsed. */
  readonly deferBodies: boolean;
  /** What `\p` stands for on the target; `\n` if absent. */
  readonly platformNewline?: ByteString;
  /** `-d:nimPreviewDotLikeOps`: an operator such as `.?` binds as tightly as `.` does. */
  readonly dotLikeOperators?: boolean;
}

/** The parser's view of the tokens: the current one, the indentation of the block that it is in, and comments. */
export class Reader extends Lexer {
  /** The indentation of the innermost block, or `sameLine` inside `(a; b)`. */
  blockIndent = 0;
  /** In a pragma `a b` is two items, not a command call. */
  pragmaDepth = 0;
  /** Inside `(a; b)` a semicolon ends a one-line body instead of continuing it. */
  groupDepth = 0;
  /** Off inside a routine, and wherever a macro may come to see the tree. */
  mayDefer: boolean;
  private depth = 0;

  constructor(
    file: SourceFile,
    text: ByteString,
    readonly options: ParseOptions,
  ) {
    super(file, text, options.platformNewline ?? "\n");
    this.mayDefer = options.deferBodies;
  }

  /** A method, so that TypeScript does not narrow `token` across calls that change it. */
  at(token: Token): boolean {
    return this.token === token;
  }

  /** Whether the current token is this one and continues the line. */
  atInline(token: Token): boolean {
    return this.token === token && this.indent === sameLine;
  }

  atOperator(spelling: string): boolean {
    return this.token === Token.Operator && this.name.text === spelling;
  }

  /** The grammar's `IND{>}`. */
  get isDeeper(): boolean {
    return this.indent > this.blockIndent;
  }

  /** The grammar's `IND{=}`. */
  get isAligned(): boolean {
    return this.indent === this.blockIndent;
  }

  /** Whether the token can go on with the current statement: it is on the same line, or indented further. */
  get continues(): boolean {
    return this.indent === sameLine || this.indent > this.blockIndent;
  }

  /** An operator with space before it and none after it is a prefix, as in `echo $x`. */
  get isSpacedAsPrefix(): boolean {
    return this.token === Token.Operator && this.hasSpaceBefore && this.text.charCodeAt(this.end) > 0x20;
  }

  /** A node at the current token. */
  node(kind: NodeKind, children: Node[] = []): Node {
    return new Node(kind, this.position, children);
  }

  empty(): Node {
    return new Node(NodeKind.Empty, this.position, noChildren);
  }

  /** Makes a node at the current token, and passes that token. */
  open(kind: NodeKind, children: Node[] = []): Node {
    const node = new Node(kind, this.position, children);
    this.next();
    return node;
  }

  /** Passes the current word or operator, and gives it as an identifier. */
  takeName(): Node {
    const node = new Node(NodeKind.Ident, this.position, noChildren, this.name);
    this.next();
    return node;
  }

  accept(token: Token): boolean {
    if (this.token !== token) return false;
    this.next();
    return true;
  }

  expect(token: Token, spelling: string): void {
    if (this.token !== token) this.fail(`expected: '${spelling}', but got: '${this.description}'`);
    this.next();
  }

  /** The grammar's `optPar`, then a closing bracket. */
  close(token: Token, spelling: string): void {
    this.forbidDedent();
    this.expect(token, spelling);
  }

  get description(): ByteString {
    if (this.token === Token.End) return "[EOF]";
    const written = this.text.slice(this.start, this.end).split("\n", 1)[0];
    return isKeyword(this.token) ? `keyword ${written}` : written;
  }

  failExpecting(what: "expression" | "identifier"): never {
    this.fail(`${what} expected, but found '${this.description}'`);
  }

  failIndentation(...notes: ByteString[]): never {
    this.fail("invalid indentation", ...notes);
  }

  /** The grammar's `optPar`. */
  forbidDedent(): void {
    if (this.indent !== sameLine && this.indent < this.blockIndent) this.failIndentation();
  }

  /** The grammar's `optInd`: what follows is on this line or indented further. A comment on this line is `owner`'s. */
  continueLine(owner?: Node): void {
    if (this.token === Token.DocComment) this.lineComment(owner);
    if (this.indent !== sameLine && this.indent <= this.blockIndent) this.failIndentation();
  }

  /** The grammar's `colcom`. */
  colon(owner: Node): void {
    this.expect(Token.Colon, ":");
    this.lineComment(owner);
  }

  takeCommentText(): ByteString {
    const text = docCommentText(this.text.slice(this.start, this.end));
    this.next();
    return text;
  }

  /** Gives `owner` the documentation comment that is next, wherever it stands. */
  comment(owner: Node | undefined): void {
    if (this.token !== Token.DocComment) return;
    const text = this.takeCommentText();
    if (owner) owner.comment = (owner.comment ?? "") + text;
  }

  /** The same, for a comment on this line. */
  lineComment(owner: Node | undefined): void {
    if (this.token === Token.DocComment && this.indent === sameLine) this.comment(owner);
  }

  /** The same, for a comment on this line or indented below it. */
  nearComment(owner: Node): void {
    if (this.token === Token.DocComment && this.continues) this.comment(owner);
  }

  /** The grammar's `indAndComment`: only a comment may be indented below a finished declaration. */
  endDeclaration(owner: Node, ...notes: ByteString[]): void {
    if (this.isDeeper && this.token !== Token.DocComment) this.failIndentation(...notes);
    this.nearComment(owner);
  }

  /** Starts a block at the current token's indentation. Assign the result to `blockIndent` to end it. */
  enterBlock(): number {
    const outer = this.blockIndent;
    this.blockIndent = this.indent;
    return outer;
  }

  /** Every recursive rule calls this and `ascend`, so that no input exhausts the JavaScript stack. */
  descend(): void {
    if (++this.depth <= this.options.nestingDepth) return;
    const message = `code is nested more than ${this.options.nestingDepth} levels deep`;
    throw new CompileError(this.position, message, ["raise the limit with --maxNestingDepth:N"], true);
  }

  ascend(): void {
    this.depth--;
  }
}
