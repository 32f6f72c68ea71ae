import path from "node:path";
import { Failure } from "../support/failure.ts";
import { isFolder, namesIn, newestFirst } from "../support/files.ts";
import { microsoftCpuNames } from "../targets/msvc.ts";
import type { Cpu } from "../targets/profile.ts";

export interface SdkFolders {
  readonly includeFolders: readonly string[];
  readonly libraryFolders: readonly string[];
}

/** xwin renames processors as LLVM does, unless it is told not to. */
const llvmCpuNames: Record<Cpu, string> = { amd64: "x86_64", i386: "x86", arm64: "aarch64" };

/** The folder at a path in which case is ignored and `*` is the newest version that has the rest. */
function locate(folder: string, [part, ...rest]: readonly string[]): string | undefined {
  if (part === undefined) return isFolder(folder) ? folder : undefined;
  const matches = (name: string) => (part === "*" ? /^\d/.test(name) : name.toLowerCase() === part);
  for (const name of newestFirst(namesIn(folder).filter(matches))) {
    const found = locate(path.join(folder, name), rest);
    if (found) return found;
  }
  return undefined;
}

/** The headers and libraries under `--winsysroot`, in Visual Studio's layout or xwin's. */
export function readWindowsSdk(root: string, cpu: Cpu): SdkFolders {
  const [runtime, kitHeaders, kitLibraries] = locate(root, ["crt"])
    ? ["crt", "sdk/include", "sdk/lib"]
    : ["vc/tools/msvc/*", "windows kits/10/include/*", "windows kits/10/lib/*"];
  const need = (...choices: string[]) => {
    const found = choices.map((choice) => locate(root, choice.split("/"))).find(Boolean);
    if (found) return found;
    throw new Failure(
      `'${root}' is not a Windows SDK for ${cpu}: it has no ${choices[0]}`,
      "--winsysroot takes a folder with VC/ and 'Windows Kits/', or with xwin's crt/ and sdk/",
    );
  };
  const forCpu = (folder: string) => need(`${folder}/${microsoftCpuNames[cpu]}`, `${folder}/${llvmCpuNames[cpu]}`);
  return {
    includeFolders: [
      need(`${runtime}/include`),
      ...["ucrt", "um", "shared"].map((part) => need(`${kitHeaders}/${part}`)),
    ],
    libraryFolders: [forCpu(`${runtime}/lib`), forCpu(`${kitLibraries}/ucrt`), forCpu(`${kitLibraries}/um`)],
  };
}
