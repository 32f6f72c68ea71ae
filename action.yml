name: nimts package
description: Builds a Nim project for one target with nimts, and makes its installers and archives.
branding:
  icon: package
  color: yellow

inputs:
  target:
    description: The target to package, such as win64-mingw.
    required: true
  formats:
    description: Any of nsis, msi and zip, with commas between. The default is the project's.
    default: ""
  project:
    description: The folder that holds nimts.json.
    default: "."
  sign:
    description: Whether to sign, if nimts.json says how.
    default: "true"

outputs:
  dist:
    description: The folder that holds the packages.
    value: ${{ steps.package.outputs.dist }}

runs:
  using: composite
  steps:
    - uses: actions/setup-node@v4
      with:
        node-version: 20

    # A checkout of nimts has to be built. Its npm package comes built.
    - name: Set up nimts
      shell: bash
      env:
        ACTION_PATH: ${{ github.action_path }}
      run: |
        cd "$ACTION_PATH"
        if ! node bin/nimts.js --version 2>/dev/null; then
          npm ci --no-audit --no-fund
          npm run build
        fi
        echo "NIMTS_HOME=$RUNNER_TEMP/nimts" >> "$GITHUB_ENV"

    - name: Cache sysroots
      uses: actions/cache@v4
      with:
        path: ${{ runner.temp }}/nimts/sysroots
        key: nimts-sysroots-${{ runner.os }}-${{ inputs.target }}-${{ hashFiles('**/nimts.lock', '**/nimts.json') }}
        restore-keys: nimts-sysroots-${{ runner.os }}-${{ inputs.target }}-

    - name: Cache builds
      uses: actions/cache@v4
      with:
        path: ${{ runner.temp }}/nimts/builds
        key: nimts-builds-${{ runner.os }}-${{ inputs.target }}-${{ github.sha }}
        restore-keys: nimts-builds-${{ runner.os }}-${{ inputs.target }}-

    # On Linux, nimts downloads the packaging tools itself.
    - name: Install NSIS
      if: runner.os == 'Windows' && (inputs.formats == '' || contains(inputs.formats, 'nsis'))
      shell: bash
      run: |
        folder='C:\Program Files (x86)\NSIS'
        [ -d "$folder" ] || choco install nsis --yes --no-progress
        echo "$folder" >> "$GITHUB_PATH"

    # Inputs reach the shell as variables, so that their text is never run.
    - name: Package
      id: package
      shell: bash
      env:
        ACTION_PATH: ${{ github.action_path }}
        TARGET: ${{ inputs.target }}
        FORMATS: ${{ inputs.formats }}
        PROJECT: ${{ inputs.project }}
        SIGN: ${{ inputs.sign }}
      run: |
        options=(--project="$PROJECT" --target="$TARGET" --format="$FORMATS")
        [ "$SIGN" = true ] || options+=(--no-sign)
        node "$ACTION_PATH/bin/nimts.js" package "${options[@]}"
        echo "dist=$PROJECT/dist" >> "$GITHUB_OUTPUT"
