/** Writes the WiX source that wixl compiles. */
import { randomUUID } from "node:crypto";
import path from "node:path";
import { sha256 } from "../../support/files.ts";
import { asciiName, escapeXml, oneLine } from "../names.ts";
import { foldersOf, type PackageInput } from "../payload.ts";
import type { FileAssociation, Project } from "../project.ts";

/**
 * wixl drops text that Windows-1252 lacks, and its preprocessor cannot pass a `$` through. So users' text stands in
 * the source as numbered placeholders, which build.ts replaces in the compiled tables.
 */
export class Placeholders {
  readonly texts: string[] = [];

  plain(text: string): string {
    return `@@${this.texts.push(text) - 1}@@`;
  }

  /** For the columns in which Windows Installer expands `[NAME]` and `{…}`. */
  formatted(text: string): string {
    return this.plain(oneLine(text).replace(/[[\]{}]/g, "[\\$&]"));
  }

  restore(text: string): string {
    return text.replace(/@@(\d+)@@/g, (_, index: string) => this.texts[Number(index)]);
  }
}

/** The same names always give the same GUID. Changing this would stop installed products from being upgraded. */
export function guidOf(...names: string[]): string {
  const digits = sha256(["nimts", ...names].join("\n")).toUpperCase();
  return digits.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-8$3-8$4-$5");
}

export const upgradeCodeOf = (project: Project): string => guidOf(project.id, "upgrade");

function element(name: string, attributes: Record<string, string | undefined>, children: string[] = []): string {
  const written = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${escapeXml(value)}"`,
  );
  const start = `<${name}${written.join("")}`;
  return children.length === 0 ? `${start}/>` : `${start}>\n${children.join("\n").replace(/^/gm, "  ")}\n</${name}>`;
}

export class WixSource {
  readonly placeholders = new Placeholders();
  /** Components that are installed only where a condition holds. wixl has no way to say so. */
  readonly conditions = new Map<string, string>();
  /** The properties that are read from the registry. */
  readonly searchedProperties: string[] = [];
  private readonly components: string[] = [];
  private readonly searches: string[] = [];
  private readonly project: Project;
  private readonly root: string;
  private readonly win64: string;

  constructor(private readonly input: PackageInput) {
    this.project = input.project;
    this.root = input.project.scope === "machine" ? "HKLM" : "HKCU";
    this.win64 = input.profile.pointerSize === 8 ? "yes" : "no";
  }

  write(): string {
    const { project } = this;
    const directories = this.directories();
    const version = project.numbers.slice(0, 3).join(".");
    const properties = {
      ARPCOMMENTS: oneLine(project.description),
      ARPURLINFOABOUT: project.homepage,
      ARPNOMODIFY: "1",
    };
    const product = {
      Id: randomUUID(),
      // These two reach the file's summary, which is ASCII. build.ts puts the real ones in the Property table.
      Name: asciiName(project.name).replaceAll("-", " ") || project.stem,
      Manufacturer: asciiName(project.publisher).replaceAll("-", " ") || project.stem,
      Version: version,
      Language: "1033",
      UpgradeCode: upgradeCodeOf(project),
    };
    const scope = project.scope === "machine" ? "perMachine" : "perUser";
    const children = [
      element("Package", { InstallerVersion: "500", Compressed: "yes", InstallScope: scope }),
      element("Media", { Id: "1", Cabinet: "files.cab", EmbedCab: "yes" }),
      element("MajorUpgrade", { DowngradeErrorMessage: "A newer version of [ProductName] is already installed." }),
      ...Object.entries(properties).flatMap(([Id, value]) =>
        value ? element("Property", { Id, Value: this.placeholders.plain(value) }) : [],
      ),
      ...(project.icon
        ? [
            element("Icon", { Id: "icon.ico", SourceFile: "icon.ico" }),
            element("Property", { Id: "ARPPRODUCTICON", Value: "icon.ico" }),
          ]
        : []),
      ...this.searches,
      directories,
      element(
        "Feature",
        { Id: "Everything", Level: "1" },
        this.components.map((Id) => element("ComponentRef", { Id })),
      ),
    ];
    const namespace = { xmlns: "http://schemas.microsoft.com/wix/2006/wi" };
    return `<?xml version="1.0" encoding="utf-8"?>\n${element("Wix", namespace, [element("Product", product, children)])}\n`;
  }

