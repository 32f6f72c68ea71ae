import { createHash } from "node:crypto";
import type { EntryKind, Host, ProcessResult } from "../host.ts";
import type { ByteString } from "../syntax/source.ts";

type Question = "readFile" | "entryKind" | "listDirectory" | "realPath" | "environmentVariable";
type Reply = ReturnType<Host[Question]>;

/** A question, and a digest of the reply: a variable may hold a secret. */
export type Answer = readonly [question: Question, subject: string, digest: string];

const digestOf = (reply: Reply): string =>
  createHash("sha256")
    .update(reply instanceof Uint8Array ? reply : JSON.stringify([reply]))
    .digest("base64");

/** Stands between one attempt at a build and the real host. It gives one reply to a question, however often asked. */
export class RecordingHost implements Host {
  readonly platform: Host["platform"];
  readonly currentDirectory: string;
  /** The build has run a command or changed a file, or tried to. */
  hasActed = false;
  /** What a tentative build has printed. */
  readonly printed: ByteString[] = [];
  onPrint = (): void => {};
  private readonly replies = new Map<Question, Map<string, Reply>>();
  private readonly reads = new Map<string, number>();

  /** A tentative build may be given up for another, so it must leave no trace. */
  constructor(
    private readonly host: Host,
    private readonly isTentative: boolean,
  ) {
    this.platform = host.platform;
    this.currentDirectory = host.currentDirectory;
  }

  /** Asks without counting as a read by the program. */
  ask<Q extends Question>(question: Q, subject: string): ReturnType<Host[Q]> {
    let replies = this.replies.get(question);
    if (!replies) this.replies.set(question, (replies = new Map()));
    if (!replies.has(subject)) replies.set(subject, this.host[question](subject));
    return replies.get(subject) as ReturnType<Host[Q]>;
  }

  holds([question, subject, digest]: Answer): boolean {
    return digestOf(this.ask(question, subject)) === digest;
  }

  /** `earlier`, which still hold, and the other answers. Those of `sources` that nothing else has read are left out. */
  answers(sources: ReadonlySet<string>, earlier: readonly Answer[]): Answer[] {
    const known = new Set(earlier.map(([question, subject]) => `${question} ${subject}`));
    const answers = [...earlier];
    for (const [question, replies] of this.replies) {
      for (const [subject, reply] of replies) {
        const isSource = question === "readFile" && sources.has(subject) && (this.reads.get(subject) ?? 0) <= 1;
        if (!isSource && !known.has(`${question} ${subject}`)) answers.push([question, subject, digestOf(reply)]);
      }
    }
    return answers;
  }

  /** Readies it for another attempt, which gets the same replies. */
  restart(): void {
    this.reads.clear();
    this.printed.length = 0;
  }

  readFile(path: string): Uint8Array | undefined {
    this.reads.set(path, (this.reads.get(path) ?? 0) + 1);
    return this.ask("readFile", path);
  }

  entryKind = (path: string): EntryKind | undefined => this.ask("entryKind", path);
  listDirectory = (path: string): string[] | undefined => this.ask("listDirectory", path);
  realPath = (path: string): string => this.ask("realPath", path);
  environmentVariable = (name: string): string | undefined => this.ask("environmentVariable", name);
  now = (): number => this.host.now();

  writeFile = (path: string, content: Uint8Array): void => this.act(() => this.host.writeFile(path, content));
  createDirectory = (path: string): void => this.act(() => this.host.createDirectory(path));
  runCommand = (command: string, input: ByteString, directory: string): ProcessResult =>
    this.act(() => this.host.runCommand(command, input, directory));

  print(text: ByteString): void {
    this.onPrint();
    if (this.isTentative) this.printed.push(text);
    else this.host.print(text);
  }

  private act<T>(action: () => T): T {
    this.hasActed = true;
    if (this.isTentative) throw new Error("compile-time code runs a command or writes a file");
    this.replies.clear();
    return action();
  }
}
