/** The GitHub Actions workflow of a project, and its matrix. */
import { stringify } from "yaml";
import type { Profile } from "../../targets/profile.ts";
import { formatsFor } from "../dist.ts";
import type { Project } from "../project.ts";

export interface Matrix {
  include: { target: string; runner: string; formats: string }[];
}

/** Visual Studio runs on Windows alone, where there is no wixl; every other target is built on Linux. */
export function matrixOf(project: Project, profiles: readonly Profile[]): Matrix {
  const include = profiles.map((profile) => {
    const onWindows = profile.toolchain === "visual-studio";
    const formats = formatsFor(profile, project.formats).filter((format) => !(onWindows && format === "msi"));
    const runner = onWindows ? "windows-latest" : "ubuntu-latest";
    return { target: profile.name, runner, formats: formats.join(",") || "zip" };
  });
  return { include };
}

export interface WorkflowOptions {
  /** What `npm install` is given to get nimts. */
  nimtsPackage: string;
  /** The project's folder, from the root of its repository, with forward slashes. */
  projectPath: string;
}

/** Keeps the runner from reading `${{` in a value as the start of an expression. */
function literal(text: string): string {
  return text.replaceAll("${{", "${{ '${{' }}");
}

export function workflowText(project: Project, matrix: Matrix, options: WorkflowOptions): string {
  const projectPath = literal(options.projectPath);
  const dist = projectPath === "." ? "dist" : `${projectPath}/dist`;
  const nimts = ".nimts/node_modules/nimts";
  const setUp = [
    { uses: "actions/checkout@v4" },
    { uses: "actions/setup-node@v4", with: { "node-version": 20 } },
    { name: "Install nimts", shell: "bash", run: 'npm install --prefix .nimts --no-audit --no-fund "$NIMTS_PACKAGE"' },
  ];
  const password = project.sign && (project.sign.passwordVariable ?? "NIMTS_SIGN_PASSWORD");
  const isTag = "github.ref_type == 'tag'";
  const packageStep = {
    name: "Package",
    uses: `./${nimts}`,
    with: {
      target: "${{ matrix.target }}",
      formats: "${{ matrix.formats }}",
      project: projectPath,
      // A pull request from a fork has no secrets.
      sign: password && `\${{ ${isTag} }}`,
    },
    env: password && { [password]: `\${{ secrets.${password} }}` },
  };
  const workflow = {
    name: "Package",
    on: { push: { branches: ["**"], tags: ["v*"] }, pull_request: {} },
    permissions: { contents: "read" },
    env: { NIMTS_PACKAGE: literal(options.nimtsPackage) },
    jobs: {
      package: {
        name: "${{ matrix.target }}",
        "runs-on": "${{ matrix.runner }}",
        strategy: { "fail-fast": false, matrix },
        steps: [
          ...setUp,
          packageStep,
          {
            uses: "actions/upload-artifact@v4",
            with: {
              name: "dist-${{ matrix.target }}",
              // The checksums and manifests cover one target; the release job makes them again for all.
              path: ["exe", "msi", "zip"].map((ending) => `${dist}/*.${ending}`).join("\n"),
              "if-no-files-found": "error",
            },
          },
        ],
      },
      release: {
        if: isTag,
        needs: "package",
        "runs-on": "ubuntu-latest",
        permissions: { contents: "write" },
        steps: [
          ...setUp,
          { uses: "actions/download-artifact@v4", with: { pattern: "dist-*", "merge-multiple": true, path: dist } },
          {
            name: "Release",
            run: `node ${nimts}/bin/nimts.js release --project="$PROJECT"`,
            env: { PROJECT: projectPath, GITHUB_TOKEN: "${{ github.token }}" },
          },
        ],
      },
    },
  };
  const heading = "# Written by `nimts ci init`. After changing the targets, run `nimts ci init --force`.\n";
  return heading + stringify(workflow, { aliasDuplicateObjects: false, lineWidth: 0 });
}
