## Which operating system or Linux distribution is running, and how to install packages on it.

import private/[filekinds, pathrules, textbytes]

type Distribution* {.pure.} = enum ## Operating systems, and distributions of Linux.
  Windows, Posix, MacOSX, Linux, Ubuntu, Debian, Gentoo, Fedora, RedHat, OpenSUSE, Manjaro, Elementary, Zorin, CentOS,
  Deepin, ArchLinux, Artix, Antergos, PCLinuxOS, Mageia, LXLE, Solus, Lite, Slackware, Androidx86, Puppy, Peppermint,
  Tails, AntiX, Kali, SparkyLinux, Apricity, BlackLab, Bodhi, TrueOS, ArchBang, KaOS, WattOS, Korora, Simplicity,
  RemixOS, OpenMandriva, Netrunner, Alpine, BlackArch, Ultimate, Gecko, Parrot, KNOPPIX, GhostBSD, Sabayon, Salix, Q4OS,
  ClearOS, Container, ROSA, Zenwalk, Parabola, ChaletOS, BackBox, MXLinux, Vector, Maui, Qubes, RancherOS, Oracle,
  TinyCore, Robolinux, Trisquel, Voyager, Clonezilla, SteamOS, Absolute, NixOS, AUSTRUMI, Arya, Porteus, AVLinux, Elive,
  Bluestar, SliTaz, Solaris, Chakra, Wifislax, Scientific, ExTiX, Rockstor, GoboLinux, Void, BSD, FreeBSD, NetBSD,
  OpenBSD, DragonFlyBSD, Haiku

const LacksDevPackages* = {Distribution.Gentoo, Distribution.Slackware, Distribution.ArchLinux, Distribution.Artix,
  Distribution.Antergos, Distribution.BlackArch, Distribution.ArchBang} ## Where a library's headers come with the library.

var foreignDeps*: seq[string] = @[] ## The commands that `foreignCmd` and `foreignDep` collected.

proc releaseNames(): string =
  ## The values of the naming fields in `/etc/os-release`, in lower case, each word between spaces.
  result = " "
  var text = ""
  try:
    if fileExists("/etc/os-release"): text = readFile("/etc/os-release")
  except IOError:
    discard
  var isName = false
  for index, c in text:
    if index == 0 or text[index - 1] == '\n':
      isName = "ID=".standsAt(text, index) or "NAME=".standsAt(text, index)
    if isName: result.add(if c in {'a'..'z', 'A'..'Z', '0'..'9'}: lowerAscii($c) else: " ")

proc isRunning(system: Distribution): bool =
  if hasWindowsRules(): return system == Distribution.Windows
  if system in {Distribution.Posix, Distribution.Linux}: return true
  let word = case system
    of Distribution.ArchLinux: "arch"
    of Distribution.RedHat: "rhel"
    of Distribution.MXLinux: "mx"
    else: lowerAscii($system)
  let names = releaseNames()
  result = false
  for start in 0 ..< names.len: result = result or standsAt(' ' & word & ' ', names, start)

template detectOs*(d: untyped): bool =
  ## Whether the system is `d`, a `Distribution` without its prefix: `detectOs(Debian)`.
  isRunning(Distribution.d)

proc foreignCmd*(cmd: string; requiresSudo = false) =
  ## Notes a command that the user has to run.
  foreignDeps.add(if requiresSudo: "sudo " & cmd else: cmd)

proc foreignDepInstallCmd*(foreignPackageName: string): (string, bool) =
  ## The command that installs a package on this system, and whether it needs root.
  const managers = {"/usr/bin/apt-get": "apt-get install", "/usr/bin/dnf": "dnf install", "/usr/bin/yum": "yum install",
    "/usr/bin/zypper": "zypper install", "/usr/bin/pacman": "pacman -S", "/usr/bin/emerge": "emerge", "/sbin/apk": "apk add"}
  if hasWindowsRules(): return ("choco install " & foreignPackageName, false)
  for (program, command) in managers:
    if fileExists(program): return (command & ' ' & foreignPackageName, true)
  ("<your package manager here> install " & foreignPackageName, true)

proc foreignDep*(foreignPackageName: string) =
  ## Notes the command that installs a package.
  let (command, needsRoot) = foreignDepInstallCmd(foreignPackageName)
  foreignCmd(command, needsRoot)

proc echoForeignDeps*() =
  ## Prints the noted commands.
  echo "To finish the installation, run:"
  for command in foreignDeps: echo command
