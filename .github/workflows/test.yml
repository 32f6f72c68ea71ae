name: Test

on:
  push:
    branches: [main]
  pull_request: {}

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    # The committed std/wintypes is checked against this release's mingw-w64 headers.
    container: node:20-bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run

  windows:
    runs-on: windows-latest
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci && npm run build
      - name: Confirm std/wintypes with Microsoft's headers and compiler
        run: node bin/nimts.js wintypes --verify --target=win64-msvc
      - name: Run the test programs with MSVC
        env:
          TEST_TARGETS: win64-msvc
        run: npx ava tests/programs.test.js
      - name: Load an addon
        working-directory: examples/addon
        run: |
          node ../../bin/nimts.js c --app:addon --target=win64-msvc words.nim
          node -e "require('node:assert').equal(require('./index.cjs').mean([1, 2]), 1.5)"
      - name: Package the example
        uses: ./
        with:
          project: examples/notes
          target: win64-msvc
          formats: nsis,zip
      - name: Install, run and uninstall it
        shell: pwsh
        run: |
          Start-Process (Get-Item examples/notes/dist/*-setup.exe).FullName /S -Wait
          $folder = "$env:ProgramFiles\Pocket Notes"
          & "$folder\notes.exe" --version
          if ($LASTEXITCODE -ne 0) { throw "the installed program failed" }
          Start-Process "$folder\uninstall.exe" /S -Wait
          if (Test-Path "$folder\notes.exe") { throw "the program is still installed" }
