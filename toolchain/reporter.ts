import type { Reuse } from "../compiler/result.ts";
import fs from "node:fs";
import tty from "node:tty";
import { Switch } from "../compiler/options.ts";
import { errorCode, Failure, type FilePlace } from "../support/failure.ts";
import { makeMessage, type Message, type PrintableMessage } from "./messages.ts";
import type { Settings } from "./options/settings.ts";

/** Ends a build whose faults have been reported already. */
export class ReportedFailure extends Failure {}

/** Writes at once, so that the text comes before that of a child process. A reader that has gone is no error. */
export function write(descriptor: 1 | 2, content: string | Uint8Array): void {
  // Only Node's own streams convert text for a Windows console.
  if (process.platform === "win32" && tty.isatty(descriptor)) {
    return void (descriptor === 1 ? process.stdout : process.stderr).write(content);
  }
  for (let rest = Buffer.from(content); rest.length > 0;) {
    try {
      rest = rest.subarray(fs.writeSync(descriptor, rest));
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") return;
    }
  }
}

/** Colour follows the terminal, `NO_COLOR` and `FORCE_COLOR`, unless `colors` says. */
export function printMessage({ text, coloredText }: PrintableMessage, descriptor: 1 | 2 = 2, colors?: boolean): void {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  colors ??= !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : tty.isatty(descriptor) && TERM !== "dumb");
  write(descriptor, `${colors ? coloredText : text}\n`);
}

/** Gathers what a build has to say, and for the command also prints it. */
export class Reporter {
  readonly messages: PrintableMessage[] = [];
  /** What compile-time code printed. */
  readonly printed: Uint8Array[] = [];
  /** Milliseconds by phase. */
  readonly timings: Record<string, number> = {};
  /** What the build kept of the one before it. */
  reuse?: Reuse;
  private settings?: Settings;

  constructor(readonly prints: boolean) {}

  configure(settings: Settings): void {
    this.settings = settings;
  }

  /** The messages, for other programs. */
  get diagnostics(): Message[] {
    return this.messages.map(({ coloredText, ...message }) => message);
  }

  get session(): Partial<Settings["session"]> {
    return this.settings?.session ?? {};
  }

  /** Whether progress and success may be mentioned. */
  get isTalkative(): boolean {
    return this.prints && !this.session.json && !this.session.quiet && !this.isOff(Switch.Hints);
  }

  private isOff(messages: Switch): boolean {
    return ((this.settings?.switchedOff ?? Switch.None) & messages) !== 0;
  }

  report(message: PrintableMessage): void {
    this.messages.push(message);
    const { json, toStdout, colors } = this.session;
    if (this.prints && !json) printMessage(message, toStdout ? 1 : 2, colors);
  }

  warn(message: string, hint?: string, place?: FilePlace): void {
    if (!this.isOff(Switch.Warnings)) this.report(makeMessage("warning", message, hint, place));
  }

  print(bytes: Uint8Array): void {
    this.printed.push(bytes);
    if (this.prints) write(this.session.json ? 2 : 1, bytes);
  }

  async timed<T>(phase: string, work: () => T | Promise<T>): Promise<T> {
    const start = process.uptime();
    try {
      return await work();
    } finally {
      this.timings[phase] = (this.timings[phase] ?? 0) + (process.uptime() - start) * 1000;
    }
  }
}
