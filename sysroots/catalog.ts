export interface DebianSource {
  readonly kind: "debian";
  /** Each as apt names it, with `:architecture` where it is not the host's. */
  readonly packages: readonly string[];
  /** The dependencies to take too, beside shared libraries. Without it, none at all are taken. */
  readonly dependencies?: RegExp;
}

export interface GitHubSource {
  readonly kind: "github";
  readonly owner: string;
  readonly repository: string;
  /** The name of the release's archive, by `hostName`. */
  readonly assets: Readonly<Record<string, RegExp>>;
}

/** A set of files that nimts can download and keep under `NIMTS_HOME`. */
export interface SysrootDefinition {
  readonly name: string;
  readonly description: string;
  /** `programs` must suit the host; `sdk` is headers and import libraries. */
  readonly provides: "programs" | "sdk";
  readonly source: DebianSource | GitHubSource;
}

/** This machine as `nimts.lock` names it, such as `linux-x64`. */
export const hostName = `${process.platform}-${process.arch}`;

const onlySharedLibraries = /^$/;

function debianPrograms(name: string, description: string, packages: string[], dependencies = onlySharedLibraries) {
  return { name, description, provides: "programs", source: { kind: "debian", packages, dependencies } } as const;
}

function mingw(cpu: string): SysrootDefinition {
  const packages = [`gcc-mingw-w64-${cpu}-win32`];
  return debianPrograms(`mingw-w64-${cpu}`, `Debian's MinGW-w64 gcc for ${cpu}`, packages, /mingw-w64(?!.*runtime)/);
}

function wine(cpu: string, architecture: string): SysrootDefinition {
  return {
    name: `wine-${cpu}`,
    description: `Wine's Windows headers and ${cpu} import libraries, for clang-cl`,
    provides: "sdk",
    source: { kind: "debian", packages: [`libwine-dev:${architecture}`] },
  };
}

export const catalog: readonly SysrootDefinition[] = [
  mingw("x86-64"),
  mingw("i686"),
  {
    name: "llvm-mingw",
    description: "llvm-mingw: clang and MinGW-w64 for x86-64, i686 and ARM64",
    provides: "programs",
    source: {
      kind: "github",
      owner: "mstorsjo",
      repository: "llvm-mingw",
      assets: {
        "linux-x64": /-ucrt-ubuntu-[\d.]+-x86_64\.tar\.xz$/,
        "linux-arm64": /-ucrt-ubuntu-[\d.]+-aarch64\.tar\.xz$/,
        "darwin-x64": /-ucrt-macos-universal\.tar\.xz$/,
        "darwin-arm64": /-ucrt-macos-universal\.tar\.xz$/,
        "win32-x64": /-ucrt-x86_64\.zip$/,
        "win32-ia32": /-ucrt-i686\.zip$/,
        "win32-arm64": /-ucrt-aarch64\.zip$/,
      },
    },
  },
  debianPrograms("llvm", "Debian's clang and lld", ["clang", "lld"], /^(clang|lld)-\d+$|^libclang-common-\d+-dev$/),
  wine("x86-64", "amd64"),
  wine("i686", "i386"),
  debianPrograms("nsis", "makensis, for installers", ["nsis"], /^nsis-common$/),
  debianPrograms("wixl", "wixl and msitools, for MSI packages", ["wixl", "msitools"], /^wixl-data$/),
  debianPrograms("osslsigncode", "osslsigncode, for Authenticode", ["osslsigncode"]),
];

export function definitionOf(name: string): SysrootDefinition | undefined {
  return catalog.find((definition) => definition.name === name);
}
