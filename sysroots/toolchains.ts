import type { Profile, ToolchainKind } from "../targets/profile.ts";
import type { CToolchain, ToolchainPolicy } from "./c-toolchain.ts";
import { findClangClToolchain } from "./clang-cl-toolchain.ts";
import { findGnuToolchain } from "./gnu-toolchain.ts";
import { findVisualStudioToolchain } from "./visual-studio.ts";

const finders: Record<ToolchainKind, (profile: Profile, policy: ToolchainPolicy) => Promise<CToolchain>> = {
  gnu: findGnuToolchain,
  "clang-cl": findClangClToolchain,
  "visual-studio": findVisualStudioToolchain,
};

/** The profile's tools, downloaded first if the policy allows. A `Failure` says what is missing. */
export function findToolchain(profile: Profile, policy: ToolchainPolicy = {}): Promise<CToolchain> {
  return finders[profile.toolchain](profile, policy);
}

/** The profile's tools by name alone, to write commands that another machine will run. */
export function assumedToolchain({ tools, toolchain, triple }: Profile): CToolchain {
  const compiler = toolchain === "gnu" ? tools.compiler.slice(-1) : tools.compiler.slice(0, 1);
  return {
    compiler: toolchain === "clang-cl" ? [...compiler, `--target=${triple}`] : compiler,
    linker: tools.linker.slice(0, 1),
    archiver: tools.archiver.slice(0, 1),
    env: {},
    includeFolders: [],
    libraryFolders: [],
    defaultLibraries: [],
  };
}
