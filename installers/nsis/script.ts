/** Writes the NSIS script. It names its inputs by fixed names in its own folder, so no path needs quoting. */
import { foldersOf, type PackageInput, uninstallerName } from "../payload.ts";
import type { FileAssociation, Project, Shortcut } from "../project.ts";
import { pathFunctions } from "./path-variable.ts";
import { constantText, installed, text } from "./text.ts";

/** Windows Installer's codes, which deployment tools know. */
const exitCodes = { failed: 1603, newerInstalled: 1638 };

const indented = (lines: (string | false | undefined)[]) => lines.filter(Boolean).join("\n").replace(/^/gm, "  ");

function attributes({ project, profile }: PackageInput): string {
  const versionKeys = {
    ProductName: project.name,
    CompanyName: project.publisher,
    FileDescription: `${project.name} Setup`,
    FileVersion: project.version,
    ProductVersion: project.version,
    LegalCopyright: project.publisher,
  };
  return `Target ${profile.pointerSize === 8 ? "amd64" : "x86"}-unicode
SetCompressor /SOLID lzma
SetDateSave off
AllowSkipFiles off
ManifestDPIAware true
RequestExecutionLevel ${project.scope === "machine" ? "admin" : "user"}
OutFile "setup.exe"

Var Dollar
Var BaseFolder
Var OldFolder

Name "${text(project.name)}" "${text(project.name).replaceAll("&", "&&")}"
BrandingText "${text(`${project.publisher} - ${project.version}`).replaceAll("&", "&&")}"
InstallDir "$BaseFolder\\${text(project.folderName)}"
VIProductVersion ${project.numbers.join(".")}
${Object.entries(versionKeys)
  .map(([key, value]) => `VIAddVersionKey ${key} "${constantText(value)}"`)
  .join("\n")}

!define UninstallKey "Software\\Microsoft\\Windows\\CurrentVersion\\Uninstall\\${project.id}"
!ifdef UninstallerCommand
  !uninstfinalize '\${UninstallerCommand}' = 0
!endif`;
}

function pages({ icon, license }: Project): string {
  const shown = ["PAGE_WELCOME", ...(license ? ['PAGE_LICENSE "license"'] : []), "PAGE_DIRECTORY", "PAGE_INSTFILES"];
  return [
    ...["MUI2", "LogicLib", "WinMessages", "WordFunc"].map((header) => `!include ${header}.nsh`),
    '!define MUI_WELCOMEFINISHPAGE_BITMAP "${NSISDIR}/Contrib/Graphics/Wizard/nsis3-metro.bmp"',
    ...(icon ? ['!define MUI_ICON "icon.ico"', '!define MUI_UNICON "icon.ico"'] : []),
    ...[...shown, "PAGE_FINISH", "UNPAGE_CONFIRM", "UNPAGE_INSTFILES", "LANGUAGE English"].map(
      (page) => `!insertmacro MUI_${page}`,
    ),
  ].join("\n");
}

function startUp({ project, profile, files }: PackageInput): string {
  const programFiles = profile.pointerSize === 8 ? "$PROGRAMFILES64" : "$PROGRAMFILES";
  const binaries = files.filter((file) => /\.(exe|dll)$/i.test(file.path));
  return `!macro Prepare
  StrCpy $Dollar "$$"
  SetShellVarContext ${project.scope === "machine" ? "all" : "current"}
  SetRegView ${profile.pointerSize * 8}
!macroend

!macro Stop code message
  MessageBox MB_OK|MB_ICONSTOP "\${message}" /SD IDOK
  SetErrorLevel \${code}
  Quit
!macroend

; A running program cannot be replaced. Finding that out first keeps the installed version whole.
!macro DefineRequireClosed prefix
Function \${prefix}RequireClosed
  \${If} \${FileExists} $R0
    System::Call 'kernel32::CreateFileW(w R0, i 0x40000000, i 7, p 0, i 3, i 0, p 0) p .r0 ? e'
    Pop $1
    \${If} $0 P<> -1
      System::Call 'kernel32::CloseHandle(p r0)'
    \${ElseIf} $1 = \${SharingViolation}
      !insertmacro Stop ${exitCodes.failed} "$R0 is in use. Close the program and try again."
    \${EndIf}
  \${EndIf}
FunctionEnd

Function \${prefix}RequireAllClosed
${indented(binaries.map((file) => `StrCpy $R0 "${installed(file.path)}"\nCall \${prefix}RequireClosed`))}
FunctionEnd
!macroend

!define SharingViolation 32
!insertmacro DefineRequireClosed ""
!insertmacro DefineRequireClosed "un."

Function .onInit
  !insertmacro Prepare
  ReadRegStr $0 SHCTX "\${UninstallKey}" "NumericVersion"
  \${If} $0 != ""
    \${VersionCompare} $0 ${project.numbers.join(".")} $1
    \${If} $1 = 1
      !insertmacro Stop ${exitCodes.newerInstalled} "A newer version of $(^Name) is already installed."
    \${EndIf}
  \${EndIf}
  ReadRegStr $OldFolder SHCTX "\${UninstallKey}" "InstallLocation"
  ; InstallDir is read before any variable is set, so without /D= the folder starts with one backslash.
  StrCpy $BaseFolder "${project.scope === "machine" ? programFiles : "$LOCALAPPDATA\\Programs"}"
  StrCpy $0 $INSTDIR 1
  StrCpy $1 $INSTDIR 2
  \${If} $INSTDIR == ""
  \${OrIf} $0 == "\\"
  \${AndIf} $1 != "\\\\"
    StrCpy $INSTDIR "$BaseFolder\\${text(project.folderName)}"
    \${IfThen} $OldFolder != "" \${|} StrCpy $INSTDIR $OldFolder \${|}
  \${EndIf}
FunctionEnd

Function un.onInit
  !insertmacro Prepare
FunctionEnd`;
}

