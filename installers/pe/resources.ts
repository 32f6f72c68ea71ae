/** The resources of a program: its icon, version information and application manifest. */
import { Data, Resource } from "resedit";
import { oneLine } from "../names.ts";
import type { Program, Project } from "../project.ts";
import { readIcon } from "./icon.ts";

export type ResourceEntry = Resource.ResourceEntry;

const english = { lang: 1033, codepage: 1200 };
const manifestType = 24;
const windows10And11 = "{8e0f7a12-bfb3-4fe8-b9a5-48fd50a15a9a}";

function applicationManifest({ id, numbers }: Project, { executionLevel }: Program): string {
  const setting = (year: number, name: string, value: string) =>
    `<${name} xmlns="http://schemas.microsoft.com/SMI/${year}/WindowsSettings">${value}</${name}>`;
  return `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<assembly xmlns="urn:schemas-microsoft-com:asm.v1" manifestVersion="1.0">
  <assemblyIdentity type="win32" name="${id}" version="${numbers.join(".")}"/>
  <dependency>
    <dependentAssembly>
      <assemblyIdentity type="win32" name="Microsoft.Windows.Common-Controls" version="6.0.0.0"
        processorArchitecture="*" publicKeyToken="6595b64144ccf1df" language="*"/>
    </dependentAssembly>
  </dependency>
  <trustInfo xmlns="urn:schemas-microsoft-com:asm.v3">
    <security>
      <requestedPrivileges>
        <requestedExecutionLevel level="${executionLevel}" uiAccess="false"/>
      </requestedPrivileges>
    </security>
  </trustInfo>
  <compatibility xmlns="urn:schemas-microsoft-com:compatibility.v1">
    <application>
      <supportedOS Id="${windows10And11}"/>
    </application>
  </compatibility>
  <application xmlns="urn:schemas-microsoft-com:asm.v3">
    <windowsSettings>
      ${setting(2005, "dpiAware", "true/pm")}
      ${setting(2016, "dpiAwareness", "PerMonitorV2, PerMonitor")}
      ${setting(2016, "longPathAware", "true")}
      ${setting(2019, "activeCodePage", "UTF-8")}
    </windowsSettings>
  </application>
</assembly>
`;
}

function versionInformation(project: Project, program: Program): ResourceEntry {
  const [major, minor, patch, build] = project.numbers;
  const forWindowsNt = 0x40004;
  const information = Resource.VersionInfo.create(english.lang, { fileOS: forWindowsNt, fileType: 1 }, []);
  information.setFileVersion(major, minor, patch, build, english.lang);
  information.setProductVersion(major, minor, patch, build, english.lang);
  information.setStringValues(english, {
    CompanyName: project.publisher,
    FileDescription: oneLine(project.description),
    FileVersion: project.version,
    InternalName: program.executable,
    OriginalFilename: `${program.executable}.exe`,
    ProductName: project.name,
    ProductVersion: project.version,
  });
  return information.generateResource();
}

export function resourcesOf(project: Project, program: Program): ResourceEntry[] {
  const manifest = new TextEncoder().encode(applicationManifest(project, program));
  const entries: ResourceEntry[] = [
    versionInformation(project, program),
    { type: manifestType, id: 1, ...english, bin: manifest.slice().buffer },
  ];
  const icon = readIcon(project);
  if (icon) {
    const images = Data.IconFile.from(icon).icons.map((image) => image.data);
    Resource.IconGroupEntry.replaceIconsForResource(entries, 1, english.lang, images);
  }
  return entries;
}
