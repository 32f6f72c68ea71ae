/** Works out, from a record and the files as they are now, what a build must check and generate again. */
import { routinePiece } from "../emit/routines.ts";
import type { Omissions } from "../sem/ledger.ts";
import { decodeSource } from "../syntax/decode.ts";
import type { Node } from "../syntax/node.ts";
import { plainStatements, textAround, type Extent } from "../syntax/outline.ts";
import { parseModule } from "../syntax/parser.ts";
import { Obstacle, type BuildRecord, type CheckRecord, type CodeRecord, type FileRecord } from "./record.ts";
import type { RecordingHost } from "./recording-host.ts";

export interface Plan {
  /** The record's files, as they are now. */
  readonly files: readonly FileRecord[];
  readonly editedFiles: ReadonlySet<string>;
  /** The bodies whose text has changed. */
  readonly edited: ReadonlySet<number>;
  /** The keys of the routines whose C must be written again. */
  readonly stale: ReadonlySet<string>;
  /** The bodies to check. */
  readonly checked: Set<number>;
  isLeftOut(task: number): boolean;
}

const lineCount = (text: string): number => text.split("\n").length;

function outline({ path, options }: FileRecord, text: string): FileRecord {
  const parsed = new Map<Node, Extent>();
  const statements = plainStatements(parseModule({ path, text }, options, { skipped: new Map(), parsed }));
  const bodies = statements.map((statement) => parsed.get(statement)).filter((extent) => extent !== undefined);
  return { path, text, options, bodies };
}

/** The indices of the bodies that differ between two versions of a file, which may differ in nothing else. */
function editedBodies({ files, bodies, fixedFiles }: CheckRecord, file: number, now: FileRecord): number[] {
  const before = files[file];
  const [around, aroundNow] = [before, now].map(({ text, bodies }) => textAround(text, bodies));
  if (around.length !== aroundNow.length || around.some((text, at) => text !== aroundNow[at]))
    throw new Obstacle(`${now.path} has changed outside the bodies of its routines`);
  return now.bodies.flatMap((extent, ordinal) => {
    const [old, text] = [before.text.slice(...before.bodies[ordinal]), now.text.slice(...extent)];
    if (old === text) return [];
    const index = bodies.findIndex((body) => body.file === file && body.ordinal === ordinal);
    if (index < 0 || bodies[index].influence)
      throw new Obstacle(`other code depends on the body at ${now.path}(${lineCount(now.text.slice(0, extent[0]))})`);
    if (lineCount(old) !== lineCount(text) && fixedFiles.includes(now.path))
      throw new Obstacle(`lines have moved in ${now.path}, and compile-time code has read their numbers`);
    return [index];
  });
}

/** Lowering finds an instance or a closure only through a caller, so this adds the shortest chain of them. */
function addCallers({ routines, pieces }: CodeRecord, stale: Set<string>): void {
  const inner = routines.filter(({ key, isStart }) => stale.has(key) && !isStart);
  if (inner.length === 0) return;
  const byPiece = new Map(routines.map((routine) => [routinePiece(routine.key), routine]));
  const indices = new Map(pieces.map(({ id }, index) => [id, index]));
  const users = pieces.map((): number[] => []);
  for (const [index, { needs, definition }] of pieces.entries()) {
    for (const needed of needs) users[needed].push(index);
    if (definition !== undefined) users[definition].push(index);
  }
  const routineAt = (index: number) => byPiece.get(pieces[index].id);
  for (const { key } of inner) {
    const cameFrom = new Map<number, number | undefined>([[indices.get(routinePiece(key)) ?? 0, undefined]]);
    let start: number | undefined;
    for (const index of cameFrom.keys()) {
      if (routineAt(index)?.isStart) {
        start = index;
        break;
      }
      for (const user of users[index]) if (!cameFrom.has(user)) cameFrom.set(user, index);
    }
    for (let index = start; index !== undefined; index = cameFrom.get(index)) stale.add(routineAt(index)?.key ?? key);
  }
}

export function planRebuild({ answers, check, code }: BuildRecord, host: RecordingHost): Plan {
  const changed = answers.find((answer) => !host.holds(answer));
  if (changed) throw new Obstacle(`${changed[1]} has changed`);
  const edited = new Set<number>();
  const editedFiles = new Set<string>();
  const files = check.files.map((file, index) => {
    const bytes = host.ask("readFile", file.path);
    if (!bytes) throw new Obstacle(`${file.path} is gone`);
    const text = decodeSource(bytes);
    if (text === file.text) return file;
    const now = outline(file, text);
    editedFiles.add(file.path);
    for (const body of editedBodies(check, index, now)) edited.add(body);
    return now;
  });
  const stale = new Set<string>();
  for (const { key, body = -1, lines } of code.routines)
    if (edited.has(body) || lines.some((path) => editedFiles.has(path))) stale.add(key);
  addCallers(code, stale);
  const checked = new Set(edited);
  for (const [index, body] of check.bodies.entries()) if (body.influence || body.hasMessages) checked.add(index);
  for (const { key, body } of code.routines) if (body !== undefined && stale.has(key)) checked.add(body);
  return {
    files,
    editedFiles,
    edited,
    stale,
    checked,
    isLeftOut: (task) => task in check.bodies && !checked.has(task),
  };
}

export function omissionsOf({ bodies }: CheckRecord, { files, checked }: Plan): Omissions {
  const omitted = files.map(() => new Map<number, Extent>());
  for (const [index, { file, ordinal }] of bodies.entries())
    if (!checked.has(index)) omitted[file].set(ordinal, files[file].bodies[ordinal]);
  return new Map(files.map(({ path }, index) => [path, omitted[index]]));
}
