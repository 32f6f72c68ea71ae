import { Ajv, type ValidateFunction } from "ajv";
import ajvOptions from "./ajv-options.json";

export interface Schema {
  /** Tells the schemas apart, so no two may share one. */
  readonly title: string;
}

const ajv = new Ajv(ajvOptions);

/** The bundle replaces this module with validators that scripts/build.js compiles from each `*.schema.json`. */
export function validatorFor(schema: Schema): ValidateFunction {
  return ajv.compile(schema);
}
