import type { Dialect } from "./dialect.ts";
import { gnu } from "./gnu.ts";
import { msvc } from "./msvc.ts";
import type { DialectName } from "./profile.ts";

export const dialects: Record<DialectName, Dialect> = { gnu, msvc };
