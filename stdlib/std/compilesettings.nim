## The options of the build, for compile-time code.

type
  SingleValueSetting* {.pure.} = enum ## A setting with one value.
    arguments ## What follows `-r` for the program.
    outFile ## The name of the output file.
    outDir ## The folder of the output file.
    nimcacheDir ## The folder of the generated C.
    projectName ## The main module's name.
    projectPath ## The main module's folder.
    projectFull ## The main module's path.
    command ## Such as `c` or `check`.
    commandLine ## All that was passed to the compiler.
    linkOptions ## Extra flags for the linker.
    compileOptions ## Extra flags for the C compiler.
    ccompilerPath ## The C compiler's folder.
    backend ## Always `c`.
    libPath ## The standard library's folder.
    gc {.deprecated.} ## An older name for `mm`.
    mm ## `orc` or `arc`.

  MultipleValueSetting* {.pure.} = enum ## A setting with a list of values.
    nimblePaths ## The folders that hold packages.
    searchPaths ## The folders that `import` searches.
    lazyPaths ## The folders of the packages.
    commandArgs ## The arguments of the command.
    cincludes ## The C compiler's include folders.
    clibs ## The libraries to link.

func settingNamed(name: string): string {.compileTimeHook: "querySetting".}
func settingsNamed(name: string): seq[string] {.compileTimeHook: "querySettingSeq".}

func querySetting*(setting: SingleValueSetting): string {.compileTime.} =
  ## The value of a setting; an empty string if it has none.
  settingNamed($setting)

func querySettingSeq*(setting: MultipleValueSetting): seq[string] {.compileTime.} =
  ## The values of a setting.
  settingsNamed($setting)