function shortcutFile({ name, location }: Shortcut): string {
  return `${location === "desktop" ? "$DESKTOP" : "$SMPROGRAMS"}\\${text(name)}.lnk`;
}

/** The program is offered for the extension, and becomes its default only where it has none. */
function association(project: Project, { extension, description, program }: FileAssociation) {
  const kind = project.id + extension;
  const classes = 'SHCTX "Software\\Classes';
  const executable = installed(`${program}.exe`);
  const ifDefaultIs = (value: string, action: string) =>
    `ReadRegStr $0 ${classes}\\${extension}" ""\n\${If} $0 == "${value}"\n  ${action}\n\${EndIf}`;
  return {
    install: [
      `WriteRegStr ${classes}\\${kind}" "" "${text(description)}"`,
      `WriteRegStr ${classes}\\${kind}\\DefaultIcon" "" "${executable},0"`,
      `WriteRegStr ${classes}\\${kind}\\shell\\open\\command" "" "$\\"${executable}$\\" $\\"%1$\\""`,
      `WriteRegStr ${classes}\\${extension}\\OpenWithProgids" "${kind}" ""`,
      ifDefaultIs("", `WriteRegStr ${classes}\\${extension}" "" "${kind}"`),
    ],
    remove: [
      `DeleteRegKey ${classes}\\${kind}"`,
      `DeleteRegValue ${classes}\\${extension}\\OpenWithProgids" "${kind}"`,
      `DeleteRegKey /ifempty ${classes}\\${extension}\\OpenWithProgids"`,
      ifDefaultIs(kind, `DeleteRegValue ${classes}\\${extension}" ""`),
      `DeleteRegKey /ifempty ${classes}\\${extension}"`,
    ],
  };
}

const announceAssociations = "System::Call 'shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)'";

function installSection({ project, files }: PackageInput, kilobytes: number): string {
  const uninstaller = `$\\"${installed(uninstallerName)}$\\"`;
  const listing = {
    DisplayName: text(project.name),
    DisplayVersion: project.version,
    NumericVersion: project.numbers.join("."),
    Publisher: text(project.publisher),
    Comments: text(project.description),
    URLInfoAbout: text(project.homepage ?? ""),
    DisplayIcon: installed(`${project.programs[0].executable}.exe`),
    InstallLocation: "$INSTDIR",
    UninstallString: uninstaller,
    QuietUninstallString: `${uninstaller} /S`,
  };
  const counts = { EstimatedSize: kilobytes, NoModify: 1, NoRepair: 1 };
  return `Section
  Call RequireAllClosed
  ; Only the installed version knows which files, shortcuts and keys are its own.
  \${If} $OldFolder != ""
  \${AndIf} \${FileExists} "$OldFolder\\${uninstallerName}"
    ClearErrors
    ExecWait '"$OldFolder\\${uninstallerName}" /S _?=$OldFolder' $0
    \${If} \${Errors}
    \${OrIf} $0 <> 0
      !insertmacro Stop ${exitCodes.failed} "The installed version of $(^Name) could not be removed."
    \${EndIf}
    Delete "$OldFolder\\${uninstallerName}"
    RMDir $OldFolder
  \${EndIf}
  SetOutPath $INSTDIR
${indented([
  ...foldersOf(files).map((folder) => `CreateDirectory "${installed(folder)}"`),
  ...files.map((file, index) => `File "/oname=${installed(file.path)}" "file${index}"`),
  `WriteUninstaller "${installed(uninstallerName)}"`,
  ...Object.entries(listing).map(([name, value]) => value && `WriteRegStr SHCTX "\${UninstallKey}" ${name} "${value}"`),
  ...Object.entries(counts).map(([name, value]) => `WriteRegDWORD SHCTX "\${UninstallKey}" ${name} ${value}`),
  project.shortcuts.some(({ location }) => location === "startMenu") && "CreateDirectory $SMPROGRAMS",
  ...project.shortcuts.map(
    (link) => `CreateShortcut "${shortcutFile(link)}" "${installed(`${link.program}.exe`)}" "${text(link.arguments)}"`,
  ),
  ...project.fileAssociations.flatMap((entry) => association(project, entry).install),
  project.fileAssociations.length > 0 && announceAssociations,
  project.addToPath && "Call AddToPath",
])}
SectionEnd`;
}

/** Files go one by one and folders only when empty, so whatever the user added stays. */
function uninstallSection({ project, files }: PackageInput): string {
  return `Section Uninstall
${indented([
  "Call un.RequireAllClosed",
  project.addToPath && "Call un.RemoveFromPath",
  ...project.fileAssociations.flatMap((entry) => association(project, entry).remove),
  project.fileAssociations.length > 0 && announceAssociations,
  ...project.shortcuts.map((shortcut) => `Delete "${shortcutFile(shortcut)}"`),
  ...[...files.map((file) => file.path), uninstallerName].map((file) => `Delete "${installed(file)}"`),
  ...foldersOf(files)
    .reverse()
    .map((folder) => `RMDir "${installed(folder)}"`),
  "RMDir $INSTDIR",
  'DeleteRegKey SHCTX "${UninstallKey}"',
])}
SectionEnd`;
}

/** The script expects `file0`, `file1`, … for the payload, and `icon.ico` and `license` if the project has them. */
export function nsisScript(input: PackageInput, kilobytes: number): string {
  const { project } = input;
  const parts = [
    attributes(input),
    pages(project),
    startUp(input),
    ...(project.addToPath ? [pathFunctions(project.scope)] : []),
    installSection(input, kilobytes),
    uninstallSection(input),
  ];
  return `${parts.join("\n\n")}\n`;
}
