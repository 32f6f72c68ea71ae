import type { CCompilerKind, Cpu, OperatingSystem, Profile } from "./profile.ts";

/** A profile as written in JSON, before `extends` is applied. */
export interface ProfileDocument {
  readonly extends?: string;
  readonly [field: string]: unknown;
}

/** A profile that cannot be put together. `profile` names the one whose `field` is at fault. */
export class ProfileError extends Error {
  constructor(
    readonly profile: string,
    readonly field: string,
    message: string,
  ) {
    super(message);
  }
}

const systemDefines: Record<OperatingSystem, readonly string[]> = {
  windows: ["windows", "mswindows", "win32"],
  linux: ["linux", "posix", "unix"],
};
const cpuDefines: Record<Cpu, readonly string[]> = {
  amd64: ["amd64", "x8664"],
  i386: ["i386", "x86"],
  arm64: ["arm64"],
};
const compilerDefines: Record<CCompilerKind, readonly string[]> = {
  gcc: ["gcc"],
  clang: ["clang"],
  clang_cl: ["clang_cl"],
  vcc: ["vcc"],
};

type Fields = Record<string, unknown>;

function isObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function merge(base: Fields, changes: Fields): Fields {
  const merged = { ...base };
  for (const [field, value] of Object.entries(changes)) {
    const inherited = merged[field];
    merged[field] = isObject(inherited) && isObject(value) ? merge(inherited, value) : value;
  }
  return merged;
}

/** Applies `extends`, and adds the defines that follow from the other fields. The documents must be valid. */
export function resolveProfile(name: string, find: (name: string) => ProfileDocument | undefined): Profile {
  const chain: string[] = [];
  let fields: Fields = {};
  for (let next: string | undefined = name; next !== undefined;) {
    const child = chain.at(-1) ?? name;
    if (chain.includes(next)) {
      throw new ProfileError(child, "extends", `profiles extend each other: ${[...chain, next].join(" -> ")}`);
    }
    const document = find(next);
    if (!document) throw new ProfileError(child, "extends", `there is no profile '${next}'`);
    chain.push(next);
    fields = merge(document, fields);
    next = document.extends;
  }
  for (const fieldOfFile of ["$schema", "version", "extends"]) delete fields[fieldOfFile];
  const profile = { defines: [], ...fields, name } as unknown as Profile;
  const defines = [
    ...systemDefines[profile.os],
    ...cpuDefines[profile.cpu],
    ...compilerDefines[profile.cc],
    `cpu${profile.pointerSize * 8}`,
    `${profile.endian}Endian`,
    ...profile.defines,
  ];
  return { ...profile, defines };
}
