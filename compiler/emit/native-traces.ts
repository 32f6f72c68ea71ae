/**
 * `--stacktrace:native` on x86-64. Each call is followed by two no-op instructions whose operands say where it is:
 * `0F 1F 84 4E line` and `0F 1F 05 offset`, where the offset leads to the routine's name and file. The runtime unwinds
 * the machine stack and reads the first marker after each return address, so it needs no debug information.
 */
import { fileNameOf, type Routine } from "../ir/ir.ts";
import { digest } from "../sem/model/stable-keys.ts";
import type { Position } from "../syntax/source.ts";
import type { Emitter } from "./emitter.ts";
import { quoted } from "./literals.ts";

/** Stands for a line in a routine that traces leave out. */
const hidden = 0;
/** Stands for a line in `NimMain`, beyond which there is nothing to show. */
const outermost = -1;

/** If the C compiler inlined such a routine, its markers would be taken for those of its caller. */
export const mustKeepMachineFrame = ({ frame, canRaise, inlining }: Routine): boolean =>
  inlining !== "force" && (frame !== undefined || canRaise);

export function callMarker(emitter: Emitter, { frame, exportedName }: Routine, position: Position): string {
  const marker = (line: number): string => `.byte 15, 31, 132, 78; .long ${line}`;
  if (!frame) return `__asm__ volatile("${marker(exportedName === "NimMain" ? outermost : hidden)}");`;
  const text = quoted(`${frame.name}\0${fileNameOf(frame.position)}`);
  const name = `nimTrace_${digest(text)}`;
  emitter.declarations.needOnce(name, () => `__attribute__((used)) static const char ${name}[] = ${text};`);
  const { line } = position.file === frame.position.file ? position : frame.position;
  return `__asm__ volatile("${marker(line)}; nopl ${name}(%rip)");`;
}
