import type { Profile } from "./profile.ts";
import linux64Clang from "./profiles/linux64-clang.json";
import linux64Gcc from "./profiles/linux64-gcc.json";
import win32ClangCl from "./profiles/win32-clang-cl.json";
import win32Mingw from "./profiles/win32-mingw.json";
import win32Msvc from "./profiles/win32-msvc.json";
import win64ClangCl from "./profiles/win64-clang-cl.json";
import win64Mingw from "./profiles/win64-mingw.json";
import win64Msvc from "./profiles/win64-msvc.json";
import winarm64ClangCl from "./profiles/winarm64-clang-cl.json";
import winarm64Mingw from "./profiles/winarm64-mingw.json";
import winarm64Msvc from "./profiles/winarm64-msvc.json";
import { type ProfileDocument, resolveProfile } from "./resolve.ts";

/** The profiles that come with nimts, as written. The tests hold them to the schema, so start-up need not. */
export const bundledDocuments: ReadonlyMap<string, ProfileDocument> = new Map<string, ProfileDocument>([
  ["linux64-gcc", linux64Gcc],
  ["linux64-clang", linux64Clang],
  ["win64-mingw", win64Mingw],
  ["win32-mingw", win32Mingw],
  ["winarm64-mingw", winarm64Mingw],
  ["win64-clang-cl", win64ClangCl],
  ["win32-clang-cl", win32ClangCl],
  ["winarm64-clang-cl", winarm64ClangCl],
  ["win64-msvc", win64Msvc],
  ["win32-msvc", win32Msvc],
  ["winarm64-msvc", winarm64Msvc],
]);

/** The bundled profile of that name, such as `win64-mingw`. Throws if there is none. */
export function bundledProfile(name: string): Profile {
  return resolveProfile(name, (wanted) => bundledDocuments.get(wanted));
}
