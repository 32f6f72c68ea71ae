## Opens a URL in the user's browser.

const osOpenCmd* = when defined(windows): "start" else: "xdg-open" ## The shell command that opens a URL.

when defined(windows):
  import private/winapi
  proc ShellExecuteW(owner: HANDLE, verb, file, arguments, directory: WideChars, show: cint): HANDLE
    {.importc, stdcall, dynlib: "shell32".}
else:
  import envvars, osproc

proc openDefaultBrowser*(url: string) =
  ## Shows `url`, or a file, without waiting. Nothing is raised if there is no browser.
  doAssert url.len > 0, "URL must not be empty string"
  when defined(windows):
    const showNormally = 1
    discard ShellExecuteW(nil, "open".toWide.chars, url.toWide.chars, nil, nil, showNormally)
  else:
    for program in [osOpenCmd, getEnv("BROWSER")]:
      try:
        startProcess(program, args = [url], options = {poUsePath, poParentStreams}).close
        return
      except OSError:
        discard