  private directories(): string {
    const { project, placeholders } = this;
    const own = element("Directory", { Id: "INSTALLDIR", Name: placeholders.plain(project.folderName) }, [
      ...this.contentsOf(".", foldersOf(this.input.files)),
      this.settings(),
      ...project.fileAssociations.flatMap((association, index) => this.association(association, index)),
    ]);
    const base =
      project.scope === "machine"
        ? element("Directory", { Id: this.win64 === "yes" ? "ProgramFiles64Folder" : "ProgramFilesFolder" }, [own])
        : element("Directory", { Id: "LocalAppDataFolder" }, [
            element("Directory", { Id: "UserPrograms", Name: "Programs" }, [own]),
          ]);
    const shellFolders = ["ProgramMenuFolder", "DesktopFolder"].map((Id) => element("Directory", { Id }));
    return element("Directory", { Id: "TARGETDIR", Name: "SourceDir" }, [base, ...shellFolders]);
  }

  private contentsOf(folder: string, folders: string[]): string[] {
    const name = (place: string) => this.placeholders.plain(path.posix.basename(place));
    const files = this.input.files.flatMap((file, index) => {
      if (path.posix.dirname(file.path) !== folder) return [];
      const attributes = { Id: `file${index}`, Name: name(file.path), Source: `file${index}`, KeyPath: "yes" };
      return this.component(`File${index}`, `file ${file.path.toLowerCase()}`, [element("File", attributes)]);
    });
    const inner = folders.flatMap((place, index) =>
      path.posix.dirname(place) === folder
        ? element("Directory", { Id: `Folder${index}`, Name: name(place) }, this.contentsOf(place, folders))
        : [],
    );
    return [...files, ...inner];
  }

  private component(Id: string, identity: string, children: string[]): string {
    this.components.push(Id);
    const Guid = guidOf(this.project.id, this.project.scope, this.win64, identity);
    return element("Component", { Id, Guid, Win64: this.win64 }, children);
  }

  private value(Key: string, Name: string | undefined, Value: string, KeyPath?: "yes"): string {
    return element("RegistryValue", { Root: this.root, Key, Name, Value, Type: "string", KeyPath });
  }

  private search(Id: string, Key: string, name = ""): void {
    // wixl drops a search that has no name, which is how a key's default value is asked for.
    const Name = this.placeholders.plain(name);
    const search = { Id: `${Id}Search`, Root: this.root, Key, Name, Type: "raw", Win64: this.win64 };
    this.searchedProperties.push(Id);
    this.searches.push(element("Property", { Id }, [element("RegistrySearch", search)]));
  }

  private program(name: string): string {
    return `[INSTALLDIR]${this.placeholders.formatted(`${name}.exe`)}`;
  }

  /** The remembered folder, which an upgrade goes into, and the shortcuts. The PATH entry belongs to it too. */
  private settings(): string {
    const key = `Software\\${this.project.id}\\Installer`;
    this.search("INSTALLDIR", key, "Folder");
    const shortcuts = this.project.shortcuts.map((shortcut, index) =>
      element("Shortcut", {
        Id: `Shortcut${index}`,
        Directory: shortcut.location === "desktop" ? "DesktopFolder" : "ProgramMenuFolder",
        // Windows Installer adds .lnk only to a name that has no extension yet.
        Name: this.placeholders.plain(shortcut.name.includes(".") ? `${shortcut.name}.lnk` : shortcut.name),
        Target: this.program(shortcut.program),
        Arguments: shortcut.arguments ? this.placeholders.formatted(shortcut.arguments) : undefined,
        WorkingDirectory: "INSTALLDIR",
      }),
    );
    return this.component("Settings", "settings", [this.value(key, "Folder", "[INSTALLDIR]", "yes"), ...shortcuts]);
  }

  /** The program is offered for the extension, and becomes its default only where it has none. */
  private association({ extension, description, program }: FileAssociation, index: number): string[] {
    const kind = this.project.id + extension;
    const classes = "Software\\Classes";
    const owner = `OWNER${index}`;
    this.search(owner, `${classes}\\${extension}`);
    this.conditions.set(`Default${index}`, `NOT ${owner} OR ${owner} = "${kind}"`);
    // A registry value that starts with # would be read as a number.
    const label = this.placeholders.formatted(description.replace(/^#/, "##"));
    return [
      this.component(`Association${index}`, `association ${extension}`, [
        this.value(`${classes}\\${kind}`, undefined, label, "yes"),
        this.value(`${classes}\\${kind}\\DefaultIcon`, undefined, `${this.program(program)},0`),
        this.value(`${classes}\\${kind}\\shell\\open\\command`, undefined, `"${this.program(program)}" "%1"`),
        this.value(`${classes}\\${extension}\\OpenWithProgids`, kind, ""),
      ]),
      this.component(`Default${index}`, `default ${extension}`, [
        this.value(`${classes}\\${extension}`, undefined, kind, "yes"),
      ]),
    ];
  }
}
