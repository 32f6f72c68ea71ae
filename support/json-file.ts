import fs from "node:fs";
import type { ErrorObject } from "ajv";
import * as jsonc from "jsonc-parser";
import { Failure, placeInText } from "./failure.ts";
import { decodeText } from "./files.ts";
import { didYouMean } from "./suggest.ts";
import { type Schema, validatorFor } from "./validators.ts";

type FieldPath = readonly (string | number)[];

/** A JSON file that a person wrote, checked against its schema. */
export interface JsonFile<T> {
  readonly value: T;
  /** An error that names the field and its line, for faults that the schema cannot see. */
  failure(field: FieldPath, problem: string, hint?: string): Failure;
}

const syntaxProblems: Record<string, string> = {
  InvalidEscapeCharacter: "a backslash in a string must be written twice",
  InvalidSymbol: 'unexpected text; names and strings need straight double quotes (")',
  UnexpectedEndOfString: "the string has no closing quote",
};

function describe(error: ErrorObject): { extra?: string; problem: string; hint?: string } {
  const { params, keyword, parentSchema } = error;
  if (keyword === "additionalProperties") {
    const extra = String(params.additionalProperty);
    const known = Object.keys((parentSchema?.properties as object | undefined) ?? {});
    return { extra, problem: "is not a known field", hint: didYouMean(extra, known) };
  }
  if (keyword === "required") return { extra: String(params.missingProperty), problem: "is missing" };
  const hint = parentSchema?.description as string | undefined;
  if (keyword === "const") return { problem: `must be ${JSON.stringify(params.allowedValue)}`, hint };
  if (keyword !== "enum") return { problem: error.message ?? "is not valid", hint };
  const allowed = params.allowedValues as unknown[];
  return {
    problem: `must be one of ${allowed.map((value) => JSON.stringify(value)).join(", ")}`,
    hint: didYouMean(String(error.data), allowed.map(String)),
  };
}

/** Reads JSON in any encoding that `decodeText` knows, with comments and trailing commas, and validates it. */
export function readJsonFile<T>(file: string, schema: Schema): JsonFile<T> {
  const text = decodeText(fs.readFileSync(file));
  const placeAt = (offset: number) => placeInText(file, text, offset);
  const errors: jsonc.ParseError[] = [];
  let tree: jsonc.Node | undefined;
  try {
    tree = jsonc.parseTree(text, errors, { allowTrailingComma: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new Failure("not valid JSON: it is nested too deeply", undefined, placeAt(0));
  }
  if (!tree || errors.length > 0) {
    const code = errors.length > 0 ? jsonc.printParseErrorCode(errors[0].error) : "ValueExpected";
    const problem = syntaxProblems[code] ?? code.replace(/(?<=.)[A-Z]/g, " $&").toLowerCase();
    throw new Failure(`not valid JSON: ${problem}`, undefined, placeAt(errors[0]?.offset ?? 0));
  }
  const root = tree;
  const failure = (field: FieldPath, problem: string, hint?: string) => {
    let node: jsonc.Node | undefined;
    for (let depth = field.length; !node; depth--) node = jsonc.findNodeAtLocation(root, field.slice(0, depth));
    const name = field.map((part, index) => (typeof part === "number" ? `[${part}]` : index ? `.${part}` : part));
    const start = node.parent?.type === "property" ? node.parent.offset : node.offset;
    return new Failure(`${field.length > 0 ? `'${name.join("")}'` : "the file"} ${problem}`, hint, placeAt(start));
  };
  const value: unknown = structuredClone(jsonc.getNodeValue(root));
  const validate = validatorFor(schema);
  const error = validate(value) ? undefined : validate.errors?.[0];
  if (error) {
    const parts = error.instancePath.split("/").slice(1);
    const field = parts.map((part) => (/^\d+$/.test(part) ? +part : part.replaceAll("~1", "/").replaceAll("~0", "~")));
    const { extra, problem, hint } = describe(error);
    throw failure(extra === undefined ? field : [...field, extra], problem, hint);
  }
  return { value: value as T, failure };
}
