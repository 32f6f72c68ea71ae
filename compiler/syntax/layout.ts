import { NodeKind } from "./node-kind.ts";
import type { Node } from "./node.ts";
import type { ByteString } from "./source.ts";

export const lineWidth = 80;
export const blockIndent = 2;
/** For the continuation of a line. */
export const wrapIndent = 4;
const commentColumn = 30;

/** What the printer writes to. Line ends and spaces are held back until text follows, so no line ends in a space. */
export class Layout {
  text: ByteString = "";
  column = 0;
  indent = 0;
  /** The member of a statement list that was begun last. */
  statement: Node | undefined = undefined;
  /** The value of the constant that was begun last. A table there is filled from the left margin. */
  constant: Node | undefined = undefined;
  /** The indentation of a line that is due to start. */
  private nextLine: number | undefined = undefined;
  private spacesDue = 0;
  private comments: ByteString[] = [];

  constructor(
    private readonly printer: (layout: Layout, node: Node) => void,
    protected readonly widths = new Map<Node, number>(),
  ) {}

  print(node: Node | undefined): void {
    if (!node) return;
    if (node.comment) this.comments.push(node.comment);
    this.printer(this, node);
  }

  /** How long the node is on one line. One that needs several lines, or holds statements, is longer than any line. */
  widthOf(node: Node | undefined): number {
    if (!node) return 0;
    let width = this.widths.get(node);
    if (width === undefined) {
      const ruler = new Ruler(this.printer, this.widths);
      this.printer(ruler, node);
      width =
        node.comment || node.kind === NodeKind.StmtList || node.kind === NodeKind.StmtListExpr
          ? lineWidth + 1
          : ruler.column;
      this.widths.set(node, width);
    }
    return width;
  }

  fits(width: number): boolean {
    return this.column + width <= lineWidth;
  }

  write(text: ByteString): void {
    if (this.nextLine !== undefined) this.text += `\n${" ".repeat(this.nextLine)}`;
    else this.text += " ".repeat(this.spacesDue);
    this.nextLine = undefined;
    this.spacesDue = 0;
    this.text += text;
    this.column += text.length;
  }

  /** Writes text and one space, unless the line ends there. */
  word(text: ByteString): void {
    this.write(text);
    this.space();
  }

  /** Spaces that are due do not add up in the text. They do in `column`, which decides where Nim breaks lines. */
  space(count = 1): void {
    this.spacesDue = count;
    this.column += count;
  }

  /** What is written next starts a line. */
  newLine(indent = this.indent): void {
    this.nextLine = this.column = indent;
  }

  /** Ends the line even if nothing follows. What does follow comes after an empty line. */
  endParagraph(): void {
    this.text += `\n${" ".repeat(this.nextLine ?? 0)}`;
    this.newLine();
  }

  openBlock(): void {
    this.indent += blockIndent;
    this.newLine();
  }

  closeBlock(): void {
    this.indent -= blockIndent;
    if (this.nextLine !== undefined && this.nextLine > blockIndent) this.newLine(this.nextLine - blockIndent);
  }

  /** Writes the comments of the nodes printed since the last call. */
  flushComments(): void {
    for (const comment of this.comments.splice(0)) this.comment(comment);
  }

  comment(comment: ByteString): void {
    const lines = comment.split("\n");
    if (this.nextLine === undefined && this.text !== "") {
      this.space();
      if (this.column < commentColumn) this.space(commentColumn - this.column);
    }
    const { column } = this;
    for (const line of lines) {
      this.write(`## ${line}`);
      this.newLine(column);
    }
    this.newLine();
  }
}

/** A layout that only counts. */
class Ruler extends Layout {
  override print(node: Node | undefined): void {
    this.column += this.widthOf(node);
  }
  override fits(): boolean {
    return true;
  }
  override write(text: ByteString): void {
    this.column += text.includes("\n") ? lineWidth + 1 : text.length;
  }
  override newLine(): void {
    this.column += lineWidth + 1;
  }
}
